package rebateadvisor.app.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.model.Model;

class SolverPoolTest {
  @Test
  void turnsAwayWorkBeyondItsQueueAndEndsASolveThatOverruns() throws InterruptedException {
    Model endless = ModelFile.parse(Fixtures.MODEL + "numerics: {time_steps: 100000000}", "test");
    try (SolverPool pool =
        new SolverPool(
            ServiceConfig.parse("models: {solve_timeout_seconds: 2}").models(),
            new SimpleMeterRegistry())) {
      Future<ModelEvaluator.Result> slow =
          pool.offer(
              () ->
                  new ModelEvaluator.Result(
                      ModelEvaluator.Decision.PASSED,
                      RebateDesigner.design(endless, 1).summary().toString(),
                      null));
      List<Future<Integer>> queued =
          IntStream.range(0, 500)
              .mapToObj(book -> pool.offer(() -> book))
              .filter(Objects::nonNull)
              .toList();
      assertThat(queued).hasSize(32);
      await().atMost(TopicReader.PATIENCE).until(() -> queued.stream().allMatch(Future::isDone));
      assertThat(pool.resultOf(slow).outcome()).isEqualTo(ModelEvaluator.Decision.FAILED);
      assertThat(pool.resultOf(slow).reason()).contains("solve_timeout_seconds");
    }
  }
}

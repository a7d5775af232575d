package rebateadvisor.app.cli.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.scheme.MakerProblem;
import rebateadvisor.solver.scheme.Schedule;
import rebateadvisor.solver.scheme.TimeGrid;

class SolveProgressTest {
  @Test
  void showsTheStepsOfTheSweepsSinceItBeganAndWipesItsLine() {
    StringWriter terminal = new StringWriter();
    Model model = ModelFile.parse(Fixtures.MODEL, "test");
    MakerProblem problem = MakerProblem.of(model);
    TimeGrid time = new TimeGrid(TimeGrid.Scheme.ALGORITHM_1, 1_500);
    problem.respond(Schedule.UNPAID, time, 1);

    try (SolveProgress progress =
        new SolveProgress("Solving", new PrintWriter(terminal), Duration.ofMillis(5))) {
      problem.respond(Schedule.UNPAID, time, 1);
      await().until(() -> terminal.toString().endsWith(" s, 1,500 of 1,500 time steps"));
    }

    assertThat(terminal.toString()).startsWith("\rSolving: ").endsWith("  \r");
  }
}

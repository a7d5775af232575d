package rebateadvisor.app.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.TopicConfig;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.models.ChangeSource;
import rebateadvisor.app.models.ModelCommand;
import rebateadvisor.app.models.admin.ModelAdminClient;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

class LargeModelIT extends BrokerTest {
  private static final int RECORD_LIMIT_BYTES = 4_096;

  @Test
  void aModelOverTheRecordLimitIsCompressedOrRefusedWithTheCause() throws Exception {
    try (Admin admin = cluster.admin()) {
      admin
          .createTopics(
              List.of(
                  new NewTopic(Topics.MODELS, 1, (short) 1)
                      .configs(
                          Map.of(
                              TopicConfig.MAX_MESSAGE_BYTES_CONFIG,
                              Integer.toString(RECORD_LIMIT_BYTES)))))
          .all()
          .get();
    }
    teardown.add(RunningService.start(kafka, "partitions: 1"));
    SplittableRandom random = new SplittableRandom(1);
    Model noisy = naming(maker -> "M" + new UUID(random.nextLong(), random.nextLong()));
    Model repetitive = naming(maker -> "A-MAKER-WITH-A-RATHER-LONG-NAME-" + maker);

    try (ModelAdminClient client = new ModelAdminClient(cluster)) {
      assertThatThrownBy(
              () -> client.send(ModelCommand.serve(noisy, ChangeSource.PUBLISH, "a test", null)))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContaining(
              "max.message.bytes of rebate.models, which is " + RECORD_LIMIT_BYTES);
      assertThat(
              client
                  .send(ModelCommand.serve(repetitive, ChangeSource.PUBLISH, "a test", null))
                  .model())
          .isEqualTo(ModelVersion.of(repetitive));
    }
    assertThat(read(Topics.MODELS).records())
        .singleElement()
        .satisfies(entry -> assertThat(entry.value()).hasSizeGreaterThan(RECORD_LIMIT_BYTES));
  }

  /** The test book, with a profile for 200 makers. */
  private static Model naming(IntFunction<String> name) {
    return ModelFile.parse(
        Fixtures.MODEL
            + Fixtures.ROSTER.replace(
                "SHY", IntStream.range(0, 200).mapToObj(name).collect(Collectors.joining(", "))),
        "test");
  }
}

package rebateadvisor.precompute.modelfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rebateadvisor.solver.model.Model;

class ModelVersionTest {
  private final String pair = ModelVersion.of(SampleModels.model("pair"));

  /** Stored tables and published advice carry these ids, so they must never change. */
  @Test
  void idsArePinned() {
    assertThat(List.of(pair, ModelVersion.of(SampleModels.model("every-key"))))
        .containsExactly("3f75ac763f126feb", "9484bb93c36cce9b");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          delta: 0.5            | delta: "+5.00e-1"
          {ask: touch}          | {ask: touch, bid: improve}
          {time_steps: 100}     | {method: joint, delta_resolution: 0.010, time_steps: 1e2}
          tick: 0.05            | tick: [{tick: 0.050}]
          "1,2": 1, "2,1": 4.9  | "2, 1": 4.9, "2,2": 0, "1,2": 1.0
          [0, 0.01]             | [-0.0, 0.01] # a comment
          """)
  void ignoresLayoutAndDefaults(String piece, String replacement) {
    assertThat(ModelVersion.of(SampleModels.pairWith(piece, replacement))).isEqualTo(pair);
  }

  @Test
  void followsTheLastBitOfARate() {
    assertThat(ModelVersion.of(SampleModels.pairWith("4.75", "4.750000000000001")))
        .isNotEqualTo(pair);
  }

  @Test
  void aLineConfidenceHasOneIdUnderEitherKeyAndIsWrittenUnderItsOwn(@TempDir Path directory)
      throws IOException {
    Model model =
        SampleModels.pairWith("[0, 0.01]", "[0, 0.01]\n  payable: true\n  line_confidence: 0.9");
    Path file = directory.resolve("model.yaml");
    ModelFile.write(model, file, "");
    String text = Files.readString(file);

    assertThat(model.book().rebate().lineConfidence()).isEqualTo(0.9);
    assertThat(model.book().rebate().scheduleConfidence()).isNull();
    assertThat(ModelFile.read(file)).isEqualTo(model);
    assertThat(ModelFile.toJson(model).at("/rebate/confidence").asDouble()).isEqualTo(0.9);
    assertThat(ModelFile.parse(text.replace("line_confidence", "confidence"), "old"))
        .isEqualTo(model);
    assertThatThrownBy(() -> ModelFile.parse(text.replace("\"true\"", "false"), "m"))
        .hasMessageContaining("rebate.line_confidence goes only with payable: true");
    assertThatThrownBy(
            () -> ModelFile.parse(text.replace("line_confidence: 0.9", "line_confidence: 1"), "m"))
        .hasMessageContaining("rebate.line_confidence must be from 0.5 to 0.999");
  }
}

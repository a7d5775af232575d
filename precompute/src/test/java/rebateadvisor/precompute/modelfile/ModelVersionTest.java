package rebateadvisor.precompute.modelfile;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
}

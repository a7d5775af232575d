package rebateadvisor.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class RehearsalTest {
  /** The launcher throws the archive away in silence if one fails. */
  @Test
  void everyCommandSucceeds() throws IOException {
    assertThat(Rehearsal.run()).isZero();
  }
}

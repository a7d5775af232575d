package rebateadvisor.app.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ReadProgressTest {
  @Test
  void showsOnlyALongReadAndWipesItsLine() {
    StringWriter terminal = new StringWriter();
    AtomicLong nanos = new AtomicLong();

    try (ReadProgress progress =
        new ReadProgress(new PrintWriter(terminal), 8_000_000, nanos::get)) {
      progress.accept(1_000_000);
      assertThat(terminal.toString()).isEmpty();
      nanos.set(1_000_000_000);
      progress.accept(1_000_000);
    }

    assertThat(terminal.toString()).isEqualTo("\rRead 2.0 MB (25%)\r" + " ".repeat(17) + "\r");
  }
}

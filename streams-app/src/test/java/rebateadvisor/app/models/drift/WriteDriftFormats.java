package rebateadvisor.app.models.drift;

import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.formats.FormatFiles;

/** Writes the sample of a drift watch with mark-outs. It runs only when named. */
class WriteDriftFormats {
  @Test
  void write() throws IOException {
    FormatFiles.write(
        FormatFiles.destination().resolve("drift.tsv"),
        Map.of("with mark-outs", MarkoutDriftTest.halfWay().watch.toBytes()));
  }
}

package rebateadvisor.app.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.FileUtils;

/**
 * Runs the usual commands on a tiny model, so that the launcher can archive the classes that they
 * load.
 */
final class Rehearsal {
  private static final String MODEL =
      """
      book: REHEARSAL
      tick: 0.01
      spread_levels: 2
      options:
        - symbol: A
          delta: 0.5
          fill_rates:
            bid: {touch: [0.01, 0.01], improve: [0.1, 0.1]}
            ask: {touch: [0.01, 0.01], improve: [0.1, 0.1]}
      maker:
        horizon_seconds: 1
        delta: {limit: 2, running_penalty: 1, terminal_penalty: 1}
        max_take: 3
        take_rate: 1
      fees: {per_contract: 0.001, per_order: 0.001}
      rebate: {target_rate: [0, 0.001]}
      numerics: {time_steps: 20}
      spread_jumps: {"1": {"2": 1}, "2": {"1": 1}}
      """;

  private Rehearsal() {}

  /** Gives the worst exit code. */
  static int run() throws IOException {
    Path directory = Files.createTempDirectory("rebate-rehearsal");
    try {
      String model = Files.writeString(directory.resolve("model.yaml"), MODEL).toString();
      String tables = directory.resolve("tables").toString();
      PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
      int worst = 0;
      for (List<String> words :
          List.of(
              List.of("--help"),
              List.of("solve", model, "--out", tables),
              List.of("export", tables, "rebates"),
              List.of("report", model, "--out", directory.resolve("report.html").toString()))) {
        worst = Math.max(worst, Main.run(nowhere, nowhere, words.toArray(String[]::new)));
      }
      return worst;
    } finally {
      FileUtils.deleteQuietly(directory.toFile());
    }
  }
}

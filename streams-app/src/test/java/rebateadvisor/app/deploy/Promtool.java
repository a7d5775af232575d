package rebateadvisor.app.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;

/** Prometheus's checker. Without it a test is skipped, or fails if REBATE_REQUIRE_TOOLS is set. */
public final class Promtool {
  private Promtool() {}

  /** Fails the test with the tool's own words unless it is content. */
  public static void passes(String input, String... arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of("promtool"));
    command.addAll(List.of(arguments));
    Process process = start(command);
    try (OutputStream in = process.getOutputStream()) {
      in.write(input.getBytes(UTF_8));
    }
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as("%s said:%n%s", command, output).isZero();
  }

  private static Process start(List<String> command) {
    try {
      return new ProcessBuilder(command).redirectErrorStream(true).start();
    } catch (IOException e) {
      if (System.getenv("REBATE_REQUIRE_TOOLS") != null) {
        throw new AssertionError("REBATE_REQUIRE_TOOLS is set, but promtool cannot be run", e);
      }
      String message = "Skipped: promtool, which comes with Prometheus, is not on the path";
      System.err.println(message);
      return abort(message);
    }
  }
}

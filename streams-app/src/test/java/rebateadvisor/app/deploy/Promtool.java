package rebateadvisor.app.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import rebateadvisor.app.Programs;

/** Prometheus's checker. Without it a test is skipped, or fails if REBATE_REQUIRE_TOOLS is set. */
public final class Promtool {
  private Promtool() {}

  /** Fails the test with the tool's own words unless it is content. */
  public static void passes(String input, String... arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(Programs.find("promtool").toString()));
    command.addAll(List.of(arguments));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    try (OutputStream in = process.getOutputStream()) {
      in.write(input.getBytes(UTF_8));
    }
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as("%s said:%n%s", command, output).isZero();
  }
}

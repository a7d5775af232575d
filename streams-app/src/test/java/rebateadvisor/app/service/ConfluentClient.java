package rebateadvisor.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/**
 * Confluent's Python serializers. Without them a test is skipped, or fails if REBATE_REQUIRE_TOOLS
 * is set.
 */
final class ConfluentClient {
  private static final String PYTHON =
      System.getenv().getOrDefault("REBATE_CONFLUENT_PYTHON", "python3");

  private ConfluentClient() {}

  static void require() throws InterruptedException {
    String problem;
    try {
      Process process = script("check").redirectErrorStream(true).start();
      problem = new String(process.getInputStream().readAllBytes(), UTF_8);
      if (process.waitFor() == 0) {
        return;
      }
    } catch (IOException e) {
      problem = e.toString();
    }
    String missing = PYTHON + " cannot load confluent-kafka; set REBATE_CONFLUENT_PYTHON";
    if (System.getenv("REBATE_REQUIRE_TOOLS") != null) {
      throw new AssertionError("REBATE_REQUIRE_TOOLS is set, but " + missing + "\n" + problem);
    }
    System.err.println("Skipped: " + missing);
    abort(missing);
  }

  /** A record for each JSON object. */
  static List<byte[]> serialize(List<String> objects, String... arguments)
      throws IOException, InterruptedException {
    Process process = script(arguments).start();
    try (OutputStream in = process.getOutputStream()) {
      in.write(String.join("\n", objects).getBytes(UTF_8));
    }
    String hex = new String(process.getInputStream().readAllBytes(), UTF_8);
    String errors = new String(process.getErrorStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(errors).isZero();
    return hex.lines().map(HexFormat.of()::parseHex).toList();
  }

  private static ProcessBuilder script(String... arguments) {
    List<String> command =
        new ArrayList<>(List.of(PYTHON, "src/test/resources/confluent/serialize.py"));
    command.addAll(List.of(arguments));
    return new ProcessBuilder(command);
  }
}

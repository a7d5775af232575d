package rebateadvisor.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Builds of released commits, for the tests of upgrading from them. */
final class Releases {
  private Releases() {}

  /**
   * The words that start the release. A checkout without its commit skips the test, unless tools
   * are required.
   */
  static List<String> launcher(String commit) throws Exception {
    Path directory = Path.of("target", "release-" + commit).toAbsolutePath();
    Process build =
        new ProcessBuilder("../.ci/build-release", commit, directory.toString())
            .redirectErrorStream(true)
            .start();
    String said = new String(build.getInputStream().readAllBytes(), UTF_8);
    assumeFalse(
        build.waitFor() == 3 && System.getenv("REBATE_REQUIRE_TOOLS") == null,
        "this checkout has no history back to " + commit);
    assertThat(build.exitValue()).as(said).isZero();
    return List.of("env", "JAVA_OPTS=-XX:TieredStopAtLevel=1", directory + "/rebate-advisor");
  }

  /** Runs a command of the release, and gives what it printed. */
  static String run(List<String> launcher, Path scratch, List<String> words) throws Exception {
    Path errors = scratch.resolve("release.err");
    Process command =
        new ProcessBuilder(Stream.concat(launcher.stream(), words.stream()).toList())
            .redirectError(errors.toFile())
            .start();
    String out = new String(command.getInputStream().readAllBytes(), UTF_8);
    assertThat(command.waitFor()).as(Files.readString(errors)).isZero();
    return out;
  }
}

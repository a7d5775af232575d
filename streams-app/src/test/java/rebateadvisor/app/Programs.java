package rebateadvisor.app;

import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the programs that some tests need. */
public final class Programs {
  private Programs() {}

  /**
   * The first on the PATH. Without any the test is skipped, or fails if REBATE_REQUIRE_TOOLS is
   * set.
   */
  public static File find(String... names) {
    Optional<File> found =
        Stream.of(names)
            .flatMap(
                name ->
                    Stream.of(System.getenv("PATH").split(File.pathSeparator))
                        .map(folder -> new File(folder, name)))
            .filter(File::canExecute)
            .findFirst();
    String missing = "this test needs " + names[0] + " on the PATH";
    if (found.isEmpty() && System.getenv("REBATE_REQUIRE_TOOLS") != null) {
      throw new AssertionError(missing);
    }
    return found.orElseGet(
        () -> {
          System.err.println("Skipped: " + missing);
          return abort(missing);
        });
  }

  public static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}

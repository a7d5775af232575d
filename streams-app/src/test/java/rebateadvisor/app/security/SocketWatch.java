package rebateadvisor.app.security;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Lists one process's own internet sockets from Linux's /proc, again and again while it lives. */
final class SocketWatch {
  private static final String LISTENING = "0A";
  private static final int DNS_PORT = 53;

  private final Set<Socket> seen = ConcurrentHashMap.newKeySet();
  private final Path process;

  /** An end is spelt as HOST:PORT if it is on 127.0.0.1, and else as /proc spells it. */
  record Socket(String protocol, String local, String remote, boolean listening) {}

  SocketWatch(Process watched) {
    process = Path.of("/proc", Long.toString(watched.pid()));
    Thread sampler =
        new Thread(
            () -> {
              while (watched.isAlive()) {
                sample();
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50));
              }
            },
            "socket-watch");
    sampler.setDaemon(true);
    sampler.start();
  }

  static boolean possible() {
    return Files.exists(Path.of("/proc/self/net/tcp"));
  }

  Set<Socket> seen() {
    return Set.copyOf(seen);
  }

  private void sample() {
    Set<String> open = new HashSet<>();
    try (DirectoryStream<Path> descriptors = Files.newDirectoryStream(process.resolve("fd"))) {
      descriptors.forEach(descriptor -> open.add(target(descriptor)));
      for (String protocol : List.of("tcp", "tcp6", "udp", "udp6")) {
        Path table = process.resolve("net").resolve(protocol);
        for (String line : Files.exists(table) ? Files.readAllLines(table) : List.<String>of()) {
          String[] cells = line.strip().split(" +", -1);
          // The system's resolver may be asked for the machine's own name.
          if (open.contains("socket:[" + cells[9] + "]") && port(cells[2]) != DNS_PORT) {
            seen.add(
                new Socket(protocol, end(cells[1]), end(cells[2]), cells[3].equals(LISTENING)));
          }
        }
      }
    } catch (IOException ended) {
      // The test fails on an empty list, so a watch that never works is noticed.
    }
  }

  private static String target(Path descriptor) {
    try {
      return Files.readSymbolicLink(descriptor).toString();
    } catch (IOException closedMeanwhile) {
      return "";
    }
  }

  private static String end(String hex) {
    return hex.matches("(0{16}FFFF0000)?0100007F:.*") ? "127.0.0.1:" + port(hex) : hex;
  }

  private static int port(String hex) {
    return Integer.parseInt(hex.substring(hex.indexOf(':') + 1), 16);
  }
}

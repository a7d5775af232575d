package rebateadvisor.benchmarks.soak;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.commons.io.FileUtils;
import org.apache.kafka.clients.admin.Admin;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.TopicCursor;

/** What a running {@code serve} holds. It reads /proc, so it needs Linux. */
final class Footprint implements AutoCloseable {
  static final String HEADER =
      "live heap MB, resident MB, mappings, open files, table files, state"
          + " directory MB, store entries, store MB";
  private static final double MEGABYTE = 1 << 20;

  private final long pid;
  private final Path state;
  private final TopicCursor changelogs;

  /** The stores, as their changelogs would restore them. */
  private final Map<String, Integer> bytesByKey = new HashMap<>();

  Footprint(long pid, Path state, Cluster cluster) {
    this.pid = pid;
    this.state = state;
    try (Admin admin = cluster.admin()) {
      changelogs =
          new TopicCursor(
              cluster,
              cluster.await(admin.listTopics().names(), "listing topics").stream()
                  .filter(topic -> topic.endsWith("-changelog"))
                  .toArray(String[]::new));
    }
  }

  String measure() throws IOException, InterruptedException {
    changelogs.drain(
        record ->
            bytesByKey.compute(
                record.topic() + record.partition() + record.key(),
                (key, old) -> record.value() == null ? null : record.value().length));
    Path process = Path.of("/proc", Long.toString(pid));
    List<String> maps = Files.readAllLines(process.resolve("maps"));
    Collection<File> files = FileUtils.listFiles(state.toFile(), null, true);
    return String.format(
        Locale.ROOT,
        "%.1f, %.0f, %d, %d, %d, %.1f, %d, %.2f",
        liveHeapBytes() / MEGABYTE,
        number("VmRSS:\\s+(\\d+)", Files.readString(process.resolve("status"))) / 1024.0,
        maps.size(),
        Objects.requireNonNull(process.resolve("fd").toFile().list()).length,
        files.stream().filter(file -> file.toPath().startsWith(state.resolve("tables"))).count(),
        files.stream().mapToLong(File::length).sum() / MEGABYTE,
        bytesByKey.size(),
        bytesByKey.values().stream().mapToLong(bytes -> bytes).sum() / MEGABYTE);
  }

  /** The histogram collects garbage first. */
  private long liveHeapBytes() throws IOException, InterruptedException {
    Process jcmd =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "jcmd").toString(),
                Long.toString(pid),
                "GC.class_histogram")
            .start();
    String histogram = new String(jcmd.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    jcmd.waitFor();
    return number("(?m)^Total\\s+\\d+\\s+(\\d+)", histogram);
  }

  private static long number(String pattern, String text) {
    return Long.parseLong(
        Pattern.compile(pattern).matcher(text).results().findFirst().orElseThrow().group(1));
  }

  @Override
  public void close() {
    changelogs.close();
  }
}

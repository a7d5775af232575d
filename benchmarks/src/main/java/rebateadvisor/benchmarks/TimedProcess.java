package rebateadvisor.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One command's cost, as its user sees it.
 *
 * @param seconds until it ended, or printed what was waited for
 * @param peakMegabytes of resident memory; 0 where there is no {@code /proc}
 */
record TimedProcess(double seconds, double peakMegabytes) {
  /**
   * @param awaited text on stdout that stops the clock; null to time the whole run
   */
  static TimedProcess run(List<String> words, @Nullable String awaited, Path log)
      throws IOException, InterruptedException {
    long startNanos = System.nanoTime();
    Process process = new ProcessBuilder(words).redirectError(log.toFile()).start();
    CompletableFuture<Long> seenNanos = CompletableFuture.supplyAsync(() -> read(process, awaited));
    double peak = 0;
    while (!process.waitFor(50, TimeUnit.MILLISECONDS)) {
      peak = Math.max(peak, peakMegabytes(process));
    }
    long endNanos = System.nanoTime();
    if (process.exitValue() != 0 || (awaited != null && seenNanos.join() == 0)) {
      throw new IOException(String.join(" ", words) + " failed: " + Files.readString(log));
    }
    return new TimedProcess(
        ((awaited == null ? endNanos : seenNanos.join()) - startNanos) / 1e9, peak);
  }

  private static long read(Process process, @Nullable String awaited) {
    long seenNanos = 0;
    try (BufferedReader out = process.inputReader(UTF_8)) {
      for (String line = out.readLine(); line != null; line = out.readLine()) {
        seenNanos =
            seenNanos == 0 && awaited != null && line.contains(awaited)
                ? System.nanoTime()
                : seenNanos;
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return seenNanos;
  }

  private static double peakMegabytes(Process process) {
    try (Stream<String> lines =
        Files.lines(Path.of("/proc", Long.toString(process.pid()), "status"))) {
      return lines
          .filter(line -> line.startsWith("VmHWM:"))
          .mapToDouble(line -> Double.parseDouble(line.replaceAll("\\D", "")) / 1024)
          .sum();
    } catch (IOException | UncheckedIOException endedOrNotLinux) {
      return 0;
    }
  }
}

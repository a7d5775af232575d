package rebateadvisor.benchmarks;

import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import rebateadvisor.benchmarks.SimulatedFeed.Sample;
import rebateadvisor.benchmarks.SimulatedFeed.Trait;
import rebateadvisor.precompute.calibration.FileCounts;
import rebateadvisor.precompute.marketdata.EventFiles;
import rebateadvisor.precompute.marketdata.rows.RowTally;
import rebateadvisor.precompute.text.TextFiles;
import rebateadvisor.solver.calibration.Counts;
import rebateadvisor.solver.calibration.MarketCounter;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;

/**
 * Reads and counts simulated files of one and ten times a length, against merely reading their
 * lines. Every pass must give the very counts of the events that were written.
 */
public final class CalibrateBenchmark {
  private static final int DEFAULT_ROWS = 2_000_000;
  private static final int ROUNDS = 3;
  private static final int HEAP_SAMPLES = 4;
  private static final Duration GRACE = Duration.ofSeconds(5);
  private static final List<SimulatedFeed> FEEDS =
      List.of(
          new SimulatedFeed("2 options, ISO times", 2, 2, 2_000, Set.of()),
          new SimulatedFeed("2 options, epoch times", 2, 2, 2_000, Set.of(Trait.EPOCH_TIMES)),
          new SimulatedFeed("200 options", 200, 200, 20_000, Set.of()),
          new SimulatedFeed("200 options, gzipped", 200, 200, 20_000, Set.of(Trait.GZIPPED)),
          new SimulatedFeed("200 options, shuffled", 200, 200, 20_000, Set.of(Trait.SHUFFLED)),
          new SimulatedFeed(
              "200 of 20,000, padded", 200, 20_000, 20_000, Set.of(Trait.PADDED_SYMBOLS)));

  private CalibrateBenchmark() {}

  /** The one argument, which may be left out, is the number of rows in the longer files. */
  public static void main(String[] args) throws IOException {
    int rows = args.length > 0 ? Integer.parseInt(args[0]) : DEFAULT_ROWS;
    System.out.printf(
        Locale.ROOT,
        "Simulated CSV of %,d and %,d rows, warm medians; Java %s, %d processors%n"
            + "%-24s %10s %10s %8s %10s %14s%n",
        rows / 10,
        rows,
        Runtime.version(),
        Runtime.getRuntime().availableProcessors(),
        "file",
        "rows/s",
        "lines/s",
        "ratio",
        "time, 10x",
        "live heap, MB");
    for (SimulatedFeed feed : FEEDS) {
      Book book = feed.book();
      Path shorter = temporaryFile();
      Path longer = temporaryFile();
      measure(feed, book, feed.write(book, rows / 10, shorter), feed.write(book, rows, longer));
      Files.delete(shorter);
      Files.delete(longer);
    }
    System.out.println("Every pass gave the counts of the events written.");
  }

  private static Path temporaryFile() throws IOException {
    Path file = Files.createTempFile("simulated", ".csv");
    file.toFile().deleteOnExit();
    return file;
  }

  private static void measure(SimulatedFeed feed, Book book, Sample shorter, Sample longer)
      throws IOException {
    double[] lineSeconds = new double[ROUNDS];
    double[] shorterSeconds = new double[ROUNDS];
    double[] longerSeconds = new double[ROUNDS];
    // These passes also warm the code up.
    double shorterMegabytes = liveMegabytes(book, shorter);
    double longerMegabytes = liveMegabytes(book, longer);
    for (int round = 0; round < ROUNDS; round++) {
      lineSeconds[round] = secondsToReadLines(feed, longer);
      shorterSeconds[round] = secondsToCount(book, shorter, event -> {});
      longerSeconds[round] = secondsToCount(book, longer, event -> {});
    }
    System.out.printf(
        Locale.ROOT,
        "%-24s %,10.0f %,10.0f %8.2f %9.1fx %6.1f, %6.1f%n",
        feed.name(),
        longer.rows() / median(longerSeconds),
        longer.rows() / median(lineSeconds),
        median(lineSeconds) / median(longerSeconds),
        median(longerSeconds) / median(shorterSeconds),
        shorterMegabytes,
        longerMegabytes);
  }

  private static double secondsToReadLines(SimulatedFeed feed, Sample sample) throws IOException {
    long startNanos = System.nanoTime();
    try (BufferedReader lines = new BufferedReader(TextFiles.open(sample.file()))) {
      if (lines.lines().skip(1).count() != sample.rows()) {
        throw new IllegalStateException("the baseline lost rows of " + feed.name());
      }
    }
    return (System.nanoTime() - startNanos) / 1e9;
  }

  private static double secondsToCount(Book book, Sample sample, Consumer<Event> counted)
      throws IOException {
    long startNanos = System.nanoTime();
    FileCounts seen;
    try (EventFiles files = EventFiles.open(List.of(sample.file()))) {
      seen =
          FileCounts.read(
              book, files, MarketCounter.DEFAULT_MAX_GAP, GRACE, false, List.of(), counted);
    }
    double seconds = (System.nanoTime() - startNanos) / 1e9;
    if (seen.rows().total() != sample.rows()
        || seen.rows().count(RowTally.Fate.USED) != sample.rowsOfBook()
        || !Arrays.equals(stored(seen.counts()), stored(sample.counts()))) {
      throw new IllegalStateException("the counts of the file differ from those of its events");
    }
    return seconds;
  }

  /** The most that a pass adds to the heap, after full collections at even steps through it. */
  private static double liveMegabytes(Book book, Sample sample) throws IOException {
    long beforeBytes = liveBytes();
    long step = Math.max(1, sample.rowsOfBook() / HEAP_SAMPLES);
    AtomicLong events = new AtomicLong();
    LongSummaryStatistics bytes = new LongSummaryStatistics();
    secondsToCount(
        book,
        sample,
        event -> {
          if (events.getAndIncrement() % step == 0) {
            bytes.accept(liveBytes());
          }
        });
    return (bytes.getMax() - beforeBytes) / 1e6;
  }

  /** As the collection left it: the heap's present use also counts whole allocation buffers. */
  static long liveBytes() {
    System.gc();
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .map(pool -> pool.getCollectionUsage())
        .filter(Objects::nonNull)
        .mapToLong(usage -> usage.getUsed())
        .sum();
  }

  static byte[] stored(Counts counts) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    counts.write(new DataOutputStream(bytes));
    return bytes.toByteArray();
  }

  static double median(double[] seconds) {
    return Arrays.stream(seconds).sorted().toArray()[seconds.length / 2];
  }
}

package rebateadvisor.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.luben.zstd.ZstdOutputStream;
import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import rebateadvisor.precompute.calibration.FileCounts;
import rebateadvisor.precompute.marketdata.EventFiles;
import rebateadvisor.precompute.marketdata.rows.ReadOptions;
import rebateadvisor.solver.calibration.MarketCounter;
import rebateadvisor.solver.model.Book;

/**
 * Counts one simulated day of Databento's mbp-1 as DBN, against the same records as its CSV. Both
 * are compressed with zstd.
 */
public final class DbnBenchmark {
  private static final int RECORDS = 2_000_000;
  private static final int ROUNDS = 5;
  private static final long OPEN_NANOS = 1_698_067_800_000_000_000L;
  private static final long TICK_NANOS = 10_000_000;

  private DbnBenchmark() {}

  public static void main(String[] args) throws IOException {
    Book book = new SimulatedFeed("one option", 1, 1, 2_000, Set.of()).book();
    Path csv = Files.createTempFile("simulated", ".csv.zst");
    Path dbn = Files.createTempFile("simulated", ".dbn.zst");
    try {
      write(csv, dbn);
      double[] csvSeconds = new double[ROUNDS];
      double[] dbnSeconds = new double[ROUNDS];
      for (int round = 0; round < ROUNDS; round++) {
        long startNanos = System.nanoTime();
        byte[] fromCsv = count(book, csv);
        long middleNanos = System.nanoTime();
        if (!Arrays.equals(fromCsv, count(book, dbn))) {
          throw new IllegalStateException("the two files give different counts");
        }
        csvSeconds[round] = (middleNanos - startNanos) / 1e9;
        dbnSeconds[round] = (System.nanoTime() - middleNanos) / 1e9;
      }
      System.out.printf(
          Locale.ROOT,
          "%,d simulated records, medians: CSV %.2f s, DBN %.2f s, which is %.1f times as fast,"
              + " with the same counts%n",
          RECORDS,
          CalibrateBenchmark.median(csvSeconds),
          CalibrateBenchmark.median(dbnSeconds),
          CalibrateBenchmark.median(csvSeconds) / CalibrateBenchmark.median(dbnSeconds));
    } finally {
      Files.delete(csv);
      Files.delete(dbn);
    }
  }

  private static byte[] count(Book book, Path file) throws IOException {
    try (EventFiles files =
        EventFiles.open(
            List.of(file),
            new ReadOptions(null, null, book.options().get(0).symbol(), Map.of(), false),
            bytes -> {})) {
      return CalibrateBenchmark.stored(
          FileCounts.read(
                  book,
                  files,
                  MarketCounter.DEFAULT_MAX_GAP,
                  Duration.ofSeconds(5),
                  false,
                  List.of(),
                  event -> {})
              .counts());
    }
  }

  private static void write(Path csvFile, Path dbnFile) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    try (Writer csv =
            new BufferedWriter(
                new OutputStreamWriter(
                    new ZstdOutputStream(Files.newOutputStream(csvFile)), UTF_8));
        OutputStream dbn =
            new BufferedOutputStream(new ZstdOutputStream(Files.newOutputStream(dbnFile)))) {
      csv.write(
          "ts_recv,ts_event,rtype,publisher_id,instrument_id,action,side,depth,price,size,flags,ts_in_delta,sequence,bid_px_00,ask_px_00,bid_sz_00,ask_sz_00,bid_ct_00,ask_ct_00\n");
      dbn.write(
          ByteBuffer.allocate(128)
              .order(ByteOrder.LITTLE_ENDIAN)
              .put("DBN\3".getBytes(UTF_8))
              .putInt(120)
              .putShort(24, (short) 1)
              .array());
      ByteBuffer record = ByteBuffer.allocate(80).order(ByteOrder.LITTLE_ENDIAN);
      long tsNanos = OPEN_NANOS;
      for (int number = 0; number < RECORDS; number++) {
        tsNanos += random.nextLong(1, 20_000_000);
        char action = random.nextInt(20) == 0 ? 'T' : 'A';
        long bidNanos = TICK_NANOS * 5 * random.nextInt(20, 22);
        long askNanos = bidNanos + TICK_NANOS * 5 * random.nextInt(1, 4);
        int size = random.nextInt(1, 50);
        csv.write(
            "%1$d,%1$d,1,1,9,%2$c,B,0,%4$d,%5$d,130,17664,%6$d,%3$d,%4$d,%5$d,%5$d,1,1\n"
                .formatted(tsNanos, action, bidNanos, askNanos, size, number));
        dbn.write(
            record
                .clear()
                .put((byte) 20)
                .put((byte) 1)
                .putShort((short) 1)
                .putInt(9)
                .putLong(tsNanos)
                .putLong(askNanos)
                .putInt(size)
                .put((byte) action)
                .put((byte) 'B')
                .put((byte) 130)
                .put((byte) 0)
                .putLong(tsNanos)
                .putInt(17_664)
                .putInt(number)
                .putLong(bidNanos)
                .putLong(askNanos)
                .putInt(size)
                .putInt(size)
                .putInt(1)
                .putInt(1)
                .array());
      }
    }
  }
}

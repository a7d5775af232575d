package rebateadvisor.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import rebateadvisor.app.cli.demo.Demo;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.app.ledger.past.FileLedger;
import rebateadvisor.app.service.StateDirectory;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.precompute.marketdata.EventFiles;
import rebateadvisor.precompute.tables.TableWriter;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.simulation.MarketSimulator;

/**
 * Runs the ledger from files over a simulated day and one ten times as long, against merely parsing
 * their events.
 */
public final class LedgerBenchmark {
  private static final int DEFAULT_SECONDS = 2_340;
  private static final int ROUNDS = 3;
  private static final int MAKERS = 3;
  private static final int HEAP_SAMPLES = 5;
  private static final long START_NANOS = 1_698_067_800_000_000_000L;
  private static final ServiceConfig CONFIG =
      ServiceConfig.parse("ledger: {positions: fills, min_rest_seconds: 1, verify_quotes: true}");

  private LedgerBenchmark() {}

  /** The one argument, which may be left out, is the length of the shorter day in seconds. */
  public static void main(String[] args) throws IOException {
    int seconds = args.length > 0 ? Integer.parseInt(args[0]) : DEFAULT_SECONDS;
    try (StateDirectory state = StateDirectory.claim(null)) {
      Model model = Demo.model();
      TableWriter.write(RebateDesigner.design(model, 1), state.tables());
      System.out.printf(
          Locale.ROOT,
          "Simulated SPXW with %d makers as JSON Lines, warm medians; Java %s%n%12s %10s %12s %14s"
              + " %14s%n",
          MAKERS,
          Runtime.version(),
          "events",
          "seconds",
          "events/s",
          "of parsing",
          "live heap, MB");
      for (int length : new int[] {10 * seconds, seconds}) {
        Path file = state.scratch().resolve(length + ".jsonl");
        measure(state.tables(), file, write(model, length, file), length / 60);
      }
    }
  }

  private static void measure(Path tables, Path file, long events, int minutes) {
    // This pass also warms the code up.
    LongSummaryStatistics heapBytes = new LongSummaryStatistics();
    Set<Long> sampled = new HashSet<>();
    run(
        tables,
        file,
        accrual -> {
          if (sampled.add(
              accrual.minute().getEpochSecond() / 60 / Math.max(1, minutes / HEAP_SAMPLES))) {
            heapBytes.accept(CalibrateBenchmark.liveBytes());
          }
        });
    double[] parsing = new double[ROUNDS];
    double[] running = new double[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      long startNanos = System.nanoTime();
      try (EventFiles files = EventFiles.open(List.of(file))) {
        if (Stream.generate(files::next).takeWhile(Objects::nonNull).count() != events) {
          throw new IllegalStateException("the baseline lost events");
        }
      }
      parsing[round] = (System.nanoTime() - startNanos) / 1e9;
      startNanos = System.nanoTime();
      run(tables, file, accrual -> {});
      running[round] = (System.nanoTime() - startNanos) / 1e9;
    }
    double time = CalibrateBenchmark.median(running);
    System.out.printf(
        Locale.ROOT,
        "%,12d %10.2f %,12.0f %14.2f %14.1f%n",
        events,
        time,
        events / time,
        CalibrateBenchmark.median(parsing) / time,
        heapBytes.getMax() / 1e6);
  }

  private static void run(Path tables, Path file, Consumer<Accrual> accruals) {
    Tally sum = new Tally();
    try (FileLedger ledger =
        new FileLedger(List.of(new FileLedger.TablesFrom(tables, 0)), CONFIG)) {
      ledger.read(
          () -> EventFiles.open(List.of(file)),
          List.of(),
          model -> {
            throw new IllegalStateException("nothing is listed or expires here");
          });
      ledger.run(
          Long.MAX_VALUE, accruals.andThen(accrual -> sum.add(accrual.tally())), alert -> {}, null);
    }
    if (sum.earned().signum() <= 0) {
      throw new IllegalStateException("nothing accrued");
    }
  }

  /**
   * Each maker answers every quote by improving where she can, and shares the trades. Gives the
   * number of events.
   */
  private static long write(Model model, int seconds, Path file) throws IOException {
    AtomicLong events = new AtomicLong();
    long tickNanos = Math.round(model.tick(0) * 1e9);
    try (PrintWriter out = new PrintWriter(Files.newBufferedWriter(file))) {
      Consumer<Event> write =
          event -> {
            events.incrementAndGet();
            out.println(new String(EventJson.write(event), UTF_8));
          };
      new MarketSimulator(model, 1, START_NANOS)
          .runUntil(
              START_NANOS + TimeUnit.SECONDS.toNanos(seconds),
              event -> {
                write.accept(event);
                for (int maker = 0; maker < MAKERS; maker++) {
                  if (event instanceof Event.Quote quote) {
                    long inside =
                        quote.askNanos() - quote.bidNanos() > 2 * tickNanos ? tickNanos : 0;
                    write.accept(
                        new Event.MakerQuote(
                            quote.tsNanos() + 1_000_000L * maker,
                            "MM" + maker,
                            quote.symbol(),
                            quote.bidNanos() + inside,
                            1,
                            quote.askNanos() - inside,
                            1));
                  } else if (event instanceof Event.Trade trade) {
                    for (Side side : Side.values()) {
                      write.accept(
                          new Event.Fill(
                              trade.tsNanos(),
                              "MM" + maker,
                              trade.symbol(),
                              side,
                              trade.priceNanos(),
                              1,
                              "F" + events));
                    }
                  }
                }
              });
    }
    return events.get();
  }
}

package rebateadvisor.benchmarks.streaming;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import rebateadvisor.app.alert.topic.AlertTopic;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.DayInput;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.AccrualSelection;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.app.ledger.statement.AccrualLog;
import rebateadvisor.app.ledger.statement.LedgerRecords;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/**
 * Feeds {@code serve} a {@link FollowedChain} at twice the rate that its ledger can take, and then
 * lets it catch up. It must stay up in its heap, know how far behind it is, and lose no event.
 */
public final class Overload {
  private static final long SECOND_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final String HEAP = "-Xmx1g";
  private static final int BUNDLE_EVENTS = 500;
  private static final int TRIAL_QUOTES_PER_SECOND = 100_000;
  private static final int TRIAL_SECONDS = 12;
  private static final int TRIALS = 3;
  private static final int SAMPLES = 12;

  /** One who never moves its first quotes, so that the feed alone says when it is at the touch. */
  private static final String STILL_MAKER = "MM9";

  private final Serving serve;
  private final List<String> symbols;
  private final Map<String, Event.Quote> standing = new HashMap<>();
  private final Event.Quote first;
  private long feedNanos = FollowedChain.FIRST_NANOS;
  private long touchNanos;
  private long makerQuotes;
  private long events;

  private Overload(Serving serve, List<String> symbols) {
    this.serve = serve;
    this.symbols = symbols;
    List<Event> opening = new FollowedChain(symbols, 1, feedNanos).opening;
    first =
        (Event.Quote)
            opening.stream().filter(Event.Quote.class::isInstance).findFirst().orElseThrow();
    send(opening);
  }

  /** The arguments are the project's root, the release's, and the minutes of overload. */
  public static void main(String[] args) throws Exception {
    Path root = Path.of(args[0]);
    Path tables = new Launcher(Path.of(args[1])).chainTables(root);
    try (Tables open = Tables.open(tables);
        Rig rig = new Rig();
        Serving serve =
            new Launcher(root).serve(rig, List.of(tables), "", Map.of("JAVA_OPTS", HEAP))) {
      new Overload(serve, new ServedBook(open).symbols()).run(60 * Integer.parseInt(args[2]));
    }
  }

  private void run(int seconds) throws Exception {
    double quotesPerSecond = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      quotesPerSecond = trial();
      System.out.printf(
          Locale.ROOT,
          "It takes %,.0f of the market's quotes a second, with the makers' answers%n",
          quotesPerSecond);
    }
    System.out.println(
        "minute, events sent, seconds behind, by its gauge, ledger's lag in records, advice's, heap"
            + " MB");
    long startNanos = System.nanoTime();
    for (int second = 1; second <= seconds; second++) {
      send(nextSecond((int) (2 * quotesPerSecond)));
      TimeUnit.NANOSECONDS.sleep(startNanos + second * SECOND_NANOS - System.nanoTime());
      if (second % (seconds / SAMPLES) == 0) {
        sample(startNanos, true);
      }
    }
    long endNanos = feedNanos - feedNanos % Accrual.LENGTH.toNanos() + Accrual.LENGTH.toNanos();
    while (feedNanos < endNanos) {
      send(nextSecond(100));
    }
    List.copyOf(standing.values()).forEach(quote -> stand(quote, endNanos));
    long expectedTouchNanos = touchNanos;
    // Past the grace period, so that the ledger takes all the rest.
    for (int second = 0; second < 10; second++) {
      send(nextSecond(100).stream().filter(Event.Quote.class::isInstance).toList());
    }
    for (long waited = 1, reached = 0; serve.frontierNanos() < endNanos + SECOND_NANOS; waited++) {
      Thread.sleep(1_000);
      if (waited % Math.max(60, seconds / SAMPLES) == 0) {
        sample(startNanos, false);
        require(serve.frontierNanos() > reached, "the ledger has stopped");
        reached = serve.frontierNanos();
      }
    }
    System.out.printf(
        Locale.ROOT, "Caught up after %.1f minutes%n", (System.nanoTime() - startNanos) / 60e9);
    check(endNanos, expectedTouchNanos);
  }

  /** Quotes a second at which it works off a backlog. */
  private double trial() throws IOException {
    List<Event> backlog = new ArrayList<>();
    for (int second = 0; second < TRIAL_SECONDS; second++) {
      backlog.addAll(nextSecond(TRIAL_QUOTES_PER_SECOND));
    }
    long startMillis = send(backlog);
    long graceSeconds = ServiceConfig.defaults().grace().toSeconds();
    serve.awaitFrontier(feedNanos - graceSeconds * SECOND_NANOS);
    return 1e3
        * TRIAL_QUOTES_PER_SECOND
        * TRIAL_SECONDS
        / (System.currentTimeMillis() - startMillis);
  }

  private List<Event> nextSecond(int quotes) {
    feedNanos += SECOND_NANOS;
    return new FollowedChain(symbols, quotes, feedNanos - SECOND_NANOS, SECOND_NANOS).backlog;
  }

  private long send(List<Event> sent) {
    for (Event event : sent) {
      if (event instanceof Event.Quote quote) {
        stand(quote, quote.tsNanos());
      }
      makerQuotes += event instanceof Event.MakerQuote ? 1 : 0;
    }
    events += sent.size();
    return serve.send(sent, BUNDLE_EVENTS);
  }

  /** Counts the still maker's time at the touch in this option up to now. */
  private void stand(Event.Quote quote, long nowNanos) {
    Event.Quote before = standing.put(quote.symbol(), quote);
    for (Side side : Side.values()) {
      touchNanos +=
          before != null && before.priceNanos(side) == first.priceNanos(side)
              ? nowNanos - before.tsNanos()
              : 0;
    }
  }

  private void sample(long startNanos, boolean feeding) throws IOException {
    String metrics = serve.metrics();
    double behind = (feedNanos - serve.frontierNanos()) / 1e9;
    double said = sum(metrics, "rebate_ledger_behind_seconds");
    System.out.printf(
        Locale.ROOT,
        "%.1f, %d, %.0f, %.0f, %.0f, %.0f, %.0f%n",
        (System.nanoTime() - startNanos) / 60e9,
        events,
        behind,
        said,
        sum(metrics, "rebate_lag_records{stream=\"ledger"),
        sum(metrics, "rebate_lag_records{stream=\"advice"),
        sum(metrics, "jvm_memory_used_bytes{area=\"heap") / (1 << 20));
    require(!feeding || Math.abs(said - behind) < 20 + behind / 10, "its gauge is wrong");
  }

  private void check(long endNanos, long expectedTouchNanos) throws IOException {
    Tally still = new Tally();
    new AccrualLog(serve.topics, Set.of(), false)
        .read(
            new AccrualSelection(
                new StatementPeriod(Instant.EPOCH, Instant.EPOCH.plusNanos(endNanos)),
                null,
                STILL_MAKER,
                null),
            accrual -> still.add(accrual.tally()));
    BigDecimal touchSeconds = still.get(AccrualMeasure.TOUCH_SECONDS);
    require(
        touchSeconds.compareTo(BigDecimal.valueOf(expectedTouchNanos, 9)) == 0,
        "it has " + touchSeconds + " s at the touch, and the feed " + expectedTouchNanos + " ns");

    long taken =
        LedgerRecords.read(serve.topics).inputs().stream().mapToLong(DayInput::makerQuotes).sum();
    require(taken == makerQuotes, "it took " + taken + " of " + makerQuotes + " makers' quotes");
    require(sum(serve.metrics(), "rebate_events_late_total") == 0, "events came late");
    Set<String> alerts = new TreeSet<>();
    serve.topics.read(
        Topics.ALERTS, AlertTopic.ALERTS.values(alert -> alerts.add(alert.kind().label())));
    System.out.printf(
        Locale.ROOT,
        "All %,d makers' quotes were taken, and %s s at the touch are as in the feed. Alerts: %s%n",
        taken,
        touchSeconds,
        alerts);
  }

  private static double sum(String metrics, String start) {
    return metrics
        .lines()
        .filter(line -> line.startsWith(start))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .sum();
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalStateException(otherwise);
    }
  }
}

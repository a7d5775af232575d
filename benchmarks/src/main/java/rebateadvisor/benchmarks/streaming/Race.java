package rebateadvisor.benchmarks.streaming;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.HdrHistogram.Histogram;

/** One contender's timings on the seeded feed. Each method's first call only warms up. */
final class Race {
  private final String name;
  private final Rig rig;
  private final Contender contender;
  private final Feed feed;
  private final List<Double> adviceRates = new ArrayList<>();
  private final List<Double> ledgerRates = new ArrayList<>();
  private final Histogram latencies = new Histogram(3);
  private boolean paced;

  Race(String name, Rig rig, Contender contender, Feed feed) {
    this.name = name;
    this.rig = rig;
    this.contender = contender;
    this.feed = feed;
    Feed.Batch makers = feed.makers();
    if (contender.advises()) {
      rig.introduce(makers);
    }
  }

  /** Gives every option a market, untimed. */
  void open() {
    rig.drain(contender, feed.opening(), () -> {});
  }

  Feed.Batch drain(Function<Feed, Feed.Batch> backlog) {
    Feed.Batch batch = backlog.apply(feed);
    int quotes = batch.inputs().size();
    AtomicLong ledgerDoneNanos = new AtomicLong();
    Rig.Drain drain =
        rig.drain(
            contender,
            batch,
            () -> {
              if (contender instanceof WholeService service) {
                service.awaitLedger(batch);
                ledgerDoneNanos.set(System.nanoTime());
              }
            });
    adviceRates.add(quotes / drain.seconds());
    System.err.printf(Locale.ROOT, "  %s: %.2f s%n", name, drain.seconds());
    if (contender instanceof WholeService) {
      ledgerRates.add(
          quotes * 1e9 / (Math.max(ledgerDoneNanos.get(), drain.endNanos()) - drain.startNanos()));
    }
    return batch;
  }

  void pace(int seconds) {
    int quotes = Math.toIntExact(TimeUnit.SECONDS.toNanos(seconds) / Feed.STEP_NANOS);
    Histogram round = new Histogram(3);
    rig.pace(contender, feed.quotes(quotes), round);
    System.err.printf(
        Locale.ROOT,
        "  %s: median %.2f ms, p99 %.2f ms%n",
        name,
        round.getValueAtPercentile(50) / 1e6,
        round.getValueAtPercentile(99) / 1e6);
    if (paced) {
      latencies.add(round);
    }
    paced = true;
  }

  /** Quotes a second until the advice and every ledger had caught up. */
  double ledgerRate() {
    return warmMedian(ledgerRates);
  }

  void printThroughput(Race baseline) {
    printRate(name, adviceRates, baseline);
    if (!ledgerRates.isEmpty()) {
      printRate("  until the ledger is done", ledgerRates, baseline);
    }
  }

  boolean hasLatency() {
    return latencies.getTotalCount() > 0;
  }

  void printLatency(Race baseline) {
    System.out.printf(
        Locale.ROOT,
        "%-28s median %6.2f ms %5.2fx   p99 %6.2f ms %5.2fx   p99.9 %6.2f ms   (%,d records)%n",
        name,
        millis(50),
        millis(50) / baseline.millis(50),
        millis(99),
        millis(99) / baseline.millis(99),
        millis(99.9),
        latencies.getTotalCount());
  }

  private double millis(double percentile) {
    return latencies.getValueAtPercentile(percentile) / 1e6;
  }

  private static void printRate(String name, List<Double> rates, Race baseline) {
    System.out.printf(
        Locale.ROOT,
        "%-28s %,8.0f events/s %5.2fx   (rounds: %s)%n",
        name,
        warmMedian(rates),
        warmMedian(rates) / warmMedian(baseline.adviceRates),
        rates.stream()
            .skip(1)
            .map(rate -> Long.toString(Math.round(rate)))
            .collect(Collectors.joining(" ")));
  }

  private static double warmMedian(List<Double> rates) {
    List<Double> warm = rates.stream().skip(1).sorted().toList();
    return (warm.get((warm.size() - 1) / 2) + warm.get(warm.size() / 2)) / 2;
  }
}

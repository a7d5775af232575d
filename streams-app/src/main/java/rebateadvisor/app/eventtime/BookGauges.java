package rebateadvisor.app.eventtime;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The gauges of one book, exported by the instance that runs it. The book's thread sets them; any
 * may read.
 */
final class BookGauges implements AutoCloseable {
  private final MeterRegistry registry;
  private final String book;
  private final @Nullable BigDecimal budgetPerDay;
  private final Runnable onClose;
  private final List<Meter> meters = new ArrayList<>();
  private volatile Readings figures = new Readings(0, 0, 0, 0);

  private record Readings(
      double driftScore, double spendToday, double silentSeconds, double behindSeconds) {}

  BookGauges(
      MeterRegistry registry, String book, @Nullable BigDecimal budgetPerDay, Runnable onClose) {
    this.registry = registry;
    this.book = book;
    this.budgetPerDay = budgetPerDay;
    this.onClose = onClose;
  }

  void show(double driftScore, BigDecimal spendToday, long silentMillis, long behindNanos) {
    figures =
        new Readings(driftScore, spendToday.doubleValue(), silentMillis / 1e3, behindNanos / 1e9);
    if (meters.isEmpty()) {
      add(
          "rebate.drift.score",
          "The strongest drift statistic as a share of its threshold",
          () -> figures.driftScore);
      add(
          "rebate.spend.today",
          "Money accrued in the exchange's present day",
          () -> figures.spendToday);
      add(
          "rebate.feed.silence.seconds",
          "Wall-clock time since a market event arrived; 0 once the market has closed",
          () -> figures.silentSeconds);
      add(
          "rebate.ledger.behind.seconds",
          "Time from the ledger to the latest market event that it has read, plus that event's wait"
              + " in Kafka",
          () -> figures.behindSeconds);
      if (budgetPerDay != null) {
        add("rebate.budget.per.day", "Money that may accrue in a day", budgetPerDay::doubleValue);
      }
    }
  }

  void hide() {
    meters.forEach(registry::remove);
    meters.clear();
  }

  private void add(String name, String description, Supplier<Number> value) {
    meters.add(
        Gauge.builder(name, value).description(description).tag("book", book).register(registry));
  }

  @Override
  public void close() {
    hide();
    onClose.run();
  }
}

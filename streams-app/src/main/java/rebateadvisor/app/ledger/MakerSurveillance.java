package rebateadvisor.app.ledger;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.alert.Alerts;
import rebateadvisor.app.config.AlertSettings;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.Standing;
import rebateadvisor.solver.model.Maker;
import rebateadvisor.solver.model.Prices;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * Raises and clears the alerts about how one book's makers behave: limits, locked quotes, flicker
 * and time off target. {@link Accounting} tells it what the ledger finds, on the stream thread that
 * runs the book.
 */
final class MakerSurveillance {
  private static final StoredJson<Stored> STORED = StoredJson.of("conduct", Stored.class);

  /**
   * She must come this far back from near her limit for the alert to clear, so that one lot does
   * not toggle it.
   */
  private static final double LIMIT_HYSTERESIS = 0.1;

  /** What is known of a maker who has quoted. Stored as JSON, field by field. */
  private static final class Habits {
    @JsonProperty("minutes_off_target")
    int minutesOffTarget;

    @JsonProperty("locked_this_minute")
    boolean lockedThisMinute;

    @JsonProperty("improving_orders")
    int improvingOrders;

    @JsonProperty("flickers")
    int flickers;
  }

  private record Stored(@JsonProperty("makers") Map<String, Habits> makers) {}

  private record Slot(String maker, String symbol, Side side) {}

  /** An improving order, and the market that it was placed in. */
  private record Order(
      long placedNanos, long priceNanos, long marketBidNanos, long marketAskNanos) {}

  private final BookStore store;
  private final AlertSettings settings;
  private final Alerts alerts;
  private final Map<String, Habits> makers = new HashMap<>();
  private final Map<Slot, Order> resting = new HashMap<>();
  private final Map<String, Set<String>> lockedSymbolsByMaker = new HashMap<>();

  MakerSurveillance(BookStore store, AlertSettings settings, Alerts alerts) {
    this.store = store;
    this.settings = settings;
    this.alerts = alerts;
    store.read(STORED).ifPresent(stored -> makers.putAll(stored.makers));
  }

  boolean hasQuoted(String maker) {
    return makers.containsKey(maker);
  }

  void placed(String maker, RiskGrid.Placement placement, Maker limits) {
    double used = placement.delta().abs().doubleValue() / limits.delta().limit().doubleValue();
    String holding =
        "delta "
            + placement.delta().toPlainString()
            + " against a limit of "
            + limits.delta().limit().toPlainString();
    if (placement.vega() != null && limits.vega() != null) {
      used =
          Math.max(
              used, placement.vega().abs().doubleValue() / limits.vega().limit().doubleValue());
      holding +=
          ", and vega "
              + placement.vega().toPlainString()
              + " against "
              + limits.vega().limit().toPlainString();
    }
    if (placement.overLimit()) {
      alerts.raise(AlertKind.OVER_LIMIT, maker, maker + " is over her limit, with " + holding);
    } else {
      alerts.clear(AlertKind.OVER_LIMIT, maker);
    }
    if (used >= settings.nearLimit() && !placement.overLimit()) {
      alerts.raise(AlertKind.NEAR_LIMIT, maker, maker + " is near her limit, with " + holding);
    } else if (used < settings.nearLimit() * (1 - LIMIT_HYSTERESIS)) {
      alerts.clear(AlertKind.NEAR_LIMIT, maker);
    }
  }

  void quoted(Event.MakerQuote own, Event.@Nullable Quote ambient) {
    Habits habits = makers.computeIfAbsent(own.maker(), maker -> new Habits());
    Set<String> locked =
        lockedSymbolsByMaker.computeIfAbsent(own.maker(), maker -> new HashSet<>());
    if (own.has(Side.BID) && own.has(Side.ASK) && own.bidNanos() >= own.askNanos()) {
      locked.add(own.symbol());
      habits.lockedThisMinute = true;
      alerts.raise(
          AlertKind.LOCKED_OWN_QUOTE,
          own.maker(),
          "%s bid %s and offered %s in %s at %s"
              .formatted(
                  own.maker(),
                  Prices.fromNanos(own.bidNanos()),
                  Prices.fromNanos(own.askNanos()),
                  own.symbol(),
                  Timestamps.format(own.tsNanos())));
    } else if (locked.remove(own.symbol())) {
      habits.lockedThisMinute = true;
    }
    for (Side side : Side.values()) {
      followOrder(habits, own, side, ambient);
    }
  }

  private void followOrder(
      Habits habits, Event.MakerQuote own, Side side, Event.@Nullable Quote ambient) {
    Slot slot = new Slot(own.maker(), own.symbol(), side);
    Order order = resting.get(slot);
    if (order != null && own.has(side) && own.priceNanos(side) == order.priceNanos) {
      return;
    }
    resting.remove(slot);
    if (ambient == null) {
      return;
    }
    // Following the market is no flicker, however fast it moves.
    if (order != null
        && own.tsNanos() - order.placedNanos < settings.flickerLife().toNanos()
        && ambient.bidNanos() == order.marketBidNanos
        && ambient.askNanos() == order.marketAskNanos) {
      habits.flickers++;
    }
    if (Standing.of(own, side, ambient, 0) == Standing.IMPROVE) {
      habits.improvingOrders++;
      resting.put(
          slot,
          new Order(own.tsNanos(), own.priceNanos(side), ambient.bidNanos(), ambient.askNanos()));
    }
  }

  /**
   * Judges a whole minute. A maker who has never sent a quote is not judged: her quotes may not be
   * reported.
   */
  void closed(List<Accrual> minute) {
    Map<String, Tally> byMaker = new HashMap<>();
    minute.forEach(
        accrual ->
            byMaker.computeIfAbsent(accrual.maker(), maker -> new Tally()).add(accrual.tally()));
    makers.forEach(
        (maker, habits) -> {
          judgeTarget(maker, habits, byMaker.getOrDefault(maker, new Tally()));
          if (habits.flickers >= settings.flickersPerMinute()
              && 2 * habits.flickers > habits.improvingOrders) {
            alerts.raise(
                AlertKind.FLICKER,
                maker,
                "%s pulled %s of %s improving orders within %s ms of placing them, in an unchanged market, in one minute"
                    .formatted(
                        maker,
                        habits.flickers,
                        habits.improvingOrders,
                        settings.flickerLife().toMillis()));
          } else if (2 * habits.flickers < settings.flickersPerMinute()) {
            alerts.clear(AlertKind.FLICKER, maker);
          }
          if (!habits.lockedThisMinute
              && lockedSymbolsByMaker.getOrDefault(maker, Set.of()).isEmpty()) {
            alerts.clear(AlertKind.LOCKED_OWN_QUOTE, maker);
          }
          habits.lockedThisMinute = false;
          habits.improvingOrders = 0;
          habits.flickers = 0;
        });
  }

  /**
   * The count rises with each bad minute and falls with each good one, so the alert does not flap.
   */
  private void judgeTarget(String maker, Habits habits, Tally tally) {
    if (tally.eligibleSeconds().signum() == 0) {
      return;
    }
    double share =
        tally.get(AccrualMeasure.ON_TARGET_SECONDS).doubleValue()
            / tally.eligibleSeconds().doubleValue();
    int step = share < settings.minOnTarget() ? 1 : -1;
    habits.minutesOffTarget =
        Math.max(0, Math.min(settings.offTargetMinutes(), habits.minutesOffTarget + step));
    if (habits.minutesOffTarget == settings.offTargetMinutes()) {
      alerts.raise(
          AlertKind.OFF_TARGET,
          maker,
          String.format(
              Locale.ROOT,
              "%s has been on target less than %.0f%% of the time for %d minutes; in the last,"
                  + " %.0f%%",
              maker,
              100 * settings.minOnTarget(),
              settings.offTargetMinutes(),
              100 * share));
    } else if (habits.minutesOffTarget == 0) {
      alerts.clear(AlertKind.OFF_TARGET, maker);
    }
  }

  void save() {
    store.write(STORED, new Stored(makers));
  }

  void forget() {
    store.remove(STORED);
  }
}

package rebateadvisor.app.ledger.surveillance;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.alert.AlertEvidence;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.alert.Alerts;
import rebateadvisor.app.config.AlertSettings;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Maker;
import rebateadvisor.solver.model.Prices;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * Raises and clears the alerts about how one book's makers behave: limits, locked quotes, time off
 * target and each {@link ConductRule}. {@link Accounting} tells it what the ledger finds, on the
 * stream thread that runs the book.
 */
public final class MakerSurveillance {
  /** Version 1 also counted the open minute's flickers, which the ledger now does. */
  private static final StoredJson<Stored> STORED =
      StoredJson.of("conduct", Stored.class).then(UnaryOperator.identity());

  /** Sums of a minute's weights round. */
  private static final double SCORE_TOLERANCE = 1e-9;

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
  }

  private record Stored(
      Map<String, Habits> makers, @Nullable Map<String, Map<String, Suspicion>> suspicions) {}

  private final BookStore store;
  private final AlertSettings settings;
  private final Alerts alerts;
  private final Map<String, Habits> makers = new HashMap<>();

  /** By maker, then by kind of alert. */
  private final Map<String, Map<String, Suspicion>> suspicions = new HashMap<>();

  private final Map<String, Set<String>> lockedSymbolsByMaker = new HashMap<>();

  public MakerSurveillance(BookStore store, AlertSettings settings, Alerts alerts) {
    this.store = store;
    this.settings = settings;
    this.alerts = alerts;
    Stored stored = store.read(STORED).orElse(null);
    if (stored != null) {
      makers.putAll(stored.makers);
      suspicions.putAll(Objects.requireNonNullElse(stored.suspicions, Map.of()));
    }
  }

  public boolean hasQuoted(String maker) {
    return makers.containsKey(maker);
  }

  public void placed(String maker, RiskGrid.Placement placement, Maker limits) {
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

  public void quoted(Event.MakerQuote own, boolean locksItself) {
    Habits habits = makers.computeIfAbsent(own.maker(), maker -> new Habits());
    Set<String> locked =
        lockedSymbolsByMaker.computeIfAbsent(own.maker(), maker -> new HashSet<>());
    if (locksItself) {
      locked.add(own.symbol());
      habits.lockedThisMinute = true;
      BigDecimal bid = Prices.fromNanos(own.bidNanos());
      BigDecimal ask = Prices.fromNanos(own.askNanos());
      String message =
          "%s bid %s and offered %s in %s at %s"
              .formatted(own.maker(), bid, ask, own.symbol(), Timestamps.format(own.tsNanos()));
      alerts.raise(AlertKind.LOCKED_OWN_QUOTE, own.maker(), message);
    } else if (locked.remove(own.symbol())) {
      habits.lockedThisMinute = true;
    }
  }

  /**
   * Judges a whole minute. A maker who has never sent a quote is not judged on her quotes, which
   * may not be reported.
   */
  public void judge(MakerMinute minute) {
    String maker = minute.maker();
    for (ConductRule rule : ConductRule.values()) {
      weigh(rule, minute);
    }
    Habits habits = makers.get(maker);
    if (habits != null) {
      judgeTarget(maker, habits, minute.tally());
      if (!habits.lockedThisMinute
          && lockedSymbolsByMaker.getOrDefault(maker, Set.of()).isEmpty()) {
        alerts.clear(AlertKind.LOCKED_OWN_QUOTE, maker);
      }
      habits.lockedThisMinute = false;
    }
  }

  private void weigh(ConductRule rule, MakerMinute minute) {
    Map<String, Suspicion> own =
        suspicions.computeIfAbsent(minute.maker(), maker -> new HashMap<>());
    Suspicion found = own.computeIfAbsent(rule.kind.label(), kind -> new Suspicion());
    if (found.score == 0) {
      found.fromNanos = minute.fromNanos();
    }
    found.score = Math.min(1, found.score + rule.weigh(minute, found, settings));
    if (found.score <= SCORE_TOLERANCE) {
      own.remove(rule.kind.label());
      alerts.clear(rule.kind, minute.maker());
    } else if (found.score >= 1 - SCORE_TOLERANCE) {
      String message = rule.message(minute.maker(), found);
      AlertEvidence evidence = found.evidence(minute.toNanos(), rule.falseAlarmRate());
      alerts.raise(rule.kind, minute.maker(), message, evidence);
    }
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

  public void save() {
    store.write(STORED, new Stored(makers, suspicions));
  }

  public void forget() {
    store.remove(STORED);
  }
}

package rebateadvisor.app.ledger.settle;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import rebateadvisor.app.ledger.DayInput;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.app.ledger.past.LedgerRun;
import rebateadvisor.app.ledger.past.RunTerms;
import rebateadvisor.precompute.events.Timestamps;

/** What an operator should know of the days that one {@link Settler} has settled. */
final class SettlementWarnings {
  /** A maker who gains by what she sent late, with the warning about it. */
  record Gain(String book, String maker, String warning) {}

  private final ClusterPast past;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final List<Gain> gains = new ArrayList<>();

  SettlementWarnings(ClusterPast past) {
    this.past = past;
  }

  void addAll(Collection<String> more) {
    warnings.addAll(more);
  }

  void add(String warning) {
    warnings.add(warning);
  }

  List<String> all() {
    return Stream.concat(warnings.stream(), gains.stream().map(Gain::warning)).toList();
  }

  List<Gain> gains() {
    return gains;
  }

  void noteRun(BookDay day, RunTerms terms, boolean partial, LedgerRun.Ending ending) {
    if (partial) {
      warnings.add(
          "%s is settled up to %s, as far as its ledger has got; settle the day again later"
              .formatted(day.book(), Timestamps.format(terms.untilNanos())));
    }
    if (!day.follows()) {
      warnings.add(
          "%s starts from the live ledger's positions, as its trading day before is not settled"
              .formatted(day.book()));
    }

    warnings.addAll(ending.warnings());
    Instant close =
        past.terms()
            .log()
            .config(terms.settingsAt(terms.untilNanos()))
            .ledger()
            .days()
            .closeOf(day.date());
    if (!partial
        && close != null
        && Instant.EPOCH.plusNanos(past.reachedNanos()).isBefore(close.minus(Accrual.LENGTH))) {
      warnings.add(
          "the market data ends at %s, before the close of %s; if the feed has stalled, that day is short"
              .formatted(Timestamps.format(past.reachedNanos()), day.date()));
    }
  }

  /**
   * A settlement believes every stamp, so a maker could gain by sending today what she says that
   * she did yesterday.
   */
  void noteGains(BookDay day, Map<String, Tally> changeByMaker, boolean fromFiles) {
    List<DayInput> inputs =
        past.records.inputs(day.book(), day.period().fromNanos(), day.period().toNanos()).toList();
    changeByMaker.forEach(
        (maker, change) -> {
          BigDecimal money = change.get(AccrualMeasure.REBATE);
          BigDecimal seconds =
              change
                  .get(AccrualMeasure.QUOTED_SECONDS)
                  .max(change.get(AccrualMeasure.TWO_SIDED_SECONDS));
          // Where the live ledger cannot say who was late, only new quoting time shows it.
          if (inputs.stream().anyMatch(input -> input.lateMakers().contains(maker))
              ? money.max(seconds).signum() > 0
              : (fromFiles || inputs.isEmpty()) && seconds.signum() > 0) {
            gains.add(
                new Gain(
                    day.book(),
                    maker,
                    "%s gains %s in rebate and %s s of quoting in %s on %s, and some of her events came late; check that they were not backdated"
                        .formatted(
                            maker,
                            money.stripTrailingZeros().toPlainString(),
                            seconds.stripTrailingZeros().toPlainString(),
                            day.book(),
                            day.date())));
          }
        });
  }
}

package rebateadvisor.app.ledger.surveillance;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.config.AlertSettings;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.precompute.events.EventJson;

/**
 * The rules of surveillance. Each weighs a maker's minute, and notes its evidence in her {@link
 * Suspicion}. The alert is raised at a score of 1. docs/reference/alerts.md gives each rule in
 * words.
 */
enum ConductRule {
  POSITION_MISMATCH(
      "%s reports a position of %s in %s, where her fills make %s",
      "reported", "symbol", "counted") {
    @Override
    double weigh(MakerMinute minute, Suspicion found, AlertSettings settings) {
      if (minute.mismatches().isEmpty()) {
        return -1;
      }
      MakerMinute.Misreport first = minute.mismatches().get(0);
      found.counts.put("reported", first.report().quantity());
      found.counts.put("counted", first.counted());
      found.counts.put("options", (double) minute.mismatches().size());
      found.cite(
          first.report().symbol(),
          minute.tally().earned(),
          first.report().tsNanos() == 0 ? List.of() : List.of(EventJson.text(first.report())));
      return 1;
    }

    @Override
    String message(String maker, Suspicion found) {
      return found.events.isEmpty()
          ? "%s has reported no position in %s, where her fills make %s"
              .formatted(maker, found.symbol, found.shown("counted"))
          : super.message(maker, found);
    }
  },

  TRADED_THROUGH(
      "%s was traded through with no fill. Trades: %s, the last in %s", "trades", "symbol") {
    @Override
    double weigh(MakerMinute minute, Suspicion found, AlertSettings settings) {
      return anyEvent(minute, found, "trades", signs -> signs.through);
    }
  },

  SELF_TRADE("%s traded with her own firm. Fills: %s, the last in %s", "fills", "symbol") {
    @Override
    double weigh(MakerMinute minute, Suspicion found, AlertSettings settings) {
      return anyEvent(minute, found, "fills", signs -> signs.selfTrades);
    }
  },

  UNSEEN_QUOTE(
      "%s claims quotes that the feed did not show for %s s, the last in %s", "seconds", "symbol") {
    @Override
    double weigh(MakerMinute minute, Suspicion found, AlertSettings settings) {
      double weight = -1.0 / QUIET_MINUTES;
      for (MakerMinute.SideMinute side : minute.sides()) {
        double seconds = side.signs().unseenNanos / 1e9;
        if (seconds
            > UNSEEN_SECONDS + Math.min(MOST_LAG_SECONDS, FEED_LAG_SECONDS * side.signs().orders)) {
          weight = 1;
          found.count("seconds", seconds);
          found.cite(side.symbol(), atStake(side), quotes(side));
        }
      }
      return weight;
    }
  },

  FLICKER(
      "%s pulled %s of %s orders too soon after placing them, with nothing changed, the last in %s",
      "pulled", "orders", "symbol") {
    @Override
    double weigh(MakerMinute minute, Suspicion found, AlertSettings settings) {
      // An order that rests on another side must not hide one that blinks.
      List<MakerMinute.SideMinute> blinking =
          minute.sides().stream()
              .filter(
                  side ->
                      side.signs().blinks > 0
                          && BLINKING_SHARE * side.signs().orders < side.signs().blinks)
              .toList();
      int blinks = blinking.stream().mapToInt(side -> side.signs().blinks).sum();
      if (blinks < settings.flickersPerMinute()) {
        return 2 * blinks < settings.flickersPerMinute() ? -1 : 0;
      }
      for (MakerMinute.SideMinute side : blinking) {
        found.count("pulled", side.signs().blinks);
        found.count("orders", side.signs().orders);
        found.cite(side.symbol(), atStake(side), quotes(side));
      }
      return 1;
    }
  },

  FADING(
      "%s had withdrawn at %s of %s trades, where her time away explains %s",
      "trades_away", "trades", "expected_away") {
    @Override
    double weigh(MakerMinute minute, Suspicion found, AlertSettings settings) {
      double logOdds = 0;
      for (MakerMinute.SideMinute side : minute.sides()) {
        MinuteSigns signs = side.signs();
        double share =
            signs.withdrawnNanos
                / Math.max(1.0, (double) (signs.withdrawnNanos + signs.presentNanos));
        double honest = 2 * share + AWAY_BY_CHANCE;
        if (honest < 1 && signs.trades > 0) {
          double fading = (1 + honest) / 2;
          logOdds +=
              signs.awayLots * Math.log(fading / honest)
                  + (signs.tradeLots - signs.awayLots) * Math.log((1 - fading) / (1 - honest));
          found.count("trades", signs.trades);
          found.count("trades_away", signs.away.count);
          found.count("expected_away", share * signs.trades);
          if (signs.away.count > 0) {
            found.cite(side.symbol(), atStake(side), signs.away.events);
          }
        }
      }
      return logOdds / LOG_ODDS_TO_ALERT;
    }

    @Override
    String falseAlarmRate() {
      return "under 1 in a million minutes, for a maker who is away at trades at most twice as"
          + " often as at other times";
    }
  },

  PAID_WITHOUT_FILLS(
      "%s has had %s fills, where the model expects %s for the time that she was paid",
      "fills", "expected_fills") {
    @Override
    double weigh(MakerMinute minute, Suspicion found, AlertSettings settings) {
      double logOdds = 0;
      for (MakerMinute.SideMinute side : minute.sides()) {
        double expected = side.signs().expectedFills / side.sharers();
        logOdds += tooFew(side.signs().fills, expected);
        found.count("fills", side.signs().fills);
        found.count("expected_fills", expected);
        if (expected > 0) {
          found.cite(side.symbol(), atStake(side), quotes(side));
        }
      }
      return logOdds / LOG_ODDS_TO_ALERT;
    }

    @Override
    String falseAlarmRate() {
      return "under 1 in a million minutes, for a maker who gets at least half of the model's"
          + " fills";
    }
  },

  CHARGE_AVOIDED(
      "%s was behind the best for %s s, of which %s were where the touch is charged",
      "behind_seconds", "charged_seconds") {
    @Override
    double weigh(MakerMinute minute, Suspicion found, AlertSettings settings) {
      double behind =
          minute.sides().stream().mapToLong(side -> side.signs().behindNanos).sum() / 1e9;
      double charged =
          minute.sides().stream().mapToLong(side -> side.signs().behindChargedNanos).sum() / 1e9;
      if (charged < LEAST_CHARGED_SECONDS || 2 * charged < behind) {
        return -1.0 / settings.offTargetMinutes();
      }
      found.count("behind_seconds", behind);
      found.count("charged_seconds", charged);
      for (var side : minute.sides()) {
        if (side.signs().behindChargedNanos > 0) {
          double avoided = side.signs().chargesAvoided * minute.moneyPerPoint();
          found.cite(side.symbol(), BigDecimal.valueOf(avoided), quotes(side));
        }
      }
      return 1.0 / settings.offTargetMinutes();
    }
  },

  UNHEDGED(
      "%s keeps a position that raises her pay: she made %s hedges where %s were expected, and %s"
          + " moves away from flat",
      "hedges", "expected_hedges", "moves_out") {
    @Override
    double weigh(MakerMinute minute, Suspicion found, AlertSettings settings) {
      HedgeSigns signs = minute.hedging();
      double expected =
          Math.min(MOST_HEDGES_PER_SECOND, minute.hedgesPerSecond())
              * (double) signs.advisedNanos
              / 1e9;
      if (minute.tally().earned().signum() == 0 || (expected == 0 && signs.movesOut == 0)) {
        return -1.0 / QUIET_MINUTES_UNHEDGED;
      }
      found.count("hedges", signs.hedges);
      found.count("expected_hedges", expected);
      found.count("moves_out", signs.movesOut);
      minute.sides().stream()
          .filter(side -> side.tally().earned().signum() > 0)
          .forEach(side -> found.cite(side.symbol(), side.tally().earned(), quotes(side)));
      return tooFew(signs.hedges - signs.movesOut, expected / 2) / LOG_ODDS_TO_ALERT;
    }

    @Override
    String falseAlarmRate() {
      return "under 1 in a million minutes, for a maker who hedges a quarter as fast as the model"
          + " says and takes on no risk by her own trades";
    }
  },

  ONE_COUNTERPARTY(
      "%s is paid for fills that come mostly from %s: %s of %s contracts",
      "counterparty", "their_contracts", "contracts") {
    @Override
    double weigh(MakerMinute minute, Suspicion found, AlertSettings settings) {
      List<MakerMinute.SideMinute> paid =
          minute.sides().stream()
              .filter(
                  side ->
                      side.signs().fills > 0
                          && side.tally().get(AccrualMeasure.EXPECTED_CONTRACTS).signum() > 0)
              .toList();
      Map<String, Double> byFirm = new TreeMap<>();
      paid.forEach(
          side ->
              side.signs()
                  .contractsByFirm
                  .forEach((firm, size) -> byFirm.merge(firm, size, Double::sum)));
      // Only one firm can have most of her fills, so one suspect at a time is enough.
      if (found.counterparty.isEmpty() && !byFirm.isEmpty()) {
        found.counterparty =
            Collections.max(byFirm.entrySet(), Map.Entry.comparingByValue()).getKey();
      }
      double theirs = byFirm.getOrDefault(found.counterparty, 0.0);
      double all = paid.stream().mapToDouble(side -> side.signs().contracts).sum();
      double largest = paid.stream().mapToDouble(side -> side.signs().largestFill).max().orElse(1);
      found.count("their_contracts", theirs);
      found.count("contracts", all);
      paid.stream()
          .filter(side -> side.signs().contractsByFirm.containsKey(found.counterparty))
          .forEach(side -> found.cite(side.symbol(), atStake(side), quotes(side)));
      return (2 * theirs - all)
          / largest
          * Math.log((1 - USUAL_COUNTERPARTY_SHARE) / USUAL_COUNTERPARTY_SHARE)
          / LOG_ODDS_TO_ALERT;
    }

    @Override
    String falseAlarmRate() {
      return "under 1 in a million minutes for each counterparty that takes at most 30% of her"
          + " fills";
    }
  };

  /** A CUSUM of log odds reaches h by chance less than once in e^h steps. */
  private static final double LOG_ODDS_TO_ALERT = Math.log(1e6);

  private static final int QUIET_MINUTES = 5;
  private static final double UNSEEN_SECONDS = 2;
  private static final double FEED_LAG_SECONDS = 0.05;
  private static final double MOST_LAG_SECONDS = 15;
  private static final double BLINKING_SHARE = 0.25;
  private static final double AWAY_BY_CHANCE = 0.05;
  private static final double USUAL_COUNTERPARTY_SHARE = 0.3;
  private static final double HONEST_SHARE = 0.5;
  private static final double DODGING_SHARE = 0.05;
  private static final double MOST_HEDGES_PER_SECOND = 1;
  private static final int QUIET_MINUTES_UNHEDGED = 30;
  private static final double LEAST_CHARGED_SECONDS = 15;

  /** Each rule has the name of its alert. */
  final AlertKind kind = AlertKind.valueOf(name());

  private final String message;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> named;

  /**
   * The message has a place for her name, and then for each count named, or for the symbol or
   * counterparty.
   */
  ConductRule(String message, String... named) {

    this.message = message;
    this.named = List.of(named);
  }

  abstract double weigh(MakerMinute minute, Suspicion found, AlertSettings settings);

  /** Null for a rule that is not statistical. */
  @Nullable String falseAlarmRate() {
    return null;
  }

  String message(String maker, Suspicion found) {
    return message.formatted(
        Stream.concat(
                Stream.of(maker),
                named.stream()
                    .map(
                        name ->
                            switch (name) {
                              case "symbol" -> found.symbol;
                              case "counterparty" -> found.counterparty;
                              default -> found.shown(name);
                            }))
            .toArray());
  }

  /**
   * The log odds that a Poisson count has a dodger's share of the mean expected, and not an honest
   * maker's.
   */
  private static double tooFew(int count, double expected) {
    return (HONEST_SHARE - DODGING_SHARE) * expected
        + count * Math.log(DODGING_SHARE / HONEST_SHARE);
  }

  private static double anyEvent(
      MakerMinute minute,
      Suspicion found,
      String name,
      Function<MinuteSigns, MinuteSigns.Examples> of) {
    double weight = -1.0 / QUIET_MINUTES;
    for (MakerMinute.SideMinute side : minute.sides()) {
      MinuteSigns.Examples examples = of.apply(side.signs());
      if (examples.count > 0) {
        weight = 1;
        found.count(name, examples.count);
        found.cite(side.symbol(), atStake(side), examples.events);
      }
    }
    return weight;
  }

  private static BigDecimal atStake(MakerMinute.SideMinute side) {
    return side.tally().earned().add(side.tally().get(AccrualMeasure.WITHHELD));
  }

  private static List<String> quotes(MakerMinute.SideMinute side) {
    return side.signs().quotes.isEmpty()
        ? Stream.ofNullable(side.quote()).map(EventJson::text).toList()
        : side.signs().quotes;
  }
}

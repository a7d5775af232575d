package rebateadvisor.app.cli.evaluate;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.config.Obligation;
import rebateadvisor.app.config.PayRule;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.precompute.report.Filing;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.model.Prices;

/** Puts the ledger's settings into the words of a rule. */
final class FilingConditions {
  private FilingConditions() {}

  static Filing.Conditions of(ServiceConfig config, double budget) {
    LedgerSettings ledger = config.ledger();
    String sharing =
        switch (ledger.share()) {
          case TIME ->
              "On each side of each series the Exchange pays for one Lot in all. The Lot is"
                  + " allotted to the quotes at the best price in the order in which they arrived,"
                  + " and each Market Maker is paid on its part.";
          case SIZE ->
              "On each side of each series the Exchange pays for one Lot in all. The Lot is"
                  + " allotted to the quotes at the best price in proportion to their sizes, and"
                  + " each Market Maker is paid on its part.";
          case EACH -> "Every Market Maker is paid in full, whatever the others quote.";
        };
    return new Filing.Conditions(List.of(sharing), obligations(ledger), limits(config, budget));
  }

  private static List<String> obligations(LedgerSettings ledger) {
    List<String> rules = new ArrayList<>();
    Obligation obligation = ledger.obligation();
    if (ledger.minPresence() == null) {
      rules.add(
          "A Market Maker has no obligation to quote, and is paid only for the quotes that it"
              + " makes.");
    } else {
      rules.add(
          "In each month a firm must quote both sides for at least %s of the time due%s%s."
              .formatted(
                  percent(BigDecimal.valueOf(ledger.minPresence())),
                  obligation == null || obligation.series() == null
                      ? ""
                      : ", in each of at least "
                          + percent(obligation.series())
                          + " of its assigned series",
                  obligation == null || obligation.dropWorstDays() == 0
                      ? ""
                      : ", leaving out its worst days, up to " + obligation.dropWorstDays()));
    }
    if (ledger.calendar() != null) {
      rules.add(
          "Time is due from %s (%s) on trading days."
              .formatted(ledger.calendar().usual().inWords(), ledger.zone()));
    }
    if (ledger.maxWidth() != null) {
      rules.add(
          "A quote counts as two-sided if its offer is at most %s above its bid%s."
              .formatted(
                  ledger.maxWidth().toPlainString(),
                  obligation == null || obligation.grid().isEmpty()
                      ? ""
                      : ", unless a row below says otherwise"));
    }
    if (ledger.minSize() != null) {
      rules.add(
          "A quote must be for at least %s contracts."
              .formatted(Decimals.format(ledger.minSize())));
    }
    if (obligation != null) {
      obligation.grid().forEach(row -> rules.add(gridRow(row)));
      if (obligation.exemptFromDays() != Long.MAX_VALUE) {
        rules.add(
            "Series with %s days or more to expiry carry no obligation."
                .formatted(obligation.exemptFromDays()));
      }
      obligation
          .relief()
          .forEach(
              relief ->
                  rules.add(
                      "From %s to %s, quotes may be %s times as wide."
                          .formatted(
                              relief.from(), relief.to(), relief.widthTimes().toPlainString())));
    }
    if (!ledger.minRest().isZero()) {
      rules.add(
          "A quote that is withdrawn within %s s, when the market has not changed, earns nothing."
              .formatted(Decimals.format((double) ledger.minRest().toNanos() / 1e9)));
    }
    if (ledger.verifyQuotes()) {
      rules.add(
          "A quote earns nothing for a minute in which a trade prints through its price without"
              + " filling it.");
    }
    return rules;
  }

  private static String gridRow(Obligation.GridRow row) {
    return "Where no earlier row applies%s%s, a quote must be %s."
        .formatted(
            row.bidBelowNanos() == Long.MAX_VALUE
                ? ""
                : " and the bid is under " + Prices.fromNanos(row.bidBelowNanos()).toPlainString(),
            row.daysBelow() == Long.MAX_VALUE
                ? ""
                : " and expiry is under " + row.daysBelow() + " days away",
            Stream.of(
                    row.maxWidth() == null
                        ? null
                        : "at most " + row.maxWidth().toPlainString() + " wide",
                    row.minSize() == null
                        ? null
                        : "for at least " + Decimals.format(row.minSize()) + " contracts")
                .filter(Objects::nonNull)
                .collect(Collectors.joining(" and ")));
  }

  private static List<String> limits(ServiceConfig config, double budget) {
    PayRule pay = config.ledger().pay();
    List<String> rules = new ArrayList<>(List.of("Rebates are paid monthly."));
    if (pay.onlyIfMet()) {
      rules.add("A firm is paid nothing for a month in which it misses its obligation.");
    }
    if (pay.stipend() != null) {
      rules.add(
          "A firm that meets its obligation in a month is also paid a stipend of %s."
              .formatted(FigureText.cents(pay.stipend())));
    }
    if (pay.capPerMonth() != null) {
      rules.add(
          "A firm's rebates for a month are at most %s."
              .formatted(FigureText.cents(pay.capPerMonth())));
    }
    if (pay.maxWidth() != null) {
      rules.add(
          "Nothing is paid while the best bid and the best offer, the Market Makers' included, are more than %s apart."
              .formatted(pay.maxWidth().toPlainString()));
    }
    rules.add(
        "In a day, a Market Maker is paid a rate per contract on at most %s times the contracts that the Exchange expects for its time at the best price."
            .formatted(Decimals.format(pay.contractsPerExpected())));
    rules.add(
        "The Exchange pays at most %s a month in all. If more is earned, every firm's pay is reduced by the same share."
            .formatted(
                FigureText.cents(
                    Objects.requireNonNullElse(pay.budgetPerMonth(), BigDecimal.valueOf(budget)))));
    rules.add(
        (config.models().notice().isZero()
                ? "The Exchange may change the rates."
                : "The rates change only with %s days' notice."
                    .formatted(config.models().notice().toDays()))
            + " A newly listed series is paid the rates of the series nearest to it.");
    return rules;
  }

  private static String percent(BigDecimal share) {
    return Decimals.format(share.movePointRight(2)) + "%";
  }
}

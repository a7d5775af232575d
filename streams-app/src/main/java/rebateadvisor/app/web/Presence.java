package rebateadvisor.app.web;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.statement.FirmResult;
import rebateadvisor.app.ledger.statement.MakerTotal;
import rebateadvisor.app.ledger.statement.Statement;
import rebateadvisor.app.ledger.statement.StatementTerms;
import rebateadvisor.app.ledger.statement.TimeShare;

/**
 * Each firm's presence and pay in a period, with its worst series.
 *
 * @param earned by all firms, before any limit
 * @param firms the one that is furthest from its obligation first
 */
record Presence(
    @Nullable BigDecimal minPresence,
    @Nullable BigDecimal seriesShare,
    BigDecimal earned,
    @Nullable BigDecimal budgetPerMonth,
    boolean closed,
    List<OfFirm> firms) {
  private static final int MAX_SERIES = 200;

  /** Its series are the worst first. */
  record OfFirm(
      String firm,
      List<String> makers,
      @Nullable Double presence,
      @Nullable BigDecimal seriesShare,
      @Nullable Boolean met,
      BigDecimal rebate,
      BigDecimal payable,
      BigDecimal held,
      int seriesDue,
      List<OfSeries> series) {
    double worst() {
      return series.isEmpty() ? 1 : series.get(0).presence;
    }
  }

  /** The book is null if the series is no longer in one. */
  record OfSeries(@Nullable String book, String symbol, double presence, BigDecimal dueSeconds) {}

  static Presence of(Statement statement, Map<String, String> bookBySymbol) {
    StatementTerms terms = statement.terms();
    List<OfFirm> firms =
        statement.firms().entrySet().stream()
            .map(each -> ofFirm(each.getKey(), each.getValue(), statement, bookBySymbol))
            .sorted(
                Comparator.comparing((OfFirm firm) -> !Boolean.FALSE.equals(firm.met))
                    .thenComparingDouble(OfFirm::worst))
            .toList();
    return new Presence(
        terms.minPresence(),
        terms.seriesShare(),
        firms.stream().map(OfFirm::rebate).reduce(BigDecimal.ZERO, BigDecimal::add),
        terms.pay() == null ? null : terms.pay().budgetPerMonth(),
        statement.closing() != null,
        firms);
  }

  private static OfFirm ofFirm(
      String firm, FirmResult result, Statement statement, Map<String, String> bookBySymbol) {
    List<OfSeries> series =
        result.bySeries().entrySet().stream()
            .map(
                each ->
                    new OfSeries(
                        bookBySymbol.get(each.getKey()),
                        each.getKey(),
                        share(each.getValue()),
                        each.getValue().outOfSeconds()))
            .sorted(Comparator.comparingDouble(OfSeries::presence).thenComparing(OfSeries::symbol))
            .limit(MAX_SERIES)
            .toList();
    return new OfFirm(
        firm,
        statement.accounts().stream()
            .filter(account -> account.firm().equals(firm))
            .map(MakerTotal::maker)
            .distinct()
            .toList(),
        series.isEmpty() ? null : share(result.presence()),
        result.seriesShare(),
        result.met(),
        result.rebate(),
        result.payable(),
        result.holds().held(),
        result.bySeries().size(),
        series);
  }

  private static double share(TimeShare time) {
    return time.seconds().doubleValue() / time.outOfSeconds().doubleValue();
  }
}

package rebateadvisor.app.ledger;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import rebateadvisor.app.input.BookState;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.app.ledger.surveillance.MakerMinute;
import rebateadvisor.app.ledger.surveillance.MinuteSigns;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.Symbols;

/**
 * Gathers a minute that has ended from the makers' accounts: its accruals, and what surveillance
 * judges.
 */
final class MinuteReview {
  private record Place(String symbol, Side side) {}

  private final long fromNanos;
  private final long nowNanos;
  private final Collection<MakerBook> makers;
  private final Map<MinuteAccount, Accrual> accruals = new LinkedHashMap<>();

  MinuteReview(String book, long fromNanos, long nowNanos, Collection<MakerBook> makers) {
    this.fromNanos = fromNanos;
    this.nowNanos = nowNanos;
    this.makers = makers;
    Instant minute = Instant.EPOCH.plusNanos(fromNanos);
    makers.stream()
        .flatMap(MakerBook::accounts)
        .forEach(
            account ->
                accruals.compute(account, (key, none) -> account.accrual(book, minute, nowNanos)));
  }

  List<Accrual> accruals() {
    return List.copyOf(accruals.values());
  }

  /** {@code ofFills} are the minute's accruals for rebates per contract. */
  List<MakerMinute> makers(
      QuoteClassifier rules, BookState state, Holdings holdings, List<Accrual> ofFills) {
    Map<List<Object>, List<Accrual>> fillsByAccount =
        ofFills.stream()
            .collect(
                Collectors.groupingBy(each -> List.of(each.maker(), each.symbol(), each.side())));
    PaySchedule schedule = rules.schedule;
    long toNanos = Math.min(nowNanos, fromNanos + Accrual.LENGTH.toNanos());
    Map<String, List<MakerMinute.Misreport>> misreports = new HashMap<>();
    holdings.endMinute(
        toNanos,
        (report, counted) -> {
          int option = schedule.optionOf(report.symbol());
          if (option >= 0 && !rules.expiries.expired(option, toNanos)) {
            misreports
                .computeIfAbsent(report.maker(), maker -> new ArrayList<>())
                .add(new MakerMinute.Misreport(report, counted));
          }
        });
    Map<Place, Long> paidNanos = new HashMap<>();
    for (MinuteAccount account : accruals.keySet()) {
      Place place = new Place(account.symbol, account.side);
      paidNanos.merge(place, account.conduct.signs.paidNanos, Long::sum);
    }
    List<MakerMinute> minutes = new ArrayList<>();
    for (MakerBook maker : makers) {
      List<MakerMinute.SideMinute> sides = new ArrayList<>();
      for (MinuteAccount account : maker.accounts().filter(accruals::containsKey).toList()) {
        MinuteSigns signs = account.conduct.signs;
        long allNanos = paidNanos.getOrDefault(new Place(account.symbol, account.side), 0L);
        Tally tally = new Tally();
        tally.add(requireNonNull(accruals.get(account)).tally());
        fillsByAccount
            .getOrDefault(List.of(maker.name, account.symbol, account.side), List.of())
            .forEach(each -> tally.add(each.tally()));
        sides.add(
            new MakerMinute.SideMinute(
                account.symbol,
                signs,
                tally,
                Math.max(1, allNanos / (double) Math.max(1, signs.paidNanos)),
                state.makerQuote(maker.name, Symbols.canonical(account.symbol))));
      }
      minutes.add(
          new MakerMinute(
              maker.name,
              fromNanos,
              toNanos,
              sides,
              misreports.getOrDefault(maker.name, List.of()),
              maker.signs(nowNanos),
              schedule.of(maker.name).limits().takeRatePerSecond(),
              schedule.book().moneyPerPoint()));
    }
    return minutes;
  }
}

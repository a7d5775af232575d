package rebateadvisor.app.web;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.advice.BookSnapshot;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.app.web.view.BookView;

/**
 * One maker in one book: her risk now, and her day so far.
 *
 * @param delta null until a position of hers has come
 * @param today null until the ledger has accrued for her
 */
record MakerRow(
    String book,
    BookView.State bookState,
    String maker,
    @Nullable BigDecimal delta,
    @Nullable BigDecimal deltaLimit,
    @Nullable BigDecimal vega,
    @Nullable BigDecimal vegaLimit,
    @Nullable String day,
    @Nullable Tally today,
    List<Alert> alerts) {

  static List<MakerRow> of(BookView book, List<Alert> alerts) {
    Optional<BookSnapshot> snapshot = book.snapshot();
    Optional<LedgerStatus> ledger = book.ledger();
    Map<String, BookSnapshot.Holder> holders = new HashMap<>();
    snapshot.ifPresent(
        known -> known.makers().forEach(holder -> holders.put(holder.maker(), holder)));
    Map<String, List<Alert>> bySubject =
        alerts.stream().collect(Collectors.groupingBy(Alert::subject));
    List<MakerRow> rows = new ArrayList<>();
    for (String maker : names(snapshot, ledger)) {
      Optional<BookSnapshot.Holder> holder = Optional.ofNullable(holders.get(maker));
      rows.add(
          new MakerRow(
              book.name(),
              book.state(),
              maker,
              holder.map(BookSnapshot.Holder::delta).orElse(null),
              holder.map(BookSnapshot.Holder::deltaLimit).orElse(null),
              holder.map(BookSnapshot.Holder::vega).orElse(null),
              holder.map(BookSnapshot.Holder::vegaLimit).orElse(null),
              book.day(),
              ledger.map(status -> status.makers().get(maker)).orElse(null),
              bySubject.getOrDefault(maker, List.of())));
    }
    return rows;
  }

  /** Everyone who has a position or an accrual, in order. */
  static Set<String> names(Optional<BookSnapshot> snapshot, Optional<LedgerStatus> ledger) {
    Set<String> names = new TreeSet<>();
    snapshot.ifPresent(known -> known.makers().forEach(holder -> names.add(holder.maker())));
    ledger.ifPresent(known -> names.addAll(known.makers().keySet()));
    return names;
  }
}

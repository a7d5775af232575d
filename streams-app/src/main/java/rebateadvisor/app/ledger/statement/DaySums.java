package rebateadvisor.app.ledger.statement;

import static java.util.Objects.requireNonNull;

import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.terms.Days;
import rebateadvisor.app.state.StoredJson;

/**
 * One UTC day's records in one partition of {@code rebate.accruals}, added up. A book's <i>cut</i>
 * is where the exchange's next day starts within that day, and no sum runs across it. Mutable.
 */
public final class DaySums {
  public static final StoredJson<OfBook> FORMAT = StoredJson.of("day sums", OfBook.class);

  /** One book's part, as it is stored. */
  public record OfBook(String book, long cutSeconds, List<SummedAccruals> sums) {}

  private final Map<String, Long> cutSecondsByBook = new TreeMap<>();
  private final Map<SummedAccruals.Kind, SummedAccruals> byKind = new LinkedHashMap<>();

  void add(Accrual accrual, long offset, Function<String, Days> days) {
    cutSecondsByBook.computeIfAbsent(
        accrual.book(),
        book -> {
          Days own = days.apply(book);
          return own.of(own.dayOf(accrual.minute().truncatedTo(ChronoUnit.DAYS)))
              .to()
              .getEpochSecond();
        });
    of(kindOf(accrual)).add(accrual, offset);
  }

  /** Takes more records of the day, unless they were cut elsewhere, and says whether it did. */
  boolean add(OfBook more) {
    if (cutSecondsByBook.computeIfAbsent(more.book, book -> more.cutSeconds) != more.cutSeconds) {
      return false;
    }
    for (SummedAccruals each : more.sums) {
      SummedAccruals present = byKind.putIfAbsent(each.kind, each);
      if (present != null) {
        present.add(each);
      }
    }
    return true;
  }

  /** The kind of sum that has the record, if any has. */
  SummedAccruals.Kind kindOf(Accrual accrual) {
    boolean afterCut =
        accrual.minute().getEpochSecond() >= cutSecondsByBook.getOrDefault(accrual.book(), 0L);
    return new SummedAccruals.Kind(
        accrual.book(), afterCut, accrual.correction(), accrual.origin());
  }

  private SummedAccruals of(SummedAccruals.Kind kind) {
    return byKind.computeIfAbsent(
        kind,
        unused -> {
          SummedAccruals fresh = new SummedAccruals();
          fresh.kind = kind;
          return fresh;
        });
  }

  Collection<SummedAccruals> all() {
    return byKind.values();
  }

  List<OfBook> byBook() {
    Map<String, List<SummedAccruals>> sums =
        all().stream().collect(Collectors.groupingBy(each -> each.kind.book()));
    return cutSecondsByBook.entrySet().stream()
        .map(
            book ->
                new OfBook(book.getKey(), book.getValue(), requireNonNull(sums.get(book.getKey()))))
        .toList();
  }
}

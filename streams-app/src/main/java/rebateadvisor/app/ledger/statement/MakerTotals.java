package rebateadvisor.app.ledger.statement;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.accrual.Accrual;

/**
 * Sums accruals by book, maker and firm, keeping no record itself. A maker is in two firms only if
 * money for a closed month is her former firm's.
 */
public final class MakerTotals {
  private record Key(String book, String maker, String firm) {}

  private final Map<Key, MakerTotal> totals =
      new TreeMap<>(
          Comparator.comparing(Key::book).thenComparing(Key::maker).thenComparing(Key::firm));

  /** With null terms, no firm is known. */
  public void add(Accrual accrual, @Nullable StatementTerms terms) {
    of(accrual, terms).add(accrual);
  }

  void adjust(Accrual accrual, StatementTerms terms) {
    of(accrual, terms).adjust(accrual);
  }

  private MakerTotal of(Accrual accrual, @Nullable StatementTerms terms) {
    return totals.computeIfAbsent(
        new Key(
            accrual.book(), accrual.maker(), terms == null ? "" : terms.firmOf(accrual.maker())),
        key -> new MakerTotal(key.book, key.maker, terms));
  }

  /** In order of book, then maker. */
  public List<MakerTotal> list() {
    return List.copyOf(totals.values());
  }
}

package rebateadvisor.app.ledger.statement;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import rebateadvisor.app.ledger.accrual.Accrual;

/** Sums accruals by book and maker, keeping no record itself. */
public final class MakerTotals {
  private final Map<String, Map<String, MakerTotal>> byBookAndMaker = new TreeMap<>();

  public void add(Accrual accrual) {
    of(accrual).add(accrual);
  }

  void adjust(Accrual accrual) {
    of(accrual).adjust(accrual);
  }

  private MakerTotal of(Accrual accrual) {
    return byBookAndMaker
        .computeIfAbsent(accrual.book(), book -> new TreeMap<>())
        .computeIfAbsent(accrual.maker(), maker -> new MakerTotal(accrual.book(), maker));
  }

  /** In order of book, then maker. */
  public List<MakerTotal> list() {
    return byBookAndMaker.values().stream().flatMap(makers -> makers.values().stream()).toList();
  }
}

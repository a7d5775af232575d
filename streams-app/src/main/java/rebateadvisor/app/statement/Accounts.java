package rebateadvisor.app.statement;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import rebateadvisor.app.accrual.Accrual;

/** Sums accruals by book and maker, keeping no record itself. */
public final class Accounts {
  private final Map<String, Map<String, Account>> byBookAndMaker = new TreeMap<>();

  public void add(Accrual accrual) {
    byBookAndMaker
        .computeIfAbsent(accrual.book(), book -> new TreeMap<>())
        .computeIfAbsent(accrual.maker(), maker -> new Account(accrual.book(), maker))
        .add(accrual);
  }

  /** In order of book, then maker. */
  public List<Account> list() {
    return byBookAndMaker.values().stream().flatMap(makers -> makers.values().stream()).toList();
  }
}

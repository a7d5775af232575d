package rebateadvisor.app.ledger.accrual;

import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.Symbols;

/** The accruals that a command is about. A null book, maker or symbol stands for all. */
public record AccrualSelection(
    StatementPeriod period,
    @Nullable String book,
    @Nullable String maker,
    @Nullable String symbol) {
  public boolean includes(Accrual accrual) {
    return period.contains(accrual.minute()) && concerns(accrual);
  }

  /** Whether an exclusion of this selection cancels it. */
  public boolean earned(Accrual accrual) {
    return period.contains(accrual.earnedMinute()) && concerns(accrual);
  }

  /** Whatever its minute. */
  public boolean concerns(Accrual accrual) {
    return (book == null || book.equals(accrual.book()))
        && concerns(accrual.maker(), accrual.symbol());
  }

  /** Whatever the book. */
  public boolean concerns(String otherMaker, String otherSymbol) {
    return (maker == null || maker.equals(otherMaker))
        && (symbol == null || Symbols.canonical(symbol).equals(Symbols.canonical(otherSymbol)));
  }
}

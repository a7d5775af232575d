package rebateadvisor.app.ledger.settle;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.Reconciler;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.AccrualSelection;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.ledger.past.SecondCore;
import rebateadvisor.app.ledger.past.Spool;
import rebateadvisor.app.ledger.statement.AccrualLog;
import rebateadvisor.app.ledger.terms.Exclusions;
import rebateadvisor.app.ledger.terms.TermsLog;

/**
 * The records that have been written for some books' periods, sorted by minute through a temporary
 * file, with the exclusions that hold there.
 */
final class StandingAccruals implements AutoCloseable {
  private record Selected(int stream, AccrualSelection selection, Exclusions exclusions) {}

  private final Spool spool = new Spool();
  private final Map<String, Selected> byBook = new HashMap<>();

  /** By book, what each earlier settlement changed for each maker. */
  private final Map<String, Map<List<String>, BigDecimal>> settled = new HashMap<>();

  /** The longest day, within which all the money for a fill is accrued. */
  private static final Duration FILL_MONEY_FOLLOWS = Duration.ofHours(49);

  /** The records of the selected minutes. Each selection names another book. */
  StandingAccruals(AccrualLog log, TermsLog terms, List<AccrualSelection> selections) {
    this(log, terms, selections, Duration.ZERO, AccrualSelection::includes);
  }

  /** The records that an exclusion of this selection cancels. */
  static StandingAccruals earnedIn(AccrualLog log, TermsLog terms, AccrualSelection selection) {
    return new StandingAccruals(
        log, terms, List.of(selection), FILL_MONEY_FOLLOWS, AccrualSelection::earned);
  }

  private StandingAccruals(
      AccrualLog log,
      TermsLog terms,
      List<AccrualSelection> selections,
      Duration beyond,
      BiPredicate<AccrualSelection, Accrual> takes) {
    for (AccrualSelection selection : selections) {
      String book = requireNonNull(selection.book());
      byBook.put(book, new Selected(byBook.size(), selection, terms.exclusions(book)));
    }
    StatementPeriod all =
        selections.stream()
            .map(AccrualSelection::period)
            .reduce(StatementPeriod::spanning)
            .orElseThrow();
    log.readWithJson(
        new AccrualSelection(
            new StatementPeriod(all.from(), all.to().plus(beyond)),
            selections.size() == 1 ? selections.get(0).book() : null,
            null,
            null),
        (accrual, json) -> {
          Selected selected = byBook.get(accrual.book());
          if (selected != null && takes.test(selected.selection, accrual)) {
            selected.exclusions.note(accrual);
            Accrual.Origin origin = accrual.origin();
            if (origin != null && origin.action() == Accrual.Action.SETTLE) {
              settled
                  .computeIfAbsent(accrual.book(), unused -> new HashMap<>())
                  .merge(
                      List.of(origin.ts(), accrual.maker()),
                      accrual.tally().get(AccrualMeasure.REBATE),
                      BigDecimal::add);
            }
            spool.add(selected.stream, accrual.minute().getEpochSecond(), json);
          }
        });
  }

  /** The makers' gains and losses in the book's earlier settlements, added up. */
  BigDecimal movedEarlier(String book) {
    return settled.getOrDefault(book, Map.of()).values().stream()
        .map(BigDecimal::abs)
        .reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  boolean isEmpty(String book) {
    return !spool.read(requireNonNull(byBook.get(book)).stream).hasNext();
  }

  /** The reason and origin are for the differences in what the rules give. */
  Reconciler reconciler(
      String book,
      @Nullable String reason,
      Accrual.@Nullable Origin origin,
      Consumer<Accrual> out) {
    Selected selected = requireNonNull(byBook.get(book));
    Iterator<Accrual> records =
        SecondCore.ahead(spool.read(selected.stream), item -> Accrual.read(item.bytes()));
    return new Reconciler(records, selected.exclusions, reason, origin, out);
  }

  @Override
  public void close() {
    spool.close();
  }
}

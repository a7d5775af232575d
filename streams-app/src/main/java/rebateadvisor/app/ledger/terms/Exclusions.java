package rebateadvisor.app.ledger.terms;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualSelection;

/** What operators have excluded of one book, and put back. For one thread. */
public final class Exclusions {
  private record Selected(AccrualSelection selection, TermsEntry.Exclusion entry) {}

  private final Deque<Selected> newestFirst = new ArrayDeque<>();

  /**
   * By their wall clock, the commands that are known only from their records, as they ran before
   * there was a log.
   */
  private final NavigableMap<Instant, Selected> unlogged = new TreeMap<>(Comparator.reverseOrder());

  public Exclusions(List<TermsEntry.Exclusion> logged) {
    logged.forEach(this::add);
  }

  public void add(TermsEntry.Exclusion entry) {
    newestFirst.addFirst(new Selected(entry.selection(), entry));
  }

  /** Takes a record that stands, in case the log lacks the command that wrote it. */
  public void note(Accrual record) {
    Accrual.Origin origin = record.origin();
    if (record.byOperator() && origin != null) {
      unlogged.computeIfAbsent(
          Instant.parse(origin.ts()),
          ts -> {
            TermsEntry.Exclusion entry =
                new TermsEntry.Exclusion(
                    "", record.book(), origin, requireNonNull(record.correction()));
            return new Selected(entry.selection(), entry);
          });
    }
  }

  /** The last command that selected this minute, maker and option; null if none did. */
  public TermsEntry.@Nullable Exclusion at(Accrual place) {
    return Stream.concat(newestFirst.stream(), unlogged.values().stream())
        .filter(each -> each.selection.earned(place))
        .map(Selected::entry)
        .findFirst()
        .orElse(null);
  }

  /** Whether the last logged command was the same as this one. */
  public boolean endsWith(TermsEntry.Exclusion entry) {
    Selected last = newestFirst.peek();
    return last != null
        && last.selection.equals(entry.selection())
        && last.entry.undoes() == entry.undoes();
  }
}

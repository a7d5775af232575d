package rebateadvisor.app.ledger;

import java.time.Instant;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.app.ledger.terms.Exclusions;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.solver.model.Side;

/**
 * Writes every difference between what one book's accruals should add up to and what stands: for
 * the live ledger, for {@code settle}, and for {@code exclude} and its undoing. It holds one minute
 * at a time. For one use.
 *
 * <p>Each minute, maker, option and side has two sums. The records of the rules must add up to what
 * the rules give. The operators' records must cancel that if it is excluded, and otherwise add up
 * to nothing.
 */
public final class Reconciler {
  private record Place(String maker, String symbol, Side side, @Nullable Instant fillMinute) {}

  private static final class Sums {
    final Tally wanted = new Tally();
    final Tally byRules = new Tally();
    final Tally byOperators = new Tally();

    /** The accrual that the rules gave, or else the newest record of theirs that stands. */
    Accrual place;

    boolean isWanted;
    @Nullable Accrual lastByOperator;

    Sums(Accrual place) {
      this.place = place;
    }
  }

  private final Iterator<Accrual> standing;
  private final Exclusions exclusions;
  private final @Nullable String reason;
  private final Accrual.@Nullable Origin origin;
  private final Consumer<Accrual> out;
  private final Map<Place, Sums> open = new LinkedHashMap<>();
  private Instant minute = Instant.MIN;
  private @Nullable Accrual next;

  /**
   * @param standing the records that have been written, in the order of their minutes
   * @param reason with {@code origin}, what the rules' differences carry; null for the live
   *     ledger's own records
   */
  public Reconciler(
      Iterator<Accrual> standing,
      Exclusions exclusions,
      @Nullable String reason,
      Accrual.@Nullable Origin origin,
      Consumer<Accrual> out) {
    this.standing = standing;
    this.exclusions = exclusions;
    this.reason = reason;
    this.origin = origin;
    this.out = out;
    next = standing.hasNext() ? standing.next() : null;
  }

  /** Takes what the rules give, in the order of the minutes. */
  public void want(Accrual accrual) {
    if (!accrual.minute().equals(minute)) {
      finishBefore(accrual.minute());
      minute = accrual.minute();
    }
    Sums sums = sumsOf(accrual);
    sums.wanted.add(accrual.tally());
    sums.isWanted = true;
  }

  /**
   * Writes the differences of every minute before this time. What stands there and was not wanted
   * is taken back.
   */
  public void finishBefore(Instant end) {
    if (!open.isEmpty()) {
      reconcile(minute, false);
    }
    while (next != null && next.minute().isBefore(end)) {
      reconcile(next.minute(), false);
    }
  }

  /** Takes the rules' records as right, and writes only what the exclusions ask. */
  public void keepRules() {
    while (next != null) {
      reconcile(next.minute(), true);
    }
  }

  private void reconcile(Instant start, boolean keepRules) {
    for (;
        next != null && next.minute().equals(start);
        next = standing.hasNext() ? standing.next() : null) {
      Sums sums = sumsOf(next);
      if (next.byOperator()) {
        sums.byOperators.add(next.tally());
        sums.lastByOperator = next;
      } else {
        sums.byRules.add(next.tally());
        sums.place = sums.isWanted ? sums.place : next;
      }
    }
    for (Sums sums : open.values()) {
      Tally right = keepRules ? sums.byRules : sums.wanted;
      write(sums.place, right, sums.byRules, reason, origin);
      TermsEntry.Exclusion command = exclusions.at(sums.place);
      if (command != null) {
        Tally excluded = command.undoes() ? new Tally() : right.exclusion();
        write(sums.place, excluded, sums.byOperators, command.reason(), command.selected());
      } else if (sums.lastByOperator != null && !sums.byOperators.isZero()) {
        // The first release did not say what it had selected.
        String correction = sums.lastByOperator.correction();
        write(sums.place, right.exclusion(), sums.byOperators, correction, null);
      }
    }
    open.clear();
  }

  private void write(
      Accrual place, Tally right, Tally stands, @Nullable String why, Accrual.@Nullable Origin by) {
    Tally change = right.copy();
    change.subtract(stands);
    if (!change.isZero()) {
      out.accept(place.corrected(change, why, by));
    }
  }

  private Sums sumsOf(Accrual accrual) {
    return open.computeIfAbsent(
        new Place(accrual.maker(), accrual.symbol(), accrual.side(), accrual.fillMinute()),
        unused -> new Sums(accrual));
  }
}

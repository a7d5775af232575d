package rebateadvisor.app.ledger.settle;

import java.time.LocalDate;

/**
 * A book's day that is to be settled.
 *
 * @param stale false if it has never been settled
 * @param inputFromNanos its run needs the events from this time on
 */
public record PendingDay(
    String book, LocalDate date, boolean stale, long inputFromNanos, long endNanos) {}

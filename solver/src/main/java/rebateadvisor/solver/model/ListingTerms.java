package rebateadvisor.solver.model;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What a listing says of an option, beside its Greeks.
 *
 * @param listedNanos its events count from this time; 0 if they always have
 * @param expiresNanos {@link Long#MAX_VALUE} leaves it to its contract or its symbol
 * @param borrowedRates whether its rates are its neighbours', for want of counts of its own
 * @param held the rebates that it keeps, whatever the design would give; null if it has none
 */
public record ListingTerms(
    long listedNanos, long expiresNanos, boolean borrowedRates, @Nullable HeldRates held) {
  public static final ListingTerms NONE = new ListingTerms(0, Long.MAX_VALUE, false);

  public ListingTerms {
    Rules.require(
        listedNanos < expiresNanos,
        "expires",
        "be after listed",
        Instant.EPOCH.plusNanos(expiresNanos));
  }

  public ListingTerms(long listedNanos, long expiresNanos, boolean borrowedRates) {
    this(listedNanos, expiresNanos, borrowedRates, null);
  }

  public ListingTerms withOwnRates() {
    return new ListingTerms(listedNanos, expiresNanos, false, held);
  }
}

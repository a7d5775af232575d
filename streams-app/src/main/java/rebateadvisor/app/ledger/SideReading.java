package rebateadvisor.app.ledger;

import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;

/**
 * One side of a maker's quote as {@link QuoteClassifier} reads it: its terms, and what surveillance
 * watches of it.
 *
 * @param free whether nothing is asked of her here
 * @param fillsPerSecond what the model expects of a quote that stands as hers does
 * @param touchRate what quoting at the best price would pay, in price points per lot per second
 * @param outOfReach whether other makers have the lot, or the market is too wide to be paid for
 * @param offer null unless a fill of her order would be paid for, if only by nothing
 */
record SideReading(
    AccrualTerms terms,
    Place place,
    int spreadTicks,
    boolean free,
    double fillsPerSecond,
    double touchRate,
    boolean outOfReach,
    FillOffers.@Nullable Offer offer) {
  /** Where she says that she is. */
  enum Place {
    EXCLUDED,
    AT_BEST,
    /** At the best by her word, but the feed does not show it. */
    UNSEEN,
    /** Quoting this option, but not at the best on this side. */
    BEHIND,
    AWAY
  }

  static SideReading excluded(AccrualMeasure reason) {
    return new SideReading(
        AccrualTerms.excluded(reason), Place.EXCLUDED, 0, true, 0, 0, false, null);
  }

  boolean claimsBest() {
    return place == Place.AT_BEST || place == Place.UNSEEN;
  }

  SideReading with(AccrualTerms.Pair bothSides) {
    return new SideReading(
        terms.with(bothSides),
        place,
        spreadTicks,
        free,
        fillsPerSecond,
        touchRate,
        outOfReach,
        offer);
  }
}

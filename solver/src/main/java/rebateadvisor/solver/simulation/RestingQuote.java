package rebateadvisor.solver.simulation;

import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.internal.fills.QueuedQuote;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Regime;

/** A recorded maker's quote on one side of one option. */
final class RestingQuote {
  final QueuedQuote queue;

  /** What her policy wants, which with rivals may not be what she shows. */
  Regime asked = Regime.STAND_ASIDE;

  Regime regime = Regime.STAND_ASIDE;
  long priceNanos = Event.NO_PRICE;

  /** False while she has none, or has yet to decide whether to keep it. */
  boolean stands;

  /** Its place among the makers' quotes at its price: the lower, the earlier. */
  long arrival;

  double partOfLot;
  double rebatePerSecond;
  long interval;
  long filledInInterval = -1;

  /** The last quote of any maker to be filled on this side. */
  @Nullable QueuedQuote lastFilled;

  RestingQuote(Book book) {
    queue = new QueuedQuote(book);
  }
}

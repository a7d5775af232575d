package rebateadvisor.app.models.catalog;

import java.util.List;
import rebateadvisor.solver.market.Event;

/**
 * Symbols that a book has gained while its feed ran. It takes their events that were parked.
 *
 * @param number rises with each of a book's joins
 * @param symbols canonical; a new book's include {@link #WHOLE_BOOK}
 * @param sentFromMillis the earliest Kafka timestamp of the parked events that count
 */
public record Join(long number, List<String> symbols, long sentFromMillis) {
  /** Stands for the events that name no option of the book. */
  public static final String WHOLE_BOOK = "";

  public Join {
    symbols = List.copyOf(symbols);
  }

  public static String symbolOf(Event event) {
    return event instanceof Event.OfOption ofOption ? ofOption.symbol() : WHOLE_BOOK;
  }
}

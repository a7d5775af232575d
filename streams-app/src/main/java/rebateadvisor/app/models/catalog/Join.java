package rebateadvisor.app.models.catalog;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.stream.Stream;
import rebateadvisor.solver.market.Event;

/**
 * Symbols that a book has gained while its feed ran. Their events until every instance had heard of
 * it were skipped as being of no book, and are read again.
 *
 * @param number rises with each of a book's joins
 * @param symbols canonical; a new book's include {@link #WHOLE_BOOK}
 * @param sentFromMillis the earliest Kafka timestamp to read again from
 */
public record Join(
    @JsonProperty("number") long number,
    @JsonProperty("symbols") List<String> symbols,
    @JsonProperty("sent_from_millis") long sentFromMillis) {
  /** Stands for the events that name no option of the book. */
  public static final String WHOLE_BOOK = "";

  public Join {
    symbols = List.copyOf(symbols);
  }

  public static String symbolOf(Event event) {
    return event instanceof Event.OfOption ofOption ? ofOption.symbol() : WHOLE_BOOK;
  }

  /** Both as one, with the later number. */
  public Join and(Join other) {
    return new Join(
        Math.max(number, other.number),
        Stream.concat(symbols.stream(), other.symbols.stream()).distinct().toList(),
        Math.min(sentFromMillis, other.sentFromMillis));
  }
}

package rebateadvisor.solver.calibration;

import static java.util.Objects.requireNonNull;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.Spreads;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Symbols;

/**
 * Counts one book's quotes, trades and halts, given in time order, in memory that does not grow
 * with their number. Events with one timestamp apply together. Not thread-safe.
 *
 * <p>Stored as: format byte, the {@link Counts}, then each chain's clock and state and its options'
 * quotes and queues. A counter read back goes on exactly as the one written would have.
 */
public final class MarketCounter {
  public static final Duration DEFAULT_MAX_GAP = Duration.ofMinutes(5);
  private static final int FORMAT = 1;

  /** What the counter did with an event. */
  public enum Outcome {
    COUNTED,
    /** Older than an event already counted. */
    LATE,
    OFF_LADDER,
    OTHER_SYMBOL,
    /** Neither a quote, a trade nor a status. */
    OTHER_TYPE
  }

  private record Watched(OptionWatch option, SpreadChain chain) {}

  private final Book book;
  private final Map<String, Watched> bySymbol = new HashMap<>();
  private final List<SpreadChain> chains = new ArrayList<>();
  private Counts counts;

  /** A silence longer than {@code maxGap} counts for nothing. */
  public MarketCounter(Book book, Duration maxGap) {
    this.book = book;
    counts = new Counts(book);
    List<OptionWatch> options =
        IntStream.range(0, book.options().size()).mapToObj(i -> new OptionWatch(book, i)).toList();
    int perChain = Counts.isAveraged(book) ? 1 : options.size();
    for (int first = 0; first < options.size(); first += perChain) {
      List<OptionWatch> members = List.copyOf(options.subList(first, first + perChain));
      SpreadChain chain = new SpreadChain(members, book.spreadLevels(), maxGap.toNanos());
      chains.add(chain);
      for (OptionWatch option : members) {
        String symbol = Symbols.canonical(book.options().get(option.option()).symbol());
        bySymbol.put(symbol, new Watched(option, chain));
      }
    }
  }

  /** What {@link #accept} would do with the event if it came in time. Changes nothing. */
  public Outcome screen(Event event) {
    if (!(event instanceof Event.Quote
        || event instanceof Event.Trade
        || event instanceof Event.Status)) {
      return Outcome.OTHER_TYPE;
    }
    if (!bySymbol.containsKey(((Event.OfOption) event).symbol())) {
      return Outcome.OTHER_SYMBOL;
    }
    return Spreads.offLadder(event, book.ladder()).isPresent()
        ? Outcome.OFF_LADDER
        : Outcome.COUNTED;
  }

  /** Any outcome but {@code COUNTED} leaves the counter as it was. */
  public Outcome accept(Event event) {
    Outcome outcome = screen(event);
    if (outcome != Outcome.COUNTED) {
      return outcome;
    }
    Watched watched = requireNonNull(bySymbol.get(((Event.OfOption) event).symbol()));
    if (watched.chain.isPast(event.tsNanos())) {
      return Outcome.LATE;
    }
    watched.chain.advanceTo(event.tsNanos(), counts);
    if (event instanceof Event.Quote quote) {
      watched.option.quote(quote);
    } else if (event instanceof Event.Trade trade) {
      counts.addTrade(
          watched.chain.inInterval() ? watched.option.trade(trade, counts) : TradeUse.NO_MARKET);
    } else {
      watched.option.status(((Event.Status) event).state());
    }
    return Outcome.COUNTED;
  }

  /** At the end of the data, records a jump that the very last timestamp made. */
  public void finish() {
    for (SpreadChain chain : chains) {
      chain.settle(counts);
    }
  }

  /** Hands over the counts so far and starts from none. Open intervals go on undisturbed. */
  public Counts takeCounts() {
    Counts taken = counts;
    counts = new Counts(book);
    return taken;
  }

  public void write(DataOutput out) throws IOException {
    out.writeByte(FORMAT);
    counts.write(out);
    for (SpreadChain chain : chains) {
      chain.write(out);
    }
  }

  /** Refuses an unknown format, and a book that the counts do not {@linkplain Counts#fit fit}. */
  public static MarketCounter read(DataInput in, Book book, Duration maxGap) throws IOException {
    Counts.requireFormat("counter state", in.readUnsignedByte(), FORMAT);
    MarketCounter counter = new MarketCounter(book, maxGap);
    counter.counts = Counts.read(in, book);
    for (SpreadChain chain : counter.chains) {
      chain.read(in);
    }
    return counter;
  }
}

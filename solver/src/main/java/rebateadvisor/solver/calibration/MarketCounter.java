package rebateadvisor.solver.calibration;

import static java.util.Objects.requireNonNull;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import rebateadvisor.solver.internal.fills.PendingMarks;
import rebateadvisor.solver.internal.state.StateCodec;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.Spreads;
import rebateadvisor.solver.model.Book;

/**
 * Counts one book's quotes, trades and halts, and its makers' quotes and fills, given in time
 * order, in memory that does not grow with their number. Events with one timestamp apply together.
 * Not thread-safe.
 *
 * <p>Stored as: format byte, the {@link Counts}, each maker's stretch, then each chain's clock and
 * state and its options' quotes, queues, makers and, in a book with a requote time, fills that wait
 * to be marked. A counter read back goes on exactly as the one written would have.
 */
public final class MarketCounter {
  public static final Duration DEFAULT_MAX_GAP = Duration.ofMinutes(5);
  private static final int FORMAT = 1;

  /** Beyond this, the maker who has not quoted for longest is forgotten. */
  private static final int MAX_MAKERS = 256;

  /** What the counter did with an event. */
  public enum Outcome {
    COUNTED,
    /** Older than an event already counted. */
    LATE,
    OFF_LADDER,
    OTHER_SYMBOL,
    /** Neither a quote, a trade, a status, a maker's quote nor a fill. */
    OTHER_TYPE
  }

  private record Watched(OptionWatch option, SpreadTracker chain) {}

  private final Book book;
  private final Map<String, Watched> bySymbol = new HashMap<>();
  private final List<SpreadTracker> chains = new ArrayList<>();

  /** By maker, the one who quoted last at the end. */
  private final Map<String, MakerStretch> stretches = new LinkedHashMap<>();

  private Counts counts;

  /** A silence longer than {@code maxGap} counts for nothing. */
  public MarketCounter(Book book, Duration maxGap) {
    this(book, maxGap, PendingMarks.USUAL_WAIT);
  }

  /** A counter that marks fills after another time than the usual 10 s. It is not for storing. */
  public MarketCounter(Book book, Duration maxGap, Duration markoutWait) {
    this.book = book;
    counts = new Counts(book);
    List<OptionWatch> options =
        IntStream.range(0, book.options().size())
            .mapToObj(i -> new OptionWatch(book, i, markoutWait))
            .toList();
    int perChain = Counts.isAveraged(book) ? 1 : options.size();
    for (int first = 0; first < options.size(); first += perChain) {
      List<OptionWatch> members = List.copyOf(options.subList(first, first + perChain));
      SpreadTracker chain = new SpreadTracker(members, book.spreadLevels(), maxGap.toNanos());
      chains.add(chain);
      for (OptionWatch option : members) {
        bySymbol.put(book.canonicalSymbol(option.option()), new Watched(option, chain));
      }
    }
  }

  /** What {@link #accept} would do with the event if it came in time. Changes nothing. */
  public Outcome screen(Event event) {
    if (!(event instanceof Event.Quote
        || event instanceof Event.Trade
        || event instanceof Event.Status
        || event instanceof Event.MakerQuote
        || event instanceof Event.Fill)) {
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
    if (event instanceof Event.OfMaker) {
      watched.chain.advanceMakersTo(event.tsNanos(), counts);
    } else {
      watched.chain.advanceTo(event.tsNanos(), counts);
    }
    if (event instanceof Event.MakerQuote own) {
      watched.option.makers().quote(own, stretchOf(own.maker()));
    } else if (event instanceof Event.Fill fill) {
      watched.option.makerFill(fill, watched.chain.inInterval(), counts);
    } else if (event instanceof Event.Quote quote) {
      watched.option.quote(quote);
    } else if (event instanceof Event.Trade trade) {
      counts.addTrade(
          watched.chain.inInterval() ? watched.option.trade(trade, counts) : TradeUse.NO_MARKET);
    } else {
      watched.option.status(((Event.Status) event).state());
    }
    return Outcome.COUNTED;
  }

  private MakerStretch stretchOf(String maker) {
    MakerStretch stretch =
        Objects.requireNonNullElseGet(stretches.remove(maker), MakerStretch::new);
    stretches.put(maker, stretch);
    if (stretches.size() > MAX_MAKERS) {
      String idlest = stretches.keySet().iterator().next();
      stretches.remove(idlest);
      bySymbol.values().forEach(watched -> watched.option.makers().forget(idlest));
    }
    return stretch;
  }

  /** At the end of the data, records the last timestamp's jump and the makers' last stretches. */
  public void finish() {
    for (SpreadTracker chain : chains) {
      chain.finish(counts);
    }
    stretches.values().forEach(stretch -> stretch.finish(counts));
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
    transfer(StateCodec.writing(out));
  }

  /** Refuses an unknown format, and a book that the counts do not {@linkplain Counts#fit fit}. */
  public static MarketCounter read(DataInput in, Book book, Duration maxGap) throws IOException {
    Counts.requireFormat("counter state", in.readUnsignedByte(), FORMAT);
    MarketCounter counter = new MarketCounter(book, maxGap);
    counter.counts = Counts.read(in, book);
    counter.transfer(StateCodec.reading(in));
    return counter;
  }

  private void transfer(StateCodec codec) throws IOException {
    codec.each(
        stretches.keySet(),
        "",
        maker ->
            stretches
                .computeIfAbsent(codec.value(maker), absent -> new MakerStretch())
                .transfer(codec));
    for (SpreadTracker chain : chains) {
      chain.transfer(codec, maker -> requireNonNull(stretches.get(maker)));
    }
  }
}

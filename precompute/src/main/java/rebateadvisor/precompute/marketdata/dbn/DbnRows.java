package rebateadvisor.precompute.marketdata.dbn;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.marketdata.rows.EqualTrades;
import rebateadvisor.precompute.marketdata.rows.EventRow;
import rebateadvisor.precompute.marketdata.rows.FileNotes;
import rebateadvisor.precompute.marketdata.rows.ReadOptions;
import rebateadvisor.precompute.marketdata.rows.RowTally.Fate;
import rebateadvisor.precompute.marketdata.rows.Rows;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.Side;

/**
 * The quotes, trades and statuses of a DBN file, as its CSV would give them. Prices are in
 * billionths.
 *
 * <pre>
 * a trade  16 price | 24 size | 28 action | 29 side | 30 flags | 32 receive time
 * a book   the same, then from 48 for each level: bid | ask | bid size (4) | ask size (4) | 8 more bytes
 * a status 16 receive time | 24 action | 30 whether it trades
 * </pre>
 */
public final class DbnRows implements Rows {
  private static final int TRADE = 0x00;
  private static final int MBP_1 = 0x01;
  private static final int MBP_10 = 0x0A;
  private static final int STATUS = 0x12;
  private static final int ERROR = 0x15;
  private static final int CMBP_1 = 0xB1;
  private static final int TCBBO = 0xC2;
  private static final int ERROR_BYTES = 320;
  private static final int ERROR_CODE_OFFSET = 318;
  private static final int SKIPPED_RECORDS = 7;
  private static final int MAX_RECENT_TRADES = 100_000;
  private static final long UNDEFINED_PRICE = Long.MAX_VALUE;
  private static final long MAX_PRICE_NANOS = 999_999_999_000_000_000L;
  private static final long YEAR_2001_NANOS = Timestamps.parse("2001-01-01T00:00Z");
  private static final long YEAR_2100_NANOS = Timestamps.parse("2100-01-01T00:00Z");

  private final DbnFile record;
  private final DbnSymbols symbols;
  private final Definitions definitions;
  private final FileNotes notes;
  private final Map<Integer, String> venueByPublisher = new HashMap<>();

  /** Whether it is a live recording of several schemas. */
  private final boolean mixed;

  private final Set<String> quoted = new LinkedHashSet<>();
  private final Deque<EventRow> withdrawals = new ArrayDeque<>();
  private final Map<Event.Trade, EqualTrades<Integer>> countsByType = new LinkedHashMap<>();

  private long tsNanos;
  private @Nullable String symbol;

  public DbnRows(DbnFile file, Definitions definitions, ReadOptions options, FileNotes notes) {
    record = file;
    mixed = file.header.schema().equals("mixed");
    this.definitions = definitions;
    this.notes = notes;
    symbols = new DbnSymbols(file.header, definitions, options.symbol());
  }

  @Override
  public @Nullable EventRow next() throws IOException {
    while (withdrawals.isEmpty() && record.next()) {
      symbol = null;
      try {
        EventRow row = read();
        if (row != null) {
          return row;
        }
      } catch (BadEventException e) {
        return new EventRow(record.path, record.line(), tsNanos, null, symbol, e);
      }
    }
    return withdrawals.poll();
  }

  /** Null for a record that gives no event. */
  private @Nullable EventRow read() {
    switch (record.type()) {
      case TRADE, MBP_1, MBP_10, CMBP_1, TCBBO -> {
        record.requireBytes(record.type() == TRADE ? 48 : record.type() == MBP_10 ? 368 : 80);
        return tradeOrQuote(symbolAt(record.longAt(32)));
      }
      case STATUS -> {
        record.requireBytes(40);
        String own = symbolAt(record.longAt(16));
        TradingState state = DatabentoCodes.stateOf(record.shortAt(24), (char) record.byteAt(30));
        return state == null ? null : row(new Event.Status(tsNanos, own, state));
      }
      case DbnSymbols.MAPPING_TYPE -> symbols.announce(record);
      case Definitions.TYPE -> definitions.add(record);
      default -> {
        // Only a live feed has notices, and schemas that say nothing of quotes or trades.
        if (record.type() == ERROR
            && record.length() >= ERROR_BYTES
            && record.byteAt(ERROR_CODE_OFFSET) == SKIPPED_RECORDS) {
          withdrawQuotes();
        } else if (!mixed) {
          throw BadEventException.badValue(
              "rtype",
              "be that of the schema " + record.header.schema(),
              Integer.toString(record.type()));
        }
      }
    }
    return null;
  }

  /** No quote is known from the last record before a gap until its symbol's next. */
  private void withdrawQuotes() {
    notes.doubt(
        FileNotes.Doubt.SKIPPED_RECORDS,
        row(new Event.Trade(tsNanos, "", Event.NO_PRICE, 0, null)));
    quoted.forEach(
        own ->
            withdrawals.add(
                row(new Event.Quote(tsNanos, own, Event.NO_PRICE, 0, Event.NO_PRICE, 0))));
    quoted.clear();
  }

  private boolean isInAnotherType(Event.Trade trade) {
    Event.Trade terms =
        new Event.Trade(tsNanos, trade.symbol(), trade.priceNanos(), trade.size(), null);
    EqualTrades<Integer> counts =
        countsByType.computeIfAbsent(terms, unused -> new EqualTrades<>());
    if (countsByType.size() > MAX_RECENT_TRADES) {
      countsByType.remove(countsByType.keySet().iterator().next());
    }
    return counts.isRepeat(record.type());
  }

  private String symbolAt(long receivedNanos) {
    if (receivedNanos < YEAR_2001_NANOS || receivedNanos >= YEAR_2100_NANOS) {
      throw BadEventException.badValue(
          "ts_recv", "be from 2001 to 2100", Long.toUnsignedString(receivedNanos));
    }
    tsNanos = receivedNanos;
    symbol = symbols.of(record.instrument(), tsNanos);
    return symbol;
  }

  private @Nullable EventRow tradeOrQuote(String own) {
    // The book beside a trade is the one before it, which an earlier record gave.
    boolean isTrade = DatabentoCodes.isTrade((char) record.byteAt(28));
    boolean otherVenue =
        (isTrade || isBookOfOneVenue()) && notes.isOtherVenue(Integer.toString(record.publisher()));
    Event event = otherVenue ? null : isTrade ? trade(own) : quote(own);
    if (event == null) {
      notes.leaveOut(
          otherVenue ? Fate.OTHER_VENUE : Fate.COMPLEX_ORDER,
          row(new Event.Trade(tsNanos, own, Event.NO_PRICE, 0, null)));
      return null;
    }
    EventRow row = row(event);
    if (mixed && event instanceof Event.Trade trade && isInAnotherType(trade)) {
      notes.leaveOut(Fate.REPEATED_TRADE, row);
      return null;
    }
    if (!isTrade) {
      quoted.add(own);
    }
    FileNotes.Doubt doubt = DatabentoCodes.doubtOf(record.byteAt(30));
    if (doubt != null) {
      notes.doubt(doubt, row);
    }
    return row;
  }

  /** Null for a spread's, which alone has a price of zero or less. */
  private @Nullable Event trade(String own) {
    if (record.longAt(16) == UNDEFINED_PRICE) {
      throw BadEventException.badValue("price", "be given", "undefined");
    }
    long priceNanos = priceAt(16);
    if (priceNanos <= 0) {
      return null;
    }
    Side resting = DatabentoCodes.restingSide((char) record.byteAt(29));
    return new Event.Trade(tsNanos, own, priceNanos, (double) record.intAt(24), resting);
  }

  private @Nullable Event quote(String own) {
    if (isBookOfOneVenue()) {
      notes.requireOneMarket(
          own,
          venueByPublisher.computeIfAbsent(
              record.publisher(), publisher -> DatabentoCodes.venue(publisher.toString())),
          record.path);
    }
    long bidNanos = priceAt(48);
    long askNanos = priceAt(56);
    long nextBidNanos = record.type() == MBP_10 ? priceAt(80) : Event.NO_PRICE;
    long nextAskNanos = record.type() == MBP_10 ? priceAt(88) : Event.NO_PRICE;
    if ((bidNanos | askNanos | nextBidNanos | nextAskNanos) < 0) {
      return null;
    }
    double bidSize = record.intAt(64);
    double askSize = record.intAt(68);
    return new Event.Quote(
        tsNanos, own, bidNanos, bidSize, askNanos, askSize, nextBidNanos, nextAskNanos);
  }

  private boolean isBookOfOneVenue() {
    return record.type() == MBP_1 || record.type() == MBP_10;
  }

  private long priceAt(int offset) {
    long nanos = record.longAt(offset);
    if (nanos > MAX_PRICE_NANOS && nanos != UNDEFINED_PRICE) {
      throw BadEventException.badValue(
          "a price", "be at most 999999999", Long.toString(nanos / 1_000_000_000));
    }
    return nanos == UNDEFINED_PRICE ? Event.NO_PRICE : nanos;
  }

  private EventRow row(Event event) {
    return new EventRow(record.path, record.line(), tsNanos, event, null, null);
  }
}

package rebateadvisor.solver.calibration;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import java.util.function.ToIntFunction;
import rebateadvisor.solver.internal.state.StateCodec;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.Standing;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;

/** The makers who quote one option, and the terms of Eq. 52-53 that they give. */
final class OptionMakers {

  private static final class Seat {
    private final MakerStretch stretch;
    private final MakerSide bid = new MakerSide();
    private final MakerSide ask = new MakerSide();
    private Event.MakerQuote newest;

    Seat(MakerStretch stretch, Event.MakerQuote newest) {
      this.stretch = stretch;
      this.newest = newest;
    }

    MakerSide side(Side side) {
      return side == Side.BID ? bid : ask;
    }
  }

  private final Book book;
  private final double lotContracts;
  private final Map<String, Seat> seats = new LinkedHashMap<>();
  private long fillNanos = Long.MIN_VALUE;

  /** Of all the makers together, at that time. */
  private double fillsAtOnce;

  OptionMakers(Book book) {
    this.book = book;
    lotContracts = book.contractsPerLot().doubleValue();
  }

  void quote(Event.MakerQuote quote, MakerStretch stretch) {
    seats.computeIfAbsent(quote.maker(), maker -> new Seat(stretch, quote)).newest = quote;
  }

  void forget(String maker) {
    seats.remove(maker);
  }

  /** Lets the newest quotes stand for a time. */
  void rest(Event.Quote ambient, long nanos) {
    for (Seat seat : seats.values()) {
      seat.bid.rest(Standing.of(seat.newest, Side.BID, ambient, lotContracts), nanos);
      seat.ask.rest(Standing.of(seat.newest, Side.ASK, ambient, lotContracts), nanos);
    }
  }

  /** Tells {@code counted} her regime and the lots that the fill adds, if it counts. */
  void fill(Event.Fill fill, boolean usable, Counts counts, ObjDoubleConsumer<Regime> counted) {
    Seat seat = seats.get(fill.maker());
    MakerSide side = seat == null ? new MakerSide() : seat.side(fill.side());
    double fills = side.lotsAdded(fill.tsNanos(), book.lots(fill.size()));
    if (!usable || side.regime() == Regime.STAND_ASIDE) {
      counts.makers().addUse(usable ? FillUse.ABSENT : FillUse.NO_MARKET, fills);
      return;
    }
    side.hold(fills);
    counted.accept(side.regime(), fills);
    double before = fill.tsNanos() == fillNanos ? fillsAtOnce : 0;
    fillNanos = fill.tsNanos();
    fillsAtOnce = before + fills;
    counts.makers().addCluster(fills, fillsAtOnce * fillsAtOnce - before * before);
  }

  void proxyFill(Side side, Regime regime) {
    for (Seat seat : seats.values()) {
      if (seat.side(side).regime() == regime) {
        seat.stretch.proxyFill();
      }
    }
  }

  /** What was held back lay in usable time, in these cells. */
  void confirm(ToIntFunction<Side> cellIndex, Counts counts) {
    int bidCell = cellIndex.applyAsInt(Side.BID);
    int askCell = cellIndex.applyAsInt(Side.ASK);
    for (Seat seat : seats.values()) {
      seat.bid.confirm(bidCell, seat.stretch, counts);
      seat.ask.confirm(askCell, seat.stretch, counts);
    }
  }

  void discard(Counts counts) {
    for (Seat seat : seats.values()) {
      seat.bid.discard(counts);
      seat.ask.discard(counts);
    }
  }

  void transfer(StateCodec codec, String symbol, Function<String, MakerStretch> stretches)
      throws IOException {
    fillNanos = codec.value(fillNanos);
    fillsAtOnce = codec.value(fillsAtOnce);

    codec.each(
        seats.values().stream().map(seat -> seat.newest).toList(),
        new Event.MakerQuote(0, "", symbol, 0, 0, 0, 0),
        held -> {
          String maker = codec.value(held.maker());
          Event.Quote own = OptionWatch.transferQuote(codec, held);
          Event.MakerQuote quote =
              new Event.MakerQuote(
                  own.tsNanos(),
                  maker,
                  symbol,
                  own.bidNanos(),
                  own.bidSize(),
                  own.askNanos(),
                  own.askSize());
          Seat seat =
              seats.computeIfAbsent(maker, absent -> new Seat(stretches.apply(maker), quote));
          seat.bid.transfer(codec);
          seat.ask.transfer(codec);
        });
  }
}

package rebateadvisor.app.ledger.past;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import java.util.stream.Collectors;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.solver.market.Event;

/**
 * One book's recorded events, added in any order and read in time order. Only its busts are held in
 * memory.
 */
public final class BookEvents {
  /** Each book uses this many of the spool's streams. */
  public static final int STREAMS = 3;

  private final Spool spool;
  private final int marketStream;
  private final List<Event.Bust> busts = new ArrayList<>();
  private long marketEvents;
  private long makerEvents;
  private long earliestNanos = Long.MAX_VALUE;
  private long lastMarketNanos;

  public BookEvents(Spool spool, int bookNumber) {
    this.spool = spool;
    marketStream = STREAMS * bookNumber;
  }

  /** Keeps the event, unless it cannot bear on pay. */
  public void add(PackedEvent packed) {
    Event event = packed.event();
    if (event.showsMarket()) {
      marketEvents++;
      lastMarketNanos = Math.max(lastMarketNanos, event.tsNanos());
    } else if (event instanceof Event.OfMaker) {
      makerEvents++;
    } else {
      return;
    }
    if (event instanceof Event.Bust bust) {
      busts.add(bust);
    }
    earliestNanos = Math.min(earliestNanos, event.tsNanos());
    // A position includes the fills of its own instant, so it comes after them.
    spool.add(
        marketStream + (event.showsMarket() ? 0 : 1),
        2 * event.tsNanos() + (event instanceof Event.Position ? 1 : 0),
        packed.bytes());
  }

  /** Notes a fill from after the run. It earns nothing here, but a later bust may be about it. */
  public void addLater(Event.Fill fill) {
    spool.add(marketStream + 2, 2 * fill.tsNanos(), PackedEvent.of(fill).bytes());
  }

  public long marketEvents() {
    return marketEvents;
  }

  public long makerEvents() {
    return makerEvents;
  }

  /** {@link Long#MAX_VALUE} if there is no event. */
  public long earliestNanos() {
    return earliestNanos;
  }

  public long lastMarketNanos() {
    return lastMarketNanos;
  }

  /**
   * Hands over every event's {@link PackedEvent} bytes and stamp, in an order that gives the same
   * result when they are added again.
   */
  public void forEachPacked(ObjLongConsumer<byte[]> packed) {
    for (int stream = marketStream; stream <= marketStream + 1; stream++) {
      spool.read(stream).forEachRemaining(item -> packed.accept(item.bytes(), tsNanos(item)));
    }
    forEachBustedFill(
        marketStream + 2, fill -> packed.accept(PackedEvent.of(fill).bytes(), fill.tsNanos()));
  }

  /** Each fill, of the run or later, whose id some bust has. */
  void forEachBustedFill(Consumer<Event.Fill> fills) {
    forEachBustedFill(marketStream + 1, fills);
    forEachBustedFill(marketStream + 2, fills);
  }

  private void forEachBustedFill(int stream, Consumer<Event.Fill> fills) {
    Set<String> ids = busts.stream().map(Event.Bust::id).collect(Collectors.toSet());
    if (!ids.isEmpty()) {
      spool
          .read(stream)
          .forEachRemaining(
              item -> {
                if (PackedEvent.unpack(item.bytes()).event() instanceof Event.Fill fill
                    && ids.contains(fill.id())) {
                  fills.accept(fill);
                }
              });
    }
  }

  static long tsNanos(Spool.Item item) {
    return item.order() / 2;
  }

  List<Event.Bust> busts() {
    return busts;
  }

  Iterator<Spool.Item> market() {
    return spool.read(marketStream);
  }

  Iterator<Spool.Item> makers() {
    return spool.read(marketStream + 1);
  }
}

package rebateadvisor.app.models.drift;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.Spreads;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.TickLadder;

/** Makers who all improve where they can, and together get a share of the queue rule's fills. */
final class QueueMakers {
  private static final List<String> NAMES = List.of("M1", "M2", "M3");

  private final Book book;
  private final SplittableRandom random;
  private final Map<String, Boolean> improvingBySymbol = new HashMap<>();
  double share;

  QueueMakers(Book book, long seed, double share) {
    this.book = book;
    this.share = share;
    random = new SplittableRandom(seed);
  }

  void follow(Event event, Consumer<Event> sink) {
    sink.accept(event);
    TickLadder ladder = book.ladder();
    if (event instanceof Event.Quote quote) {
      int inside = Spreads.ticks(quote, ladder) > 1 ? 1 : 0;
      improvingBySymbol.put(quote.symbol(), inside > 0);
      long bid = ladder.priceNanosAt(ladder.stepOf(quote.bidNanos()) + inside);
      long ask = ladder.priceNanosAt(ladder.stepOf(quote.askNanos()) - inside);
      for (String name : NAMES) {
        sink.accept(new Event.MakerQuote(quote.tsNanos(), name, quote.symbol(), bid, 1, ask, 1));
      }
    } else if (event instanceof Event.Trade trade
        && (improvingBySymbol.getOrDefault(trade.symbol(), false) || trade.size() > 1)
        && random.nextDouble() < share) {
      Side side = Objects.requireNonNull(trade.restingSide());
      for (String name : NAMES) {
        sink.accept(
            new Event.Fill(
                trade.tsNanos(), name, trade.symbol(), side, trade.priceNanos(), 1, null));
      }
    }
  }
}

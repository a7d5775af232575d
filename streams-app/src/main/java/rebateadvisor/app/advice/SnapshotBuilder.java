package rebateadvisor.app.advice;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.input.BookState;
import rebateadvisor.app.input.OptionMarket;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Maker;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.Prices;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.RiskLimit;
import rebateadvisor.solver.model.RiskProfile;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.TickLadder;
import rebateadvisor.solver.scheme.RiskGrid;

/** Puts together a {@link BookSnapshot} from what an adviser holds. */
final class SnapshotBuilder {
  /** At about 400 bytes each, these fit well within one Kafka record. */
  private static final int MAX_QUOTINGS = 20_000;

  private final ServedBook served;
  private final boolean stale;
  private final List<BookSnapshot.OptionRow> options = new ArrayList<>();
  private final List<BookSnapshot.Holder> makers = new ArrayList<>();
  private boolean adviceCut;

  SnapshotBuilder(ServedBook served, BookState state, OptionMarket[] markets, boolean stale) {
    this.served = served;
    this.stale = stale;
    for (int option = 0; option < markets.length; option++) {
      boolean closed = state.tradingState(served.symbols().get(option)) == TradingState.CLOSED;
      options.add(describe(served.book().options().get(option), markets[option], closed));
    }
  }

  private BookSnapshot.OptionRow describe(Option option, OptionMarket market, boolean closed) {
    if (!market.usable()) {
      return new BookSnapshot.OptionRow(
          option.symbol(),
          option.delta(),
          Advice.Status.of(market.condition()),
          null,
          null,
          null,
          closed);
    }
    TickLadder ladder = served.book().ladder();
    return new BookSnapshot.OptionRow(
        option.symbol(),
        option.delta(),
        stale ? Advice.Status.STALE : Advice.Status.OK,
        Prices.fromNanos(market.priceNanos(ladder, Side.BID, Regime.TOUCH)),
        Prices.fromNanos(market.priceNanos(ladder, Side.ASK, Regime.TOUCH)),
        market.quotedTicks(),
        false);
  }

  void add(String maker, RiskGrid.Placement placement, @Nullable Advice[] told) {
    adviceCut |= (long) (makers.size() + 1) * options.size() > MAX_QUOTINGS;
    Map<String, BigDecimal> hedge = Map.of();
    Map<String, BookSnapshot.Quotes> bySymbol = new LinkedHashMap<>();
    for (Advice advice : told) {
      if (advice != null && advice.quoting() != null && !adviceCut) {
        hedge = advice.quoting().hedgeContracts();
        bySymbol.put(advice.symbol(), BookSnapshot.Quotes.of(advice.quoting()));
      }
    }
    RiskProfile profile = served.book().roster().profileOf(maker);
    Maker own = profile == null ? served.book().maker() : profile.maker();
    RiskLimit vega = own.vega();
    makers.add(
        new BookSnapshot.Holder(
            maker,
            profile == null ? null : profile.name(),
            placement.delta(),
            own.delta().limit(),
            placement.vega(),
            vega == null ? null : vega.limit(),
            placement.node(),
            placement.overLimit(),
            hedge,
            bySymbol));
  }

  BookSnapshot build(long newestNanos) {
    Book book = served.book();
    RiskLimit vega = book.maker().vega();
    makers.sort(Comparator.comparing(BookSnapshot.Holder::maker));
    return new BookSnapshot(
        book.name(),
        served.version(),
        Timestamps.format(newestNanos),
        stale,
        book.maker().delta().limit(),
        vega == null ? null : vega.limit(),
        options,
        makers,
        adviceCut);
  }
}

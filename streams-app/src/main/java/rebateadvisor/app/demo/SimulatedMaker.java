package rebateadvisor.app.demo;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import rebateadvisor.app.advice.Advice;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;

/** A maker who quotes one lot a side, is filled by the queue rule, and reports her positions. */
final class SimulatedMaker {
  private final String name;
  private final boolean hedges;
  private final int lotSize;
  private final Map<String, Long> contractsBySymbol = new LinkedHashMap<>();
  private final Map<String, Advice.Quoting> quotingBySymbol = new HashMap<>();

  SimulatedMaker(String name, boolean hedges, int lotSize) {
    this.name = name;
    this.hedges = hedges;
    this.lotSize = lotSize;
  }

  String name() {
    return name;
  }

  void hear(Advice advice) {
    quotingBySymbol.compute(advice.symbol(), (symbol, earlier) -> advice.quoting());
  }

  /** An improving quote takes any trade on its side; one at the touch waits behind the queue. */
  void see(Event.Trade trade, Consumer<Event> reports) {
    Advice.Quoting quoting = quotingBySymbol.get(trade.symbol());
    Side side = trade.restingSide();
    if (quoting == null || side == null) {
      return;
    }
    Regime regime = quoting.side(side).regime();
    if (regime == Regime.IMPROVE || (regime == Regime.TOUCH && trade.size() > lotSize)) {
      trade(trade.tsNanos(), trade.symbol(), (long) side.lotsPerFill() * lotSize, reports);
    }
  }

  /** Sends the market order that she is advised to, if she is one who hedges. */
  void hedge(long tsNanos, Consumer<Event> reports) {
    if (hedges) {
      quotingBySymbol.values().stream()
          .findAny()
          .ifPresent(
              quoting ->
                  quoting
                      .hedgeContracts()
                      .forEach((symbol, contracts) -> trade(tsNanos, symbol, contracts, reports)));
    }
  }

  void trade(long tsNanos, String symbol, long contracts, Consumer<Event> reports) {
    long position = contractsBySymbol.merge(symbol, contracts, Long::sum);
    reports.accept(new Event.Position(tsNanos, name, symbol, (double) position));
  }
}

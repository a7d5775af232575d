package rebateadvisor.app.ledger.accrual;

import java.util.List;
import java.util.function.Consumer;
import rebateadvisor.solver.market.Event;

/**
 * Asks the ledger for one maker's stretches, a minute at a time, and for the trades and her fills.
 */
public record Explaining(
    String maker, Consumer<List<Stretch>> stretches, Consumer<Event.OfOption> trades) {}

package rebateadvisor.app.models;

import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.alert.Alerts;
import rebateadvisor.app.models.drift.DriftWatch;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.Pricing;
import rebateadvisor.solver.model.Symbols;
import rebateadvisor.solver.pricing.OptionValue;
import rebateadvisor.solver.pricing.Pricer;
import rebateadvisor.solver.pricing.Valuation;

/**
 * Turns one book's {@code underlying} events into Greeks. Before each drift check, the newest is
 * priced on the pricing thread, at its own event time. The check waits for that, so what it decides
 * does not depend on how long pricing takes, nor on a restart.
 */
final class Repricing {
  private static final StoredJson<State> STORED_MARKET = StoredJson.of("underlying", State.class);
  private static final StoredJson<Recent> STORED_VALUATIONS =
      StoredJson.of("valuations", Recent.class);

  /** As many as the checks that drift takes its median over. */
  private static final int VALUATIONS_KEPT = 5;

  /**
   * Most pricing is done within this, which spares a backlog one turn of the book for each check.
   */
  private static final long WAIT_MILLIS = 2;

  /** The newest spot, with the newest variance that any event gave. */
  private record SpotAndVariance(long tsNanos, double spot, @Nullable Double variance) {}

  /**
   * @param outranked whether a {@code greeks} event has come for a priced option since the last
   *     valuation
   */
  private record State(@Nullable SpotAndVariance market, boolean unpriced, boolean outranked) {}

  private record Recent(List<Valuation> newestFirst) {}

  private static final State EMPTY = new State(null, false, false);

  private final BookStore store;
  private final Alerts alerts;
  private final SolverPool pool;
  private State state;
  private State saved;
  private List<Valuation> recent;
  private boolean recentChanged;
  private @Nullable Future<Valuation> running;

  Repricing(BookStore store, Alerts alerts, SolverPool pool) {
    this.store = store;
    this.alerts = alerts;
    this.pool = pool;
    state = store.read(STORED_MARKET).orElse(EMPTY);
    saved = state;
    recent = store.read(STORED_VALUATIONS).map(Recent::newestFirst).orElse(List.of());
  }

  void accept(Event event, Pricing pricing) {
    if (event instanceof Event.Underlying tick) {
      SpotAndVariance last = state.market();
      Double variance = tick.variance() == null && last != null ? last.variance() : tick.variance();
      state =
          new State(
              new SpotAndVariance(tick.tsNanos(), tick.spot(), variance), true, state.outranked());
    } else if (event instanceof Event.Greeks greeks
        && pricing.contracts().containsKey(greeks.symbol())) {
      state = new State(state.market(), state.unpriced(), true);
    }
  }

  /**
   * Gives the watch the Greeks of the newest market, if they are new. False means not yet: ask
   * again, and feed no event meanwhile.
   */
  boolean catchUp(@Nullable Pricing pricing, DriftWatch watch) {
    SpotAndVariance market = state.market();
    if (pricing == null || market == null || !state.unpriced()) {
      return true;
    }
    if (running == null) {
      running =
          pool.offerPricing(
              () -> Pricer.revalue(pricing, market.spot(), market.variance(), market.tsNanos()));
      if (running == null) {
        return false;
      }
    }
    try {
      take(running.get(WAIT_MILLIS, TimeUnit.MILLISECONDS), watch);
    } catch (TimeoutException notYet) {
      return false;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    } catch (ExecutionException | CancellationException e) {
      alerts.raise(
          AlertKind.PRICING_FAILED,
          "",
          "The Greeks stay as they were, as spot %s at %s cannot be priced: %s"
              .formatted(market.spot(), Timestamps.format(market.tsNanos()), pool.causeOf(e)));
      // A bad variance must not outlive its event.
      state = new State(null, false, state.outranked());
    }
    running = null;
    return true;
  }

  private void take(Valuation valuation, DriftWatch watch) {
    alerts.clear(AlertKind.PRICING_FAILED, "");
    valuation
        .values()
        .forEach(
            (symbol, value) ->
                watch.accept(
                    new Event.Greeks(valuation.atNanos(), symbol, value.delta(), value.vega())));
    recent = Stream.concat(Stream.of(valuation), recent.stream()).limit(VALUATIONS_KEPT).toList();
    recentChanged = true;
    state = new State(state.market(), false, false);
  }

  /**
   * Drift's Greeks are medians, each perhaps of another moment. This puts in their place the recent
   * valuation that is nearest to them, so that the candidate's Greeks follow from the spot and time
   * that it states.
   */
  Model settle(Model candidate, Book served) {
    Book book = candidate.book();
    if (state.outranked() || book.options().equals(served.options())) {
      return candidate;
    }
    return recent.stream()
        .min(Comparator.comparingDouble(valuation -> distance(valuation, book)))
        .map(nearest -> candidate.withBook(nearest.applyTo(book)))
        .orElse(candidate);
  }

  private static double distance(Valuation valuation, Book book) {
    boolean vegaCounts = book.limitsVega();
    double distance = 0;
    for (Option option : book.options()) {
      OptionValue value = valuation.values().get(Symbols.canonical(option.symbol()));
      if (value != null) {
        distance += Math.abs(value.delta() - option.delta().doubleValue());
        if (vegaCounts && option.vega() != null && option.vega().signum() != 0) {
          distance += Math.min(1, Math.abs(value.vega() / option.vega().doubleValue() - 1));
        }
      }
    }
    return distance;
  }

  /**
   * Drops all that was seen and priced under this pricing, as an operator's model or a retirement
   * outranks it.
   */
  void forget(Pricing pricing) {
    cancel();
    state = EMPTY;
    recent = List.of();
    recentChanged = true;
    alerts.clear(AlertKind.PRICING_FAILED, "");
    // The first release raised one for each option that had expired.
    pricing.contracts().keySet().forEach(symbol -> alerts.clear(AlertKind.PRICING_FAILED, symbol));
  }

  void cancel() {
    if (running != null) {
      running.cancel(true);
      running = null;
    }
  }

  void save() {
    if (!state.equals(saved)) {
      store.write(STORED_MARKET, state.equals(EMPTY) ? null : state);
      saved = state;
    }
    if (recentChanged) {
      store.write(STORED_VALUATIONS, recent.isEmpty() ? null : new Recent(recent));
      recentChanged = false;
    }
  }
}

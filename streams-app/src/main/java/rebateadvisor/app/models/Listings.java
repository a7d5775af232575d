package rebateadvisor.app.models;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.models.catalog.Join;
import rebateadvisor.app.models.catalog.Routes;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.precompute.listing.ListedModel;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

/**
 * Makes a model of each of one book's {@link ListingBatch}es, and hands it to the {@link
 * ModelLifecycle}. The ledger goes no further than a batch's start until the batch is closed and
 * its model is live.
 *
 * <p>Before the open no market event comes to close a batch, so once listings have stopped arriving
 * its model goes live all the same. If more come, another takes its place from the same time. The
 * book's model controller calls it, on the stream thread that runs the book.
 */
public final class Listings {
  private static final StoredJson<State> STORED = StoredJson.of("listings", State.class);
  private static final int MAX_WAITING = 10_000;

  /** Stored as JSON, field by field. The listings themselves are in the book's buffer of events. */
  @JsonAutoDetect(fieldVisibility = JsonAutoDetect.Visibility.ANY)
  private static final class State {
    long lastStartNanos;

    /** Listings up to this time have been dealt with. */
    long closedNanos;

    /** The earliest Kafka timestamp of those that have not been announced. */
    @Nullable Long sentMillis;

    @Nullable Attempt tried;

    /** The version that came of that, if any did. */
    @Nullable String made;

    /** Whether its listings made no model. */
    boolean unmade;
  }

  private record Attempt(String base, long fromNanos, int listings) {}

  private final ModelLifecycle lifecycle;
  private final ModelJournal journal;
  private final BookJoins joins;
  private final Routes routes;
  private final SolverPool pool;
  private final ModelEvaluator evaluator;
  private final ServiceConfig config;
  private final UnjoinedListings unjoined;
  private final List<WaitingListing> waiting = new ArrayList<>();
  private final Map<String, Long> earliestNanosBySymbol = new HashMap<>();
  private final List<Event.Listing> unannounced = new ArrayList<>();
  private State state;
  private long arrivalMillis;
  private @Nullable Future<ListedModel> building;
  private @Nullable Attempt buildingFor;

  public Listings(
      ModelLifecycle lifecycle,
      ModelJournal journal,
      BookJoins joins,
      Routes routes,
      SolverPool pool,
      ModelEvaluator evaluator,
      ServiceConfig config) {
    this.lifecycle = lifecycle;
    this.journal = journal;
    this.joins = joins;
    this.routes = routes;
    this.pool = pool;
    this.evaluator = evaluator;
    this.config = config;
    unjoined = new UnjoinedListings(lifecycle.store);
    state = lifecycle.store.read(STORED).orElseGet(State::new);
  }

  /** Takes a listing, and gives the time at which to buffer it; empty if too many wait. */
  public OptionalLong arrive(Event.Listing listing, long sentMillis, long frontierNanos) {
    if (waiting.size() + unjoined.size() >= MAX_WAITING) {
      if (!lifecycle.alerts.stands(AlertKind.LISTING_REFUSED, "")) {
        String why =
            "at most "
                + MAX_WAITING
                + " listings may wait for a model, and any more are left out too";
        refuse(Map.of(listing.symbol(), why));
      }
      return OptionalLong.empty();
    }
    state.sentMillis =
        state.sentMillis == null ? sentMillis : Math.min(state.sentMillis, sentMillis);
    save();
    long atNanos = Math.max(listing.tsNanos(), Math.max(frontierNanos, state.closedNanos + 1));
    restore(atNanos, listing);
    return OptionalLong.of(atNanos);
  }

  /** Takes an event that is in the buffer. */
  public void restore(long atNanos, Event event) {
    if (event instanceof Event.Listing listing && atNanos > state.closedNanos) {
      waiting.add(new WaitingListing(atNanos, listing));
      unannounced.add(listing);
      earliestNanosBySymbol.merge(listing.symbol(), listing.tsNanos(), Math::min);
      arrivalMillis = lifecycle.clock.millis();
    }
  }

  /**
   * Whether the event is of a series that waits to join, and is stamped no earlier than its
   * listing.
   */
  public boolean awaits(Event event) {
    String symbol = Join.symbolOf(event);
    return event.tsNanos()
        >= Math.min(
            unjoined.listedNanos(symbol),
            earliestNanosBySymbol.getOrDefault(symbol, Long.MAX_VALUE));
  }

  /**
   * Has the new series' events sent to the book, and raises an alert for those that cannot join.
   */
  public void announce() {
    String live = lifecycle.liveVersion();
    if (unannounced.isEmpty() || live == null) {
      return;
    }
    Book served = lifecycle.model(live).book();
    Set<String> known = Routes.symbols(served);
    Set<String> fresh = new TreeSet<>();
    Map<String, String> refused = new TreeMap<>();
    for (Event.Listing listing : unannounced) {
      if (!known.contains(listing.symbol())) {
        ownedElsewhere(listing)
            .or(() -> ListedModel.objection(served, listing, config.ledger().zone()))
            .ifPresentOrElse(
                why -> refused.put(listing.symbol(), why), () -> fresh.add(listing.symbol()));
      }
    }
    fresh.removeAll(joins.announced());
    if (!fresh.isEmpty()) {
      long sentMillis = Objects.requireNonNullElse(state.sentMillis, lifecycle.clock.millis());
      Join join = joins.announce(List.copyOf(fresh), sentMillis);
      journal.announce(join, null, fresh.size() + " series listed");
    }
    refuse(refused);
    unannounced.clear();
    state.sentMillis = null;
    save();
  }

  /** The next batch, which is yet to be shown the market; null if none is to come. */
  public @Nullable ListingBatch next(long frontierNanos) {
    if (lifecycle.liveVersion() == null) {
      return null;
    }
    dropWaiting(each -> each.atNanos() < frontierNanos);
    Book base = lifecycle.model(lifecycle.listingBase()).book();
    if (unjoined.size() > 0) {
      Set<String> known = Routes.symbols(base);
      unjoined.removeIf(
          listing ->
              known.contains(listing.symbol())
                  || ListedModel.expiryNanos(listing, config.ledger().zone()) <= frontierNanos);
    }
    List<ModelPeriod> periods = lifecycle.periods();
    return ListingBatch.next(
        base,
        Stream.concat(unjoined.dueBy(frontierNanos).stream(), waiting.stream())
            .sorted(WaitingListing.ORDER)
            .filter(each -> ownedElsewhere(each.listing()).isEmpty())
            .toList(),
        state.lastStartNanos,
        Math.max(frontierNanos, periods.get(periods.size() - 1).fromNanos()),
        config);
  }

  /** Whether no listing has arrived for a window, by the wall clock. */
  public boolean quiet() {
    return lifecycle.clock.millis() - arrivalMillis >= config.models().listingWindow().toMillis();
  }

  /**
   * Moves the batch's model toward service without waiting, and says whether nothing is left to do
   * for it.
   */
  public boolean serve(ListingBatch batch) {
    List<Event.Listing> listings = batch.listings();
    Attempt attempt = new Attempt(lifecycle.listingBase(), batch.fromNanos(), listings.size());
    if (attempt.equals(state.tried) && (state.made == null || lifecycle.concluded(state.made))) {
      return true;
    }
    if (building == null || !attempt.equals(buildingFor)) {
      cancel();
      Model base = lifecycle.model(attempt.base);
      building =
          pool.offerUncounted(
              () ->
                  ListedModel.of(
                      base,
                      listings,
                      attempt.fromNanos,
                      config.ledger().zone(),
                      () -> evaluator.withRatesHeld(base)));
      buildingFor = attempt;
    } else if (building.isDone()) {
      state.tried = attempt;
      state.made = null;
      state.unmade = false;
      take(building, attempt, listings.size());
      building = null;
      save();
    }
    return false;
  }

  /** Ends a batch that has been {@linkplain #serve served}, with the listings up to this time. */
  public void close(ListingBatch batch, long closedNanos) {
    List<Event.Listing> listings = batch.listings();
    if (!listings.isEmpty() && (state.unmade || lifecycle.state.failedListing != null)) {
      unjoined.add(listings, closedNanos);
    } else {
      unjoined.removeIf(Set.copyOf(listings)::contains);
    }
    state.unmade = false;
    state.lastStartNanos = batch.fromNanos();
    state.closedNanos = closedNanos;
    state.tried = null;
    state.made = null;
    save();
    lifecycle.closeBatch();
    dropWaiting(each -> each.atNanos() <= closedNanos);
    List<String> dropped =
        joins.announced().stream()
            .filter(symbol -> !earliestNanosBySymbol.containsKey(symbol) && !unjoined.has(symbol))
            .toList();
    if (!dropped.isEmpty()) {
      joins.drop(dropped);
      journal.announce(null, dropped, dropped.size() + " listed series did not join");
    }
  }

  /** The routes that every instance will have to this book, once it has read the book's entries. */
  public Routes ownRoutes() {
    Routes own = new Routes();
    String live = lifecycle.liveVersion();
    if (live != null) {
      own.add(lifecycle.model(live).book());
      joins.announced().forEach(symbol -> own.list(lifecycle.book, symbol));
    }
    return own;
  }

  /** Removes all that is stored, once the book is retired. */
  public void forget() {
    cancel();
    dropWaiting(each -> true);
    unjoined.removeIf(listing -> true);
    unannounced.clear();
    joins.drop(List.copyOf(joins.announced()));
    state = new State();
    lifecycle.store.remove(STORED);
  }

  public void cancel() {
    if (building != null) {
      building.cancel(true);
      building = null;
    }
  }

  private void take(Future<ListedModel> built, Attempt attempt, int listings) {
    String cause;
    try {
      ListedModel listed = built.get();
      refuse(listed.refused());
      String version = ModelVersion.of(listed.model());
      if (!version.equals(lifecycle.liveVersion())) {
        lifecycle.list(
            listed.model(),
            "%s series listed and %s expired".formatted(listed.joined(), listed.left()),
            attempt.fromNanos);
        state.made = version;
      }
      return;
    } catch (InvalidInputException e) {
      cause = String.valueOf(e.getMessage());
    } catch (ExecutionException | CancellationException e) {
      cause = pool.causeOf(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      state.tried = null;
      return;
    }
    state.unmade = true;
    lifecycle.alerts.raise(
        AlertKind.SOLVE_FAILED,
        "",
        "The book stays as it was, as %s listed series make no model: %s"
            .formatted(listings, cause));
  }

  private Optional<String> ownedElsewhere(Event.Listing listing) {
    return Optional.ofNullable(routes.bookOf(listing.symbol()))
        .map(Book::name)
        .filter(owner -> !owner.equals(lifecycle.book))
        .map(owner -> "it is in book " + owner);
  }

  private void dropWaiting(Predicate<WaitingListing> which) {
    if (waiting.removeIf(which)) {
      earliestNanosBySymbol.clear();
      for (WaitingListing each : waiting) {
        earliestNanosBySymbol.merge(each.listing().symbol(), each.listing().tsNanos(), Math::min);
      }
    }
  }

  private void refuse(Map<String, String> whyBySymbol) {
    if (!whyBySymbol.isEmpty()) {
      lifecycle.alerts.announce(AlertKind.LISTING_REFUSED, "", ListingBatch.refusal(whyBySymbol));
    }
  }

  private void save() {
    lifecycle.store.write(STORED, state);
  }
}

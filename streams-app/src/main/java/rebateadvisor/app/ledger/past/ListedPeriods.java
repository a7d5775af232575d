package rebateadvisor.app.ledger.past;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.models.ListingBatch;
import rebateadvisor.app.models.ModelPeriod;
import rebateadvisor.app.models.WaitingListing;
import rebateadvisor.app.models.catalog.Routes;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.listing.CostRise;
import rebateadvisor.precompute.listing.ListedModel;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

/**
 * Makes the models that the live service would have made of one book's listings and expiries. For
 * one use.
 */
final class ListedPeriods {
  private final ServiceConfig config;
  private final Function<Model, Tables> solve;
  private final List<String> warnings;
  private final Iterator<Spool.Item> market;
  private final long lastMarketNanos;

  /** Market events from the last batch's start on, as the next may start before that one closed. */
  private final List<Event.OfOption> seen = new ArrayList<>();

  private final List<WaitingListing> waiting = new ArrayList<>();
  private final List<ModelPeriod> periods = new ArrayList<>();
  private long lastStartNanos;

  /**
   * {@code solve} gives a model's tables, which stay its own, or throws {@link
   * InvalidInputException}.
   */
  ListedPeriods(
      BookEvents events,
      List<Event.Listing> listings,
      ServiceConfig config,
      Function<Model, Tables> solve,
      List<String> warnings) {
    this.config = config;
    this.solve = solve;
    this.warnings = warnings;
    market = events.market();
    lastMarketNanos = events.lastMarketNanos();
    listings.forEach(listing -> waiting.add(new WaitingListing(listing.tsNanos(), listing)));
    waiting.sort(WaitingListing.ORDER);
  }

  /** The given periods, each followed by those of the batches that start within it. */
  List<ModelPeriod> between(List<ModelPeriod> given, Function<String, Model> modelOf) {
    for (int index = 0; index < given.size(); index++) {
      periods.add(given.get(index));
      long endNanos =
          Math.min(
              lastMarketNanos + 1,
              index + 1 < given.size() ? given.get(index + 1).fromNanos() : Long.MAX_VALUE);
      Model model = modelOf.apply(requireNonNull(given.get(index).version()));
      for (ListingBatch batch = next(model);
          batch != null && batch.fromNanos() < endNanos;
          batch = next(model)) {
        model = after(batch, model);
      }
      warnOfRefused(model, endNanos - 1);
    }
    return periods;
  }

  private @Nullable ListingBatch next(Model model) {
    return ListingBatch.next(
        model.book(), waiting, lastStartNanos, periods.get(periods.size() - 1).fromNanos(), config);
  }

  private Model after(ListingBatch batch, Model base) {
    showMarket(batch);
    lastStartNanos = batch.fromNanos();
    warnOfRefused(base, batch.closedNanos());
    try {
      ListedModel listed =
          ListedModel.of(
              base,
              batch.listings(),
              batch.fromNanos(),
              config.ledger().zone(),
              () -> solve.apply(base).optionsWithRatesHeld());
      warn(base, listed.refused());
      if (listed.joined() + listed.left() > 0) {
        Tables tables = solve.apply(listed.model());
        Optional<String> rise =
            CostRise.past(config.drift().approvalAboveMultiple(), solve.apply(base), tables);
        if (rise.isPresent()) {
          throw new InvalidInputException(rise.get());
        }
        periods.add(new ModelPeriod(tables.version(), batch.fromNanos()));
      }
      return listed.model();
    } catch (InvalidInputException e) {
      String time = Timestamps.format(batch.fromNanos());
      warnings.add(
          "%s stays as it was at %s, as its model with %s listed series cannot be served: %s"
              .formatted(base.book().name(), time, batch.listings().size(), e.getMessage()));
      return base;
    }
  }

  private void showMarket(ListingBatch batch) {
    seen.removeIf(event -> event.tsNanos() < batch.fromNanos());
    boolean open = seen.stream().allMatch(batch::staysOpenAt);
    while (open && market.hasNext()) {
      Spool.Item item = market.next();
      if (BookEvents.tsNanos(item) >= batch.fromNanos()) {
        seen.add((Event.OfOption) PackedEvent.unpack(item.bytes()).event());
        open = batch.staysOpenAt(seen.get(seen.size() - 1));
      }
    }
  }

  /** Also drops the listings up to this time, which have been dealt with. */
  private void warnOfRefused(Model model, long untilNanos) {
    Set<String> known = Routes.symbols(model.book());
    Map<String, String> refused = new TreeMap<>();
    for (WaitingListing each : waiting) {
      Event.Listing listing = each.listing();
      if (each.atNanos() <= untilNanos && !known.contains(listing.symbol())) {
        ListedModel.objection(model.book(), listing, config.ledger().zone())
            .ifPresent(why -> refused.put(listing.symbol(), why));
      }
    }
    waiting.removeIf(each -> each.atNanos() <= untilNanos);
    warn(model, refused);
  }

  private void warn(Model model, Map<String, String> refused) {
    if (!refused.isEmpty()) {
      warnings.add(model.book().name() + ": " + ListingBatch.refusal(refused));
    }
  }
}

package rebateadvisor.app.eventtime;

import java.util.List;
import java.util.function.Consumer;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.models.BookJoins;
import rebateadvisor.app.models.ChangeOutcomes;
import rebateadvisor.app.models.ListingBatch;
import rebateadvisor.app.models.Listings;
import rebateadvisor.app.models.ModelEntry;
import rebateadvisor.app.models.ModelJournal;
import rebateadvisor.app.models.ModelLifecycle;
import rebateadvisor.app.models.OperatorCommands;
import rebateadvisor.app.models.Recalibration;
import rebateadvisor.app.models.ScheduledChange;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.solver.market.Event;

/**
 * Runs the life of one book's models: operators' commands, drift, and the batches of listings that
 * the {@link Sequencer} comes to. For the stream thread that runs the book.
 */
final class ModelController implements AutoCloseable {
  final ModelLifecycle lifecycle;
  final Listings listings;
  final Recalibration recalibration;
  final OperatorCommands commands;
  final ScheduledChange scheduled;
  private final BookStore store;

  ModelController(LiveBook live, Consumer<ModelEntry> log) {
    String book = live.name();
    BookContext context = live.context();
    ServiceConfig config = context.config();
    store = live.store();
    lifecycle =
        new ModelLifecycle(
            book,
            config.models().modeOf(book),
            config.models().notice(),
            store,
            live.alerts(),
            context.clock());
    ModelJournal journal = new ModelJournal(lifecycle, log);
    BookJoins joins =
        new BookJoins(lifecycle, context.routes().joins(), config.models().lookBack());
    commands =
        new OperatorCommands(
            lifecycle,
            journal,
            config.ledger().secondPerson().contains(LedgerSettings.Guarded.MODELS));
    scheduled = new ScheduledChange(lifecycle, config.ledger().zone());
    listings =
        new Listings(
            lifecycle,
            journal,
            joins,
            context.routes(),
            context.pool(),
            context.evaluator(),
            config);
    ChangeOutcomes outcomes = new ChangeOutcomes(lifecycle, journal, joins);
    recalibration =
        new Recalibration(lifecycle, outcomes, context.evaluator(), context.pool(), config);
  }

  /** Whether some model is in force at a time that the ledger has yet to pass. */
  boolean hasPeriodToPay() {
    return lifecycle.periods().stream().anyMatch(period -> period.version() != null);
  }

  /**
   * Moves the batch on, and says whether the ledger may be written ahead under the present models.
   */
  boolean serve(ListingBatch batch, Sequencer events) {
    BookClock clock = events.clock;
    events.peek(
        batch.fromNanos(),
        each -> !each.movesMarketClock() || batch.staysOpenAt((Event.OfOption) each.event()));
    List<Event.Listing> listed = batch.listings();
    if (listed.isEmpty() && batch.fromNanos() > clock.latestMarketNanos && !events.isOverfull()) {
      return true;
    }
    boolean closed =
        batch.closedNanos() < events.completeNanos()
            || (events.isOverfull() && batch.fromNanos() <= clock.frontierNanos);
    long lastNanos = listed.isEmpty() ? batch.fromNanos() : listed.get(listed.size() - 1).tsNanos();
    if (!closed && !(listings.quiet() && events.watermark.anyNanos() >= lastNanos)) {
      return false;
    }
    if (!listings.serve(batch)) {
      clock.unwritten |= batch.fromNanos() <= clock.latestMarketNanos;
      clock.save(store);
      return false;
    }
    if (closed && batch.fromNanos() <= clock.frontierNanos) {
      listings.close(batch, Math.min(batch.closedNanos(), clock.latestNanos));

      return false;
    }
    return true;
  }

  @Override
  public void close() {
    recalibration.cancel();
    listings.cancel();
  }
}

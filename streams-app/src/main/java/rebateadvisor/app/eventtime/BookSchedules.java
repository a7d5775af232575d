package rebateadvisor.app.eventtime;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.ledger.TablesTimeline;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.app.models.ModelLifecycle;
import rebateadvisor.app.models.ModelPeriod;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.precompute.text.Sha256;
import rebateadvisor.solver.model.Model;

/**
 * Holds the schedule of each model that is in force, or soon will be, for one book's live ledger.
 * No schedule pays before it is in the archive and in the log of terms. For one thread.
 */
final class BookSchedules implements TablesTimeline {
  private static final Logger LOG = LoggerFactory.getLogger(BookSchedules.class);
  private static final long RETRY_MILLIS = 10_000;
  private static final StoredJson<Logged> STORED = StoredJson.of("schedules", Logged.class);

  private record Logged(@JsonProperty("digests") Map<String, String> digestByVersion) {}

  /** The offsets are empty if the log has this schedule already. */
  private record Fetched(PaySchedule schedule, String digest, List<Long> archived) {}

  private final LiveBook book;
  private final ModelLifecycle lifecycle;
  private final BookContext context;
  private final Map<String, CompletableFuture<Fetched>> fetching = new HashMap<>();
  private final Map<String, PaySchedule> byVersion = new HashMap<>();
  private final Map<String, String> digestByVersion = new TreeMap<>();
  private long retryAtMillis;

  BookSchedules(LiveBook book, ModelLifecycle lifecycle) {
    this.book = book;
    this.lifecycle = lifecycle;
    context = book.context();
    book.store().read(STORED).ifPresent(logged -> digestByVersion.putAll(logged.digestByVersion));
  }

  /**
   * Lets go of schedules that are past, asks for those that are missing, and says whether all are
   * here. The ledger has paid up to this time.
   */
  boolean ready(long paidNanos) {
    Map<String, Long> needed = new HashMap<>();
    lifecycle.periods().stream()
        .filter(period -> period.version() != null)
        .forEach(period -> needed.putIfAbsent(period.version(), period.fromNanos()));
    byVersion.keySet().retainAll(needed.keySet());
    fetching.keySet().retainAll(needed.keySet());
    digestByVersion.keySet().retainAll(needed.keySet());
    needed.forEach(
        (version, fromNanos) -> {
          if (!byVersion.containsKey(version)
              && context.clock().millis() >= retryAtMillis
              && fetching.computeIfAbsent(version, this::fetch).isDone()) {
            take(requireNonNull(fetching.remove(version)), Math.max(fromNanos, paidNanos));
          }
        });
    return byVersion.size() == needed.size();
  }

  private void take(CompletableFuture<Fetched> done, long fromNanos) {
    try {
      Fetched fetched = done.join();
      String version = fetched.schedule.version();
      byVersion.put(version, fetched.schedule);
      if (!fetched.archived.isEmpty()) {
        String now = context.clock().instant().toString();
        String by = context.instance();
        TermsEntry entry =
            new TermsEntry.StoredSchedule(
                now, by, book.name(), version, fromNanos, fetched.digest, fetched.archived);
        book.outputs().term(entry);
        digestByVersion.put(version, fetched.digest);
        book.store().write(STORED, new Logged(digestByVersion));
      }
    } catch (CompletionException e) {
      LOG.warn(
          "Book {}: the ledger waits for tables that cannot be built or archived: {}",
          book.name(),
          requireNonNull(e.getCause()).getMessage());
      retryAtMillis = context.clock().millis() + RETRY_MILLIS;
    }
  }

  @Override
  public @Nullable PaySchedule at(long tsNanos) {
    String version = null;
    for (ModelPeriod period : lifecycle.periods()) {
      version = period.fromNanos() <= tsNanos ? period.version() : version;
    }
    return version == null ? null : requireNonNull(byVersion.get(version));
  }

  @Override
  public long nextChangeAfter(long tsNanos) {
    for (ModelPeriod period : lifecycle.periods()) {
      if (period.fromNanos() > tsNanos) {
        return period.fromNanos();
      }
    }
    return Long.MAX_VALUE;
  }

  private CompletableFuture<Fetched> fetch(String version) {
    Model model = lifecycle.model(version);
    String logged = digestByVersion.get(version);
    return CompletableFuture.supplyAsync(
        () -> {
          PaySchedule schedule = context.catalog().scheduleOf(model, context.cache()::open);
          byte[] stored = schedule.write();
          String digest = Sha256.of(stored);
          return new Fetched(
              schedule,
              digest,
              digest.equals(logged) ? List.of() : context.archive().writeWhole(digest, stored));
        },
        context.pool()::buildTables);
  }

  /** Removes all that is stored, once the book is retired. */
  void forget() {
    byVersion.clear();
    digestByVersion.clear();
    book.store().remove(STORED);
  }
}

package rebateadvisor.app.eventtime;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.ledger.TablesTimeline;
import rebateadvisor.app.models.ModelLifecycle;
import rebateadvisor.app.models.ModelPeriod;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.solver.model.Model;

/**
 * Holds the tables of each model that is in force, or soon will be, for one book's ledger. For one
 * thread.
 */
final class BookSchedules implements TablesTimeline, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(BookSchedules.class);
  private static final long RETRY_MILLIS = 10_000;

  private final String book;
  private final ModelLifecycle lifecycle;
  private final BookContext context;
  private final Map<String, CompletableFuture<ServedBook>> byVersion = new HashMap<>();
  private long retryAtMillis;

  BookSchedules(String book, ModelLifecycle lifecycle, BookContext context) {
    this.book = book;
    this.lifecycle = lifecycle;
    this.context = context;
  }

  /**
   * Lets go of tables that are past, asks for those that are missing, and says whether all are
   * here.
   */
  boolean ready() {
    Set<String> needed = new HashSet<>();
    lifecycle.periods().stream()
        .map(ModelPeriod::version)
        .filter(Objects::nonNull)
        .forEach(needed::add);
    for (String version : List.copyOf(byVersion.keySet())) {
      CompletableFuture<ServedBook> tables = requireNonNull(byVersion.get(version));
      if (tables.isCompletedExceptionally()) {
        retryAtMillis = context.clock().millis() + RETRY_MILLIS;
      }
      if (tables.isCompletedExceptionally() || !needed.contains(version)) {
        release(tables);
        byVersion.remove(version);
      }
    }
    if (context.clock().millis() >= retryAtMillis) {
      needed.forEach(version -> byVersion.computeIfAbsent(version, this::fetch));
    }
    return byVersion.size() == needed.size()
        && byVersion.values().stream()
            .allMatch(tables -> tables.isDone() && !tables.isCompletedExceptionally());
  }

  @Override
  public @Nullable ServedBook at(long tsNanos) {
    String version = null;
    for (ModelPeriod period : lifecycle.periods()) {
      version = period.fromNanos() <= tsNanos ? period.version() : version;
    }
    return version == null ? null : requireNonNull(byVersion.get(version)).join();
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

  private CompletableFuture<ServedBook> fetch(String version) {
    ServedBook served = context.catalog().lease(book);
    if (served != null && served.version().equals(version)) {
      return CompletableFuture.completedFuture(served);
    }
    if (served != null) {
      served.tables().close();
    }
    Model model = lifecycle.model(version);
    CompletableFuture<ServedBook> tables = new CompletableFuture<>();
    context.pool().buildTables(() -> build(model, tables));
    return tables;
  }

  private void build(Model model, CompletableFuture<ServedBook> tables) {
    try {
      ServedBook built = new ServedBook(context.cache().open(model));
      if (!tables.complete(built)) {
        built.tables().close();
      }
    } catch (RuntimeException e) {
      LOG.warn(
          "Book {}: the ledger waits for tables that cannot be built: {}", book, e.getMessage());
      tables.completeExceptionally(e);
    }
  }

  private static void release(CompletableFuture<ServedBook> tables) {
    if (!tables.cancel(false) && !tables.isCompletedExceptionally()) {
      tables.join().tables().close();
    }
  }

  @Override
  public void close() {
    byVersion.values().forEach(BookSchedules::release);
    byVersion.clear();
  }
}

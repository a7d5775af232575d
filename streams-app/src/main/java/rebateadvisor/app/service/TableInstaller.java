package rebateadvisor.app.service;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.models.catalog.Catalog;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.app.models.catalog.TableCache;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.model.Model;

/**
 * Brings the catalog to each book's wanted model, on a thread of its own. Until it has, the old
 * tables serve.
 */
final class TableInstaller implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TableInstaller.class);
  private static final long RETRY_SECONDS = 10;

  private final Catalog catalog;
  private final TableCache cache;
  private final InstanceAlerts alerts;
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "table-installer"));

  /** Empty for a retired book. */
  private final Map<String, Optional<Model>> wanted = new ConcurrentHashMap<>();

  TableInstaller(Catalog catalog, TableCache cache, InstanceAlerts alerts) {
    this.catalog = catalog;
    this.cache = cache;
    this.alerts = alerts;
  }

  void serve(Model model) {
    wanted.put(model.book().name(), Optional.of(model));
    catalog.expect(model.book().name());
    schedule(model.book().name(), 0);
  }

  void retire(String book) {
    wanted.put(book, Optional.empty());
    schedule(book, 0);
  }

  /** Whether some book has no tables yet, and is not known to be beyond help. */
  boolean building() {
    return wanted.entrySet().stream()
        .anyMatch(
            book ->
                book.getValue().isPresent()
                    && catalog.current(book.getKey()) == null
                    && !alerts.stands(AlertKind.TABLES_FAILED, book.getKey()));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The task handles its own failures.
  private void schedule(String book, long delaySeconds) {
    thread.schedule(() -> reconcile(book), delaySeconds, TimeUnit.SECONDS);
  }

  private void reconcile(String book) {
    Model model = requireNonNull(wanted.get(book)).orElse(null);
    try {
      if (model == null) {
        catalog.retire(book);
        cache.keepOnly(book, null);
      } else {
        install(model);
      }
      alerts.clear(AlertKind.TABLES_FAILED, book);
    } catch (RuntimeException e) {
      if (thread.isShutdown()) {
        return;
      }
      String message =
          "An instance cannot build the live model's tables, and advises from those it has, if any:"
              + " "
              + e.getMessage();
      if (alerts.raise(AlertKind.TABLES_FAILED, book, message)) {
        LOG.error("Book {}: {}", book, message);
      }
      schedule(book, RETRY_SECONDS);
    }
  }

  private void install(Model model) {
    String book = model.book().name();
    String version = ModelVersion.of(model);
    ServedBook current = catalog.current(book);
    if (current == null || !current.version().equals(version)) {
      Tables tables = cache.open(model);
      tables.summary().warnings().forEach(warning -> LOG.warn("Book {}: {}", book, warning));
      catalog.install(new ServedBook(tables));
      LOG.info("Book {}: serving model {}", book, version);
    }
    cache.keepOnly(book, version);
  }

  @Override
  public void close() throws InterruptedException {
    thread.shutdownNow();
    thread.awaitTermination(5, TimeUnit.SECONDS);
  }
}

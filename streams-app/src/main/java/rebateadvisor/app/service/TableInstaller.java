package rebateadvisor.app.service;

import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.models.catalog.Catalog;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.app.models.catalog.TableCache;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.model.Model;

/**
 * Keeps in the catalog the live tables of the books that this instance needs: those that it runs or
 * stands by for, and those lately looked at on its dashboard. Any thread may call it. It builds on
 * threads of its own, one at most for a book, and the old tables serve meanwhile.
 */
final class TableInstaller implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TableInstaller.class);
  private static final long RETRY_SECONDS = 10;

  /** So that a long solve of one book holds up no other. */
  private static final int THREADS = 4;

  private static final Duration KEEP_VIEWED = Duration.ofMinutes(10);
  private static final Duration VIEWER_PATIENCE = Duration.ofSeconds(20);

  /** What is wanted of one book. */
  private static final class Wanted {
    final int partition;

    /** Null once the book is retired. */
    volatile @Nullable Model model;

    volatile long viewedUntilMillis;
    boolean running;
    boolean again;

    Wanted(int partition) {
      this.partition = partition;
    }
  }

  private final Catalog catalog;
  private final TableCache cache;
  private final InstanceAlerts alerts;
  private final int partitionCount;
  private final ScheduledExecutorService threads =
      Executors.newScheduledThreadPool(THREADS, task -> new Thread(task, "table-installer"));
  private final Map<String, Wanted> books = new ConcurrentHashMap<>();

  private volatile Set<Integer> held = Set.of();

  TableInstaller(Catalog catalog, TableCache cache, InstanceAlerts alerts, int partitionCount) {
    this.catalog = catalog;
    this.cache = cache;
    this.alerts = alerts;
    this.partitionCount = partitionCount;
  }

  void serve(Model model) {
    wanted(model.book().name()).model = model;
    catalog.expect(model.book().name());
    schedule(model.book().name(), 0);
  }

  void retire(String book) {
    wanted(book).model = null;
    schedule(book, 0);
  }

  /**
   * Says which partitions of books this instance runs or stands by for. During a rebalance the list
   * is not complete, so nothing is let go.
   */
  synchronized void hold(Set<Integer> partitions, boolean complete) {
    Set<Integer> now = new HashSet<>(partitions);
    if (!complete) {
      now.addAll(held);
    }
    if (!now.equals(held)) {
      held = now;
      books.keySet().forEach(book -> schedule(book, 0));
    }
  }

  /** As {@link Catalog#lease}, but it waits a while for the tables of another instance's book. */
  @Nullable ServedBook leaseToView(String book) {
    Wanted wanted = books.get(book);
    if (wanted != null && !isHeld(wanted)) {
      wanted.viewedUntilMillis = System.currentTimeMillis() + KEEP_VIEWED.toMillis();
      if (catalog.current(book) == null) {
        schedule(book, 0);
      }
      long deadlineNanos = System.nanoTime() + VIEWER_PATIENCE.toNanos();
      while (isAwaited(book, wanted) && System.nanoTime() < deadlineNanos) {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
      }
    }
    return catalog.lease(book);
  }

  /** Whether some book that it holds has no tables yet, and is not known to be beyond help. */
  boolean building() {
    return books.entrySet().stream()
        .anyMatch(book -> isHeld(book.getValue()) && isAwaited(book.getKey(), book.getValue()));
  }

  private boolean isAwaited(String book, Wanted wanted) {
    return wanted.model != null
        && catalog.current(book) == null
        && !alerts.stands(AlertKind.TABLES_FAILED, book);
  }

  private boolean isHeld(Wanted wanted) {
    return held.contains(wanted.partition);
  }

  private Wanted wanted(String book) {
    return books.computeIfAbsent(
        book, unused -> new Wanted(Topics.partitionOf(book, partitionCount)));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The task handles its own failures.
  private void schedule(String book, long delaySeconds) {
    if (!threads.isShutdown()) {
      threads.schedule(() -> reconcileAlone(book), delaySeconds, TimeUnit.SECONDS);
    }
  }

  private void reconcileAlone(String book) {
    Wanted wanted = wanted(book);
    synchronized (wanted) {
      wanted.again = wanted.running;
      if (wanted.running) {
        return;
      }
      wanted.running = true;
    }
    try {
      reconcile(book, wanted);
    } finally {
      synchronized (wanted) {
        wanted.running = false;
        if (wanted.again) {
          schedule(book, 0);
        }
      }
    }
  }

  private void reconcile(String book, Wanted wanted) {
    Model model = wanted.model;
    try {
      if (model == null) {
        catalog.retire(book);
        cache.keepOnly(book, null);
      } else if (isHeld(wanted)) {
        install(model);
      } else if (System.currentTimeMillis() < wanted.viewedUntilMillis) {
        install(model);
        schedule(book, KEEP_VIEWED.toSeconds());
      } else {
        // The files stay, in case the book comes back.
        catalog.drop(book);
        cache.keepOnly(book, ModelVersion.of(model));
      }
      alerts.clear(AlertKind.TABLES_FAILED, book);
    } catch (RuntimeException e) {
      if (threads.isShutdown()) {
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
      ServedBook served = new ServedBook(tables);
      if (served.charges()) {
        LOG.warn(
            "Book {}: its schedule charges for quoting at the best price, which a maker can avoid"
                + " by standing behind it; rebate.payable gives one that does not",
            book);
      }
      catalog.install(served);
      LOG.info("Book {}: serving model {}", book, version);
      cache.keepOnly(book, version);
    }
  }

  @Override
  public void close() throws InterruptedException {
    threads.shutdownNow();
    threads.awaitTermination(5, TimeUnit.SECONDS);
  }
}

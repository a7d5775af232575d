package rebateadvisor.app.service;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.Topic;
import rebateadvisor.app.kafka.TopicCursor;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.models.BookHistory;
import rebateadvisor.app.models.ModelEntry;
import rebateadvisor.app.models.SymbolHistory;
import rebateadvisor.app.models.catalog.Routes;
import rebateadvisor.app.models.topic.ModelTopics;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

/**
 * Keeps this instance on the models that {@code rebate.models} says are live: it updates the
 * routes, and asks the {@link TableInstaller} for the tables. {@link Service} starts it, and it
 * then follows the topic on a thread of its own.
 */
final class ModelFollower implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ModelFollower.class);

  private final TopicCursor log;
  private final Routes routes;
  private final TableInstaller installer;
  private final SymbolHistory symbols;
  private final MeterRegistry registry;
  private final Consumer<Throwable> stopService;
  private final Map<String, Meter> ageByBook = new HashMap<>();

  ModelFollower(
      Cluster cluster,
      Routes routes,
      TableInstaller installer,
      MeterRegistry registry,
      Consumer<Throwable> stopService) {
    this.stopService = stopService;
    this.routes = routes;
    this.installer = installer;
    this.registry = registry;
    log = TopicCursor.following(cluster, Topics.MODELS);
    symbols = new SymbolHistory(routes);
  }

  /**
   * Serves each book's newest live model, then follows the topic. A model from the command line is
   * served instead only if it is not the one that the command line brought last time.
   *
   * @return the command line's models that are served, and which the topic has yet to hear of
   */
  List<Model> start(List<Model> fromCommandLine, Duration notice) {
    Map<String, BookHistory> books = new TreeMap<>();
    log.readToEnd(
        Topic.skippingUnreadable(
            record -> {
              ModelEntry entry = ModelTopics.MODELS.read(record.value());
              books.compute(entry.book(), (book, before) -> BookHistory.after(before, entry));
              symbols.follow(entry);
            }));
    List<Model> changed = new ArrayList<>();
    for (Model model : fromCommandLine) {
      String name = model.book().name();
      BookHistory history = books.get(name);
      if (history == null || !ModelVersion.of(model).equals(history.commandLineVersion())) {
        if (history != null
            && !history.retired()
            && !notice.isZero()
            && !ModelVersion.of(model).equals(history.live().model())) {
          throw new InvalidInputException(
              "--tables would change the rates of %s with no notice, which models.notice_days forbids; leave them out, and use models publish"
                  .formatted(name));
        }
        changed.add(model);
        books.remove(name);
      } else if (history.retired()
          || !history.live().model().equals(history.commandLineVersion())) {
        LOG.info(
            "Book {}: its --tables are passed over, as it has since {}",
            name,
            history.retired() ? "been retired" : "moved to model " + history.live().model());
      }
    }
    books.forEach(
        (book, history) -> {
          if (history.retired()) {
            retire(book);
          } else {
            apply(history.live());
          }
        });
    changed.forEach(model -> serve(model, Instant.now()));
    log.follow(
        "model-follower", Topic.skippingUnreadable(this::follow), caughtUp -> {}, stopService);
    return changed;
  }

  private void follow(ConsumerRecord<String, byte[]> record) {
    ModelEntry entry = ModelTopics.MODELS.read(record.value());
    try {
      apply(entry);
    } finally {
      // Its symbols have changed hands even if the model cannot be served.
      symbols.follow(entry);
    }
  }

  private void apply(ModelEntry entry) {
    if (entry.action() == ModelEntry.Action.LIVE) {
      serve(entry.parseDefinition(), Instant.parse(entry.ts()));
    } else if (entry.action() == ModelEntry.Action.RETIRED) {
      retire(entry.book());
      LOG.info("Book {}: retired", entry.book());
    }
  }

  private void serve(Model model, Instant since) {
    String book = model.book().name();
    routes.add(model.book());
    installer.serve(model);
    forgetAge(book);
    ageByBook.put(
        book,
        Gauge.builder("rebate.model.age", () -> Duration.between(since, Instant.now()).toSeconds())
            .baseUnit("seconds")
            .description("Wall-clock time since the book's model went live")
            .tag("book", book)
            .register(registry));
  }

  private void retire(String book) {
    routes.remove(book);
    installer.retire(book);
    forgetAge(book);
  }

  private void forgetAge(String book) {
    Meter age = ageByBook.remove(book);
    if (age != null) {
      registry.remove(age);
    }
  }

  @Override
  public void close() {
    log.close();
  }
}

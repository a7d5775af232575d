package rebateadvisor.app.models.admin;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.kafka.common.KafkaException;
import rebateadvisor.app.alert.topic.AlertTopic;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.EventSender;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.kafka.TopicCursor;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.models.BookHistory;
import rebateadvisor.app.models.ChangeSource;
import rebateadvisor.app.models.ModelCommand;
import rebateadvisor.app.models.ModelEntry;
import rebateadvisor.app.models.topic.ModelTopics;
import rebateadvisor.solver.model.InvalidInputException;

/** Reads a cluster's models, and sends it commands and waits for their answers. */
public final class ModelAdminClient implements AutoCloseable {
  /**
   * Longer than a command lives, so that one which has not been read by then never will take
   * effect.
   */
  private static final Duration PATIENCE = Duration.ofSeconds(90);

  private final Cluster cluster;
  private final TopicCursor log;
  private final List<ModelEntry> entries = new ArrayList<>();

  public ModelAdminClient(Cluster cluster) {
    this.cluster = cluster;
    try (KafkaTopicStore topics = new KafkaTopicStore(cluster)) {
      topics.require(Topics.MODELS);
    }
    log = new TopicCursor(cluster, Topics.MODELS);
    log.readToEnd(ModelTopics.MODELS.values(entries::add));
  }

  public Map<String, BookHistory> books() {
    return BookHistory.of(entries);
  }

  public BookHistory book(String name) {
    BookHistory history = books().get(name);
    if (history == null) {
      throw new InvalidInputException(
          "there is no book " + name + "; the books are " + books().keySet());
    }
    return history;
  }

  /** The book's entries, oldest first. */
  public List<ModelEntry> history(String book) {
    book(book);
    return entries.stream().filter(entry -> entry.book().equals(book)).toList();
  }

  /**
   * The newest entry that defines the book's model with this version id, or with the start of it.
   */
  public ModelEntry find(String book, String version) {
    Map<String, ModelEntry> found = new TreeMap<>();
    history(book).stream()
        .filter(entry -> entry.definition() != null && entry.model().startsWith(version))
        .forEach(entry -> found.put(entry.model(), entry));
    if (found.size() != 1) {
      throw new InvalidInputException(
          "%s must name one model of %s, but matches %s"
              .formatted(version, book, found.isEmpty() ? "none" : found.keySet()));
    }
    return found.values().iterator().next();
  }

  /** The model before the live one. Each rollback goes one further back, as undo does. */
  public ModelEntry previous(String book) {
    List<ModelEntry> served = new ArrayList<>();
    for (ModelEntry entry : history(book)) {
      if (entry.action() == ModelEntry.Action.LIVE) {
        int known = served.stream().map(ModelEntry::model).toList().lastIndexOf(entry.model());
        if (known >= 0 && (entry.source() == ChangeSource.ROLLBACK || known == served.size() - 1)) {
          served.subList(known, served.size()).clear();
        }
        served.add(entry);
      }
    }
    if (served.size() < 2) {
      throw new InvalidInputException(
          "book " + book + " has no model before " + book(book).live().model());
    }
    return served.get(served.size() - 2);
  }

  /** Gives the entry that answers the command, or throws the service's reason for refusing it. */
  public ModelEntry send(ModelCommand command) {
    try (TopicCursor alerts = new TopicCursor(cluster, Topics.ALERTS);
        EventSender sender = new EventSender(cluster)) {
      alerts.skipAhead();
      sender.send(ModelTopics.COMMANDS, command);
      sender.flush();
      long deadlineNanos = System.nanoTime() + PATIENCE.toNanos();
      while (System.nanoTime() < deadlineNanos) {
        log.poll(Duration.ofMillis(100), ModelTopics.MODELS.values(entries::add));
        Optional<ModelEntry> answer =
            entries.stream().filter(entry -> command.id().equals(entry.request())).findAny();
        if (answer.isPresent()) {
          return answer.get();
        }
        alerts.poll(
            Duration.ZERO,
            record -> {
              if (record.key() != null && record.key().endsWith(command.id())) {
                throw new InvalidInputException(
                    "the service refused: " + AlertTopic.ALERTS.read(record.value()).message());
              }
            });
      }
    }
    throw new KafkaException(
        "no answer in "
            + PATIENCE.toSeconds()
            + " s. Either no service runs, and the command has lapsed, or it is still solving;"
            + " 'models list' will tell");
  }

  @Override
  public void close() {
    log.close();
  }
}

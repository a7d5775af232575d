package rebateadvisor.app.eventtime.stream;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.state.KeyValueStore;
import rebateadvisor.app.eventtime.BookContext;
import rebateadvisor.app.eventtime.SavedBook;
import rebateadvisor.app.input.topic.KafkaBookStore;
import rebateadvisor.app.kafka.TopicSink;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.app.state.Json;

/**
 * Puts the books of a {@code restore} into one partition's store, and tells the command when it
 * has. For the partition's stream thread.
 */
final class RestoredBooks {
  private final ProcessorContext<String, ProducerRecord<String, byte[]>> context;
  private final BookContext shared;

  /** The command waits with the books' events until these are routed. */
  private final Set<String> unrouted = new HashSet<>();

  private String checkedId = "";

  RestoredBooks(
      ProcessorContext<String, ProducerRecord<String, byte[]>> context, BookContext shared) {
    this.context = context;
    this.shared = shared;
  }

  /** Whether there is a restore that {@link #takeUp} has not seen. */
  boolean isDue() {
    TermsEntry.Restoration restore = shared.terms().restoration();
    return restore != null && !restore.id().equals(checkedId);
  }

  /**
   * No engine may be open. It reads the archive on this thread, which happens once in a cluster's
   * life.
   */
  void takeUp() {
    TermsEntry.Restoration restore = requireNonNull(shared.terms().restoration());
    KeyValueStore<String, byte[]> all = context.getStateStore(KafkaBookStore.NAME);
    restore
        .books()
        .forEach(
            (book, archived) -> {
              KafkaBookStore store = new KafkaBookStore(all, book);
              if (Topics.partitionOf(book, shared.config().partitions())
                  != context.taskId().partition()) {
                return;
              }
              if (!store.read(SavedBook.RESTORED).orElse("").equals(restore.id())) {
                byte[] saved =
                    shared
                        .archive()
                        .readWhole(restore.id(), archived, "the saved ledger of " + book);
                store.clear();
                SavedBook.FORMAT.readRecord(saved).entries().forEach(store::put);
                store.write(SavedBook.RESTORED, restore.id());
              }
              if (!restore.finished()) {
                acknowledge(book, 0);
                unrouted.add(book);
              }
            });
    checkedId = restore.id();
  }

  void tellRouted(Predicate<String> isRouted) {
    for (String book : unrouted.stream().filter(isRouted).toList()) {
      unrouted.remove(book);
      acknowledge(book, 1);
    }
  }

  private void acknowledge(String book, int step) {
    TopicSink.send(
        context,
        new ProducerRecord<>(Topics.STATUS, SavedBook.restoredKey(book), Json.write(step)));
  }
}

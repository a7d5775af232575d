package rebateadvisor.app.service.backup;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.eventtime.SavedBook;
import rebateadvisor.app.input.InputLines;
import rebateadvisor.app.kafka.EventSender;
import rebateadvisor.app.kafka.RestoredInput;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.settle.ClusterPast;
import rebateadvisor.app.models.catalog.Routes;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;

/**
 * Puts a backup's events back on the input topics, each on the partition that it had. The ledger is
 * to read only those that its saved books had not taken.
 *
 * @param readers gives new readers of all input partitions
 */
record InputRestorer(TopicStore topics, EventSender sender, Supplier<List<SegmentReader>> readers) {
  /**
   * Turns any of these sets of old offsets, by partition, into those that {@link #restore} will
   * give.
   */
  UnaryOperator<Map<String, Long>> offsetsAfter(Set<Map<String, Long>> wanted) {
    Map<List<Object>, Long> moved = new HashMap<>();
    for (SegmentReader reader : readers.get()) {
      TopicPartition partition = new TopicPartition(reader.topic, reader.partition);
      AtomicLong next =
          new AtomicLong(
              topics.spans(reader.topic).stream()
                  .filter(span -> span.partition().equals(partition))
                  .findAny()
                  .orElseThrow()
                  .to());
      wanted.stream()
          .map(ends -> ends.get(partition.toString()))
          .filter(Objects::nonNull)
          .sorted()
          .forEach(
              offset -> {
                reader.takeBefore(offset, kept -> next.incrementAndGet());
                moved.put(List.of(partition.toString(), offset), next.get());
              });
      reader.takeBefore(Long.MAX_VALUE, kept -> {});
    }
    return ends -> {
      Map<String, Long> after = new TreeMap<>();
      // On a partition that is new, every record came after the settlement.
      Topics.INPUTS.forEach(
          topic -> topics.spans(topic).forEach(span -> after.put(span.partition().toString(), 0L)));
      ends.forEach(
          (partition, offset) ->
              after.put(partition, requireNonNull(moved.get(List.of(partition, offset)))));
      return ends.isEmpty() ? ends : after;
    };
  }

  /** In the order in which they were sent, so that none is late that was not late then. */
  void restore(Map<String, SavedBook> books, boolean positionsFromFills) {
    Map<String, Long> frontierByBook = new HashMap<>();
    books.forEach((name, book) -> frontierByBook.put(name, book.frontierNanos()));
    Routes routes = ClusterPast.routes(topics);
    PriorityQueue<SegmentReader> queue =
        new PriorityQueue<>(Comparator.comparingLong(reader -> reader.peek().timestampMillis()));
    readers.get().stream().filter(SegmentReader::hasNext).forEach(queue::add);
    while (!queue.isEmpty()) {
      SegmentReader reader = queue.remove();
      ProducerRecord<String, byte[]> record = reader.take().to(reader.topic, reader.partition);
      List<byte @Nullable []> lines = InputLines.of(record.value());
      BitSet taken = new BitSet();
      for (int line = 0; line < lines.size(); line++) {
        taken.set(line, wasTaken(lines.get(line), routes, frontierByBook));
      }
      if (taken.cardinality() == lines.size()) {
        RestoredInput.TAKEN.mark(record.headers());
      } else if (!taken.isEmpty()) {
        RestoredInput.markTaken(record.headers(), taken);
      }
      sender.send(record);
      if (reader.hasNext()) {
        queue.add(reader);
      }
    }
    for (SavedBook book : books.values()) {
      for (Event.Position position : book.positions(positionsFromFills)) {
        ProducerRecord<String, byte[]> record =
            new ProducerRecord<>(Topics.MAKERS, position.symbol(), EventJson.write(position));
        RestoredInput.FOR_ADVICE.mark(record.headers());
        sender.send(record);
      }
    }
    sender.flush();
  }

  private static boolean wasTaken(
      byte @Nullable [] json, Routes routes, Map<String, Long> frontierByBook) {
    Event event;
    try {
      event = EventJson.parse(json);
    } catch (BadEventException problem) {
      event = problem.withdrawal();
    }
    if (event == null) {
      return true;
    }
    long tsNanos = event.tsNanos();
    List<String> own =
        event instanceof Event.CancelAll cancel
            ? routes.booksOf(cancel)
            : Stream.ofNullable(routes.bookOf(event)).map(Book::name).toList();
    // A series in no model may be one that is being listed.
    return (own.isEmpty() ? frontierByBook.keySet() : own)
        .stream().allMatch(book -> tsNanos < frontierByBook.getOrDefault(book, 0L));
  }
}

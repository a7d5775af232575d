package rebateadvisor.benchmarks.streaming;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;

/**
 * The baseline: input, repartition, output. It parses nothing and stores nothing. It is told
 * beforehand which records each quote brings, and writes the quote's bytes padded to their lengths.
 */
final class PassThrough extends BareStreams {
  static final String INPUT = "baseline.market";
  static final String OUTPUT = "baseline.advice";

  private final Map<String, Queue<List<Feed.Answer>>> answersByBook;

  PassThrough(Rig rig) {
    this(rig, new ConcurrentHashMap<>());
  }

  private PassThrough(Rig rig, Map<String, Queue<List<Feed.Answer>>> answersByBook) {
    super(rig, "baseline", topology(rig.config().partitions(), answersByBook));
    this.answersByBook = answersByBook;
  }

  private static Topology topology(
      int partitions, Map<String, Queue<List<Feed.Answer>>> answersByBook) {
    StreamsBuilder builder = new StreamsBuilder();
    builder.stream(INPUT, Consumed.with(Serdes.String(), Serdes.ByteArray()))
        .repartition(
            Repartitioned.with(Serdes.String(), Serdes.ByteArray())
                .withNumberOfPartitions(partitions))
        .process(() -> new Padder(answersByBook))
        .to(OUTPUT, Produced.with(Serdes.String(), Serdes.ByteArray()));
    return builder.build();
  }

  private static final class Padder extends ContextualProcessor<String, byte[], String, byte[]> {
    private final Map<String, Queue<List<Feed.Answer>>> answersByBook;

    Padder(Map<String, Queue<List<Feed.Answer>>> answersByBook) {
      this.answersByBook = answersByBook;
    }

    @Override
    public void process(Record<String, byte[]> quote) {
      for (Feed.Answer answer : requireNonNull(answersByBook.get(quote.key())).remove()) {
        context()
            .forward(
                new Record<>(
                    answer.key(), Arrays.copyOf(quote.value(), answer.bytes()), quote.timestamp()));
      }
    }
  }

  @Override
  public void expect(Feed.Batch batch) {
    for (Feed.Input input : batch.inputs()) {
      answersByBook
          .computeIfAbsent(input.book(), book -> new ConcurrentLinkedQueue<>())
          .add(input.answers());
    }
  }

  @Override
  public boolean advises() {
    return false;
  }

  @Override
  public String topicFor(Feed.Input input) {
    return INPUT;
  }

  @Override
  public String outputTopic() {
    return OUTPUT;
  }
}

package rebateadvisor.app.advice.stream;

import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.input.InputValidator;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.solver.market.Event;

/** Keys good input by its book, and turns bad input into rejects. */
final class AdviceRouter implements Processor<byte[], byte[], byte[], AdviceRouter.Checked> {
  private final InputValidator intake;
  private final boolean needsMakerQuotes;
  private final AdviceMetrics metrics;
  private ProcessorContext<byte[], Checked> context;

  /** What became of an input record. */
  sealed interface Checked {}

  record Routed(String book, PackedEvent packed) implements Checked {}

  /** The reason is in the record's headers. */
  @SuppressWarnings("ArrayRecordComponent") // Passed along, never compared.
  record Rejected(byte @Nullable [] original) implements Checked {}

  @SuppressWarnings("NullAway.Init") // Kafka Streams calls init first.
  AdviceRouter(InputValidator intake, boolean needsMakerQuotes, AdviceMetrics metrics) {
    this.intake = intake;
    this.needsMakerQuotes = needsMakerQuotes;
    this.metrics = metrics;
  }

  @Override
  public void init(ProcessorContext<byte[], Checked> context) {
    this.context = context;
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    RecordMetadata origin = context.recordMetadata().orElseThrow();
    long nowMillis = context.currentSystemTimeMs();
    InputValidator.Accepted accepted;
    try {
      accepted = intake.check(origin.topic(), record.value(), nowMillis);
    } catch (BadEventException problem) {
      metrics.rejected(problem.reason());
      Record<byte[], byte[]> reject = Rejects.of(record, origin, problem, nowMillis);
      context.forward(reject.withValue(new Rejected(reject.value())));
      return;
    }
    if (accepted.book() == null) {
      metrics.skipped();
      return;
    }
    Event event = accepted.event();
    metrics.accepted(event);
    if (event instanceof Event.MakerQuote ? needsMakerQuotes : !(event instanceof Event.Fill)) {
      context.forward(
          new Record<>(
              record.key(),
              new Routed(accepted.book(), PackedEvent.pack(event, record.value())),
              record.timestamp()));
    }
  }
}

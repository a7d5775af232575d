package rebateadvisor.app.kafka;

import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;

/** The end of a stream whose processor writes records of several {@link Topic}s. */
public final class TopicSink {
  private TopicSink() {}

  /** Writes each record that the stream's processor {@linkplain #send sends} to its own topic. */
  public static void attach(KStream<String, ProducerRecord<String, byte[]>> stream, String name) {
    stream.to(
        (key, record, context) -> record.topic(),
        Produced.with(
                Serdes.String(),
                Serdes.<ProducerRecord<String, byte[]>>serdeFrom(
                    (topic, record) -> record.value(),
                    (topic, value) -> new ProducerRecord<>(topic, value)))
            .withName(name));
  }

  public static void send(
      ProcessorContext<String, ProducerRecord<String, byte[]>> context,
      ProducerRecord<String, byte[]> record) {
    context.forward(
        new Record<>(record.key(), record, context.currentSystemTimeMs(), record.headers()));
  }
}

package rebateadvisor.app.models.topic;

import java.time.Duration;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.models.ModelEntry;
import rebateadvisor.app.state.UnknownFormatException;
import rebateadvisor.solver.model.InvalidInputException;

/** Reads {@code rebate.models} from its start. For one thread. */
public final class ModelLog implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ModelLog.class);
  private static final Duration POLL = Duration.ofMillis(100);

  private final KafkaConsumer<String, byte[]> consumer;

  public ModelLog(Cluster cluster) {
    consumer = cluster.consumerOf(Topics.MODELS);
  }

  /** Hands over every entry up to the present end. */
  public void readToEnd(Consumer<ModelEntry> entries) {
    Cluster.readToEnd(consumer, record -> hand(record, entries));
  }

  /** Hands over the entries that come within a moment. */
  public void poll(Consumer<ModelEntry> entries) {
    consumer.poll(POLL).forEach(record -> hand(record, entries));
  }

  private void hand(ConsumerRecord<String, byte[]> record, Consumer<ModelEntry> entries) {

    try {
      entries.accept(ModelTopics.MODELS.read(record.value()));
    } catch (UnknownFormatException newer) {
      // To pass over it would leave the reader on a model that is no longer live.
      throw newer;
    } catch (InvalidInputException e) {
      LOG.warn("Skipping {} at offset {}: {}", Topics.MODELS, record.offset(), e.getMessage());
    }
  }

  @Override
  public void close() {
    consumer.close();
  }
}

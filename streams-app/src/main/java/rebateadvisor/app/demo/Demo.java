package rebateadvisor.app.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import rebateadvisor.app.broker.Topics;
import rebateadvisor.app.catalog.ServedBook;
import rebateadvisor.app.replay.EventSender;
import rebateadvisor.app.service.Service;
import rebateadvisor.app.service.Teardown;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.RebateTerms;

/** Feeds a running service a simulated SPXW market, and reads its advice back from Kafka. */
public final class Demo implements AutoCloseable {
  private static final long SEED = 20231023;

  /** The open of the day that the example was calibrated on. */
  private static final long START_NANOS =
      TimeUnit.SECONDS.toNanos(Instant.parse("2023-10-23T13:30:00Z").getEpochSecond());

  private final Teardown teardown = new Teardown();
  private final KafkaConsumer<String, byte[]> consumer;
  private final SimulatedVenue venue;
  private final AdviceBoard board = new AdviceBoard();

  public Demo(Service service) {
    ServedBook served =
        requireNonNull(service.catalog().lease(service.catalog().books().get(0).book().name()));
    teardown.add(served.tables());
    consumer = teardown.add(service.cluster().consumerOf(Topics.ADVICE));
    venue =
        new SimulatedVenue(
            served, SEED, START_NANOS, teardown.add(new EventSender(service.cluster()))::send);
  }

  /**
   * The SPXW example, improving only one side of a two-tick spread so that its advice can be
   * followed.
   */
  public static Model model() throws IOException {
    try (InputStream yaml = requireNonNull(Demo.class.getResourceAsStream("/examples/spxw.yaml"))) {
      Model model = ModelFile.parse(new String(yaml.readAllBytes(), UTF_8), "spxw.yaml");
      RebateTerms terms = model.book().rebate();
      return model.withBook(
          model
              .book()
              .withRebate(
                  new RebateTerms(
                      terms.targetRates(), terms.margin(), RebateTerms.TwoTick.ONE_SIDE)));
    }
  }

  /** Runs the market up to this long after its start, and takes in the advice that has come. */
  public void advanceTo(Duration elapsed) throws IOException {
    venue.runUntil(START_NANOS + elapsed.toNanos());
    for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ZERO)) {
      board.add(record.key(), record.value());
    }
  }

  /** What to show now; nothing until the first advice. */
  public List<String> screen() {
    return board.isEmpty() ? List.of() : board.lines();
  }

  @Override
  public void close() {
    teardown.close();
  }
}

package rebateadvisor.app.cli.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.commons.text.WordUtils;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.alert.topic.AlertTopic;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.EventSender;
import rebateadvisor.app.kafka.TopicCursor;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.cases.CaseFile;
import rebateadvisor.app.ledger.cases.Cases;
import rebateadvisor.app.ledger.topic.LedgerTopics;
import rebateadvisor.app.service.Service;
import rebateadvisor.app.service.Teardown;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.RebateTerms;

/**
 * Feeds a running service a simulated SPXW market that changes part way, and reads its answers back
 * from Kafka.
 */
public final class Demo implements AutoCloseable {
  /** SPXW has about one fill a minute, too few to show drift in real time. */
  public static final int SPEED = 60;

  /** One partition a topic is light, and keeps the advice of all makers in one order. */
  public static final ServiceConfig CONFIG =
      ServiceConfig.parse(
          """
          partitions: 1
          ledger:
            zone: America/New_York
            min_presence: 0.9
            share: time
            positions: fills
            min_rest_seconds: 1
            verify_quotes: true
            settle_after_minutes: 60
          """);

  private static final long SEED = 20231023;
  private static final Duration SHIFT_AFTER = Duration.ofMinutes(15);
  private static final int FILL_RATE_FACTOR = 4;
  private static final int NEWS_SHOWN = 6;
  private static final int NEWS_WIDTH = 120;

  /** On a slow machine the market falls behind, and the screen stays alive. */
  private static final Duration LONGEST_STEP = Duration.ofSeconds(30);

  /** The market also waits for the ledger, so that the whole screen is about the same time. */
  private static final Duration LONGEST_LEAD = Duration.ofMinutes(10);

  /** The open of the day that the example was calibrated on. */
  private static final Instant START = Instant.parse("2023-10-23T13:30:00Z");

  private final Teardown teardown = new Teardown();
  private final TopicCursor answers;
  private final Model model;
  private final Cases cases;
  private final Set<String> casesTold = new HashSet<>();
  private final SimulatedVenue venue;
  private final AdviceBoard board = new AdviceBoard();
  private final MakerBoard makers = new MakerBoard();
  private final Deque<String> news = new ArrayDeque<>();
  private Duration simulated = Duration.ZERO;
  private Duration accounted = Duration.ZERO;

  /** The service must be serving this model. */
  public Demo(Service service, Model model) {
    this.model = model;
    cases = service.cases();
    answers =
        teardown.add(
            new TopicCursor(service.cluster(), Topics.ADVICE, Topics.ALERTS, Topics.STATUS));
    EventSender sender = teardown.add(new EventSender(service.cluster()));
    String book = model.book().name();
    long startNanos = nanosAt(Duration.ZERO);
    venue = new SimulatedVenue(service.catalog(), book, SEED, startNanos, sender::send);
    teardown.add(venue);
  }

  /** The SPXW example with a payable schedule: the least rebates that work. */
  public static Model model() throws IOException {
    try (InputStream yaml = requireNonNull(Demo.class.getResourceAsStream("/examples/spxw.yaml"))) {
      Model model = ModelFile.parse(new String(yaml.readAllBytes(), UTF_8), "spxw.yaml");
      Book book = model.book();
      return model.withBook(
          book.withRebate(RebateTerms.payable(Collections.nCopies(book.spreadLevels(), 0.0)))
              .withNumerics(book.numerics().withTimeSteps(null)));
    }
  }

  /**
   * Runs the market up to this much real time after its start, and takes in what the service has
   * said.
   */
  public void advanceTo(Duration elapsed) {
    boolean wasCalm = simulated.compareTo(SHIFT_AFTER) < 0;
    Duration due = elapsed.multipliedBy(SPEED);
    simulated =
        Collections.min(List.of(due, simulated.plus(LONGEST_STEP), accounted.plus(LONGEST_LEAD)));
    venue.runUntil(nanosAt(simulated));
    if (wasCalm && simulated.compareTo(SHIFT_AFTER) >= 0) {
      venue.shiftTo(busier());
      tell(
          "simulation",
          "Every fill rate is now "
              + FILL_RATE_FACTOR
              + " times the model's. The service has to notice by itself.");
    }
    answers.drain(this::read);
    for (CaseFile file : cases.all()) {
      if (casesTold.add(file.id())) {
        tell(
            "case",
            "Case %s is opened for %s. The dashboard has its evidence under Cases."
                .formatted(file.id(), file.subject()));
      }
    }
  }

  /** What to show now; nothing until the advice is whole. */
  public List<String> screen() {
    if (!board.isWhole()) {
      return List.of();
    }
    List<String> lines = new ArrayList<>(board.lines(CONFIG.ledger().zone()));
    lines.add("");
    lines.addAll(makers.lines());
    lines.add("");
    lines.addAll(
        news.isEmpty() ? List.of("At " + timeAt(SHIFT_AFTER) + " the market will change.") : news);
    return lines;
  }

  private void read(ConsumerRecord<String, byte[]> record) {
    if (record.topic().equals(Topics.ADVICE)) {
      board.add(record.key(), record.value());
    } else if (record.topic().equals(Topics.ALERTS)) {
      Alert alert = AlertTopic.ALERTS.read(record.value());
      if (!makers.take(alert) && alert.state() == Alert.State.RAISED) {
        tell(alert.kind().label(), alert.message());
      }
    } else if (LedgerStatus.key(model.book().name()).equals(record.key())
        && record.value() != null) {
      LedgerStatus status = LedgerTopics.STATUS.read(record.value());
      accounted = Duration.between(START, Instant.parse(status.eventTime()));
      makers.update(status);
    }
  }

  private void tell(String kind, String message) {
    news.add(
        WordUtils.wrap(
            timeAt(simulated) + " " + kind + ": " + message, NEWS_WIDTH, "\n         ", false));
    if (news.size() > NEWS_SHOWN) {
      news.remove();
    }
  }

  private Model busier() {
    List<FillRate> rates = new ArrayList<>();
    for (FillRate rate : model.fillRates()) {
      double touch = FILL_RATE_FACTOR * rate.touchPerSecond();
      rates.add(new FillRate(touch, FILL_RATE_FACTOR * rate.improvePerSecond()));
    }
    return model.withFillRates(rates, List.of());
  }

  private static long nanosAt(Duration sinceStart) {
    return Duration.between(Instant.EPOCH, START).plus(sinceStart).toNanos();
  }

  private static String timeAt(Duration sinceStart) {
    Instant second = START.plus(sinceStart).truncatedTo(ChronoUnit.SECONDS);
    return second.atZone(CONFIG.ledger().zone()).format(DateTimeFormatter.ISO_LOCAL_TIME);
  }

  @Override
  public void close() {
    teardown.close();
  }
}

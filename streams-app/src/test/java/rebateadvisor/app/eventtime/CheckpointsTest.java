package rebateadvisor.app.eventtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static rebateadvisor.app.Fixtures.CALL;
import static rebateadvisor.app.Fixtures.nanos;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.LotFixtures;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.accrual.Stretch;
import rebateadvisor.app.ledger.past.StretchQuery;
import rebateadvisor.app.ledger.settle.Explainer;
import rebateadvisor.app.ledger.topic.DayLog;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/** A minute that is explained from a checkpoint must be as in a run of the whole day. */
class CheckpointsTest {
  private static final int MINUTES = 45;
  private static final List<String> MAKERS = List.of("A", "B");

  @TempDir static Path directory;

  private final List<Event> heldBack = new ArrayList<>();
  private final List<Event.Fill> fills = new ArrayList<>();

  @ParameterizedTest(name = "seed {0}")
  @ValueSource(longs = {0, 1, 2, 3, 4, 5, 6, 7})
  void throughLateEventsBustsCopiesAndSilences(long seed) throws InterruptedException {
    SplittableRandom random = new SplittableRandom(seed);
    String model = seed % 2 == 0 ? Fixtures.MODEL : LotFixtures.PER_CONTRACT;
    String config =
        "ledger: {positions: fills, min_rest_seconds: 1, share: "
            + (seed % 4 < 2 ? "each}" : "time}");
    try (BackOffice office = new BackOffice(directory, config, ModelFile.parse(model, "test"))) {
      trade(office, random, true);
      assertEveryMinuteIsAsInTheWholeDay(office);
      office.eventsPerCheckpoint = 150;
      office.settle("2023-10-23");
      assertThat(DayLog.read(office.topics, null, Instant.EPOCH).settlements().get(0).sections())
          .hasSizeGreaterThan(2);
      assertEveryMinuteIsAsInTheWholeDay(office);
    }
  }

  @Test
  void aMinuteNeedsLittleOfTheDayAndAllOfItWithoutTheIndexes() throws InterruptedException {
    try (BackOffice office =
        new BackOffice(directory, "", ModelFile.parse(Fixtures.MODEL, "test"))) {
      trade(office, new SplittableRandom(25), false);
      long events =
          Topics.INPUTS.stream().mapToLong(topic -> office.topics.spans(topic).get(0).to()).sum();

      office.topics.recordsRead = 0;
      List<Stretch> quick = explain(office, nanos(22 * 60), nanos(23 * 60));
      long readForQuick = office.topics.recordsRead;
      office.topics.hidden.addAll(List.of(Topics.CHECKPOINTS, Topics.INPUT_INDEX));
      office.topics.recordsRead = 0;

      assertThat(explain(office, nanos(22 * 60), nanos(23 * 60))).isEqualTo(quick).isNotEmpty();
      assertThat(office.topics.recordsRead - readForQuick).isGreaterThan(events / 2);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 22, 44})
  void aMinuteIsRefusedIfItsQuotesWereCompactedAway(int minute) throws InterruptedException {
    try (BackOffice office =
        new BackOffice(directory, "", ModelFile.parse(Fixtures.MODEL, "test"))) {
      trade(office, new SplittableRandom(25), false);
      office.topics.compact(Topics.MAKERS);

      assertThatThrownBy(() -> explain(office, nanos(60 * minute), nanos(60 * minute + 60)))
          .hasMessageContainingAll(Topics.MAKERS, "compacted");
    }
  }

  @Test
  void aTimelineSaysWhenItsSettlementIsStale() throws InterruptedException {
    try (BackOffice office =
        new BackOffice(directory, "", ModelFile.parse(Fixtures.MODEL, "test"))) {
      trade(office, new SplittableRandom(25), false);
      office.settle("2023-10-23");
      assertThat(warnings(office)).isEmpty();

      office.feed(LotFixtures.bid(30, "A", "1.05", 10));

      assertThat(warnings(office)).singleElement().asString().contains("2023-10-23", "stale");
    }
  }

  private static List<String> warnings(BackOffice office) {
    StretchQuery query = new StretchQuery("A", nanos(0), nanos(60), BackOffice.BOOK, null);
    return Explainer.of(office.topics, query, BackOffice.NO_SOLVER)
        .explain(query, new StretchQuery.Sink(any -> {}));
  }

  private static void assertEveryMinuteIsAsInTheWholeDay(BackOffice office) {
    List<Stretch> day = explain(office, nanos(-13.5 * 3_600), nanos(10.5 * 3_600));
    assertThat(day).anyMatch(stretch -> stretch.rebate().signum() != 0);
    for (int minute = 0; minute < MINUTES; minute++) {
      long fromNanos = nanos(60 * minute);
      long toNanos = nanos(60 * minute + 60);
      assertThat(explain(office, fromNanos, toNanos))
          .as("minute %s", minute)
          .isEqualTo(
              day.stream()
                  .map(each -> each.within(fromNanos, toNanos))
                  .filter(Objects::nonNull)
                  .toList());
    }
  }

  private static List<Stretch> explain(BackOffice office, long fromNanos, long toNanos) {
    StretchQuery query = new StretchQuery("A", fromNanos, toNanos, BackOffice.BOOK, null);
    List<Stretch> stretches = new ArrayList<>();
    Explainer.of(office.topics, query, BackOffice.NO_SOLVER)
        .explain(query, new StretchQuery.Sink(stretches::add));
    return stretches;
  }

  private void trade(BackOffice office, SplittableRandom random, boolean disorderly) {
    int silentUntil = 0;
    for (int second = 0; second <= 60 * MINUTES; second++) {
      List<Event> now = new ArrayList<>();
      silentUntil =
          disorderly && random.nextInt(1_500) == 0 ? second + random.nextInt(400) : silentUntil;
      if (second >= silentUntil || second == 60 * MINUTES) {
        now.add(Fixtures.quote(second, CALL, "1.00", random.nextInt(5) == 0 ? "1.10" : "1.15"));
      }
      String maker = MAKERS.get(random.nextInt(2));
      if (random.nextInt(10) == 0) {
        now.add(LotFixtures.bid(second + 0.5, maker, random.nextInt(4) == 0 ? "1.00" : "1.05", 10));
      }
      if (random.nextInt(60) == 0) {
        Side side = random.nextBoolean() ? Side.BID : Side.ASK;
        fills.add(
            new Event.Fill(
                nanos(second + 0.7), maker, CALL, side, Fixtures.price("1.05"), 1, "F" + second));
        now.add(fills.get(fills.size() - 1));
      }
      if (disorderly && !fills.isEmpty() && random.nextInt(700) == 0) {
        Event.Fill old = fills.remove(Math.max(0, fills.size() - 1 - random.nextInt(5)));
        now.add(
            random.nextBoolean()
                ? new Event.Bust(nanos(second + 0.8), old.maker(), CALL, old.id(), 0)
                : new Event.Fill(
                    nanos(second + 0.8),
                    old.maker(),
                    CALL,
                    old.side(),
                    old.priceNanos(),
                    1,
                    old.id()));
      }
      for (Event event : now) {
        if (disorderly && event instanceof Event.OfMaker && random.nextInt(80) == 0) {
          heldBack.add(event);
        } else {
          office.book.send(event);
        }
      }
      if (!heldBack.isEmpty() && random.nextInt(200) == 0) {
        office.book.send(heldBack.remove(0));
      }
      if (second % 30 == 0) {
        office.book.work(Integer.MAX_VALUE);
      }
      if (disorderly && random.nextInt(1_000) == 0) {
        office.book.restart();
      }
    }
    office.feed(heldBack.toArray(Event[]::new));
  }
}

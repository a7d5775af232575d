package rebateadvisor.app.eventtime;

import static org.assertj.core.api.Assertions.assertThat;
import static rebateadvisor.app.LotFixtures.bid;
import static rebateadvisor.app.LotFixtures.bust;
import static rebateadvisor.app.LotFixtures.fill;
import static rebateadvisor.app.LotFixtures.inOrder;
import static rebateadvisor.app.LotFixtures.market;
import static rebateadvisor.app.LotFixtures.trade;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.LotFixtures;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.market.Event;

/**
 * The shared lot and rebates per contract in the live ledger, with the commands that correct it.
 */
class SharedPayLiveTest {
  private static final String DAY = "2023-10-23";
  private static final String CONFIG = "ledger: {share: time}";

  @TempDir Path directory;

  private BackOffice office(String model, String name) {
    return new BackOffice(directory.resolve(name), CONFIG, ModelFile.parse(model, "test.yaml"));
  }

  private static void feed(BackOffice office, List<Event> market, Event... makers) {
    office.feed(inOrder(market, makers).toArray(Event[]::new));
  }

  private static double sum(BackOffice office, String maker, AccrualMeasure measure) {
    return office.accruals().stream()
        .filter(accrual -> accrual.maker().equals(maker))
        .map(accrual -> accrual.tally().get(measure))
        .reduce(BigDecimal.ZERO, BigDecimal::add)
        .doubleValue();
  }

  @Test
  void anOrderKeepsItsPlaceOverARestart() throws InterruptedException {
    try (BackOffice office = office(LotFixtures.PER_SECOND, "place")) {
      feed(
          office,
          market(0, 100),
          bid(0, "A", "1.05", 20),
          bid(10, "B", "1.05", 10),
          bid(20, "A", "1.05", 15));
      office.book.restart();
      feed(office, market(110, 600));
      assertThat(sum(office, "A", AccrualMeasure.REBATE)).isEqualTo(600);
      assertThat(sum(office, "B", AccrualMeasure.REBATE)).isZero();
    }
  }

  @Test
  void aBustTakesThePayBackAtOnceAndSettlingTakesNoMore() throws InterruptedException {
    try (BackOffice office = office(LotFixtures.PER_CONTRACT, "bust")) {
      feed(office, market(0, 200), bid(0, "A", "1.05", 50), fill(100, "A", 10), fill(101, "A", 3));
      assertThat(sum(office, "A", AccrualMeasure.PAID_CONTRACTS)).isEqualTo(13);
      office.book.restart();
      feed(office, market(210, 600), bust(300, "A", 100, 0));
      assertThat(sum(office, "A", AccrualMeasure.PAID_CONTRACTS)).isEqualTo(3);
      BigDecimal live = office.rebate();
      office.settle(DAY);
      assertThat(office.rebate()).isEqualByComparingTo(live);
      assertThat(office.accruals())
          .allSatisfy(
              accrual ->
                  assertThat(Fixtures.violations("accruals", Fixtures.json(accrual.write())))
                      .isEmpty());
    }
  }

  @Test
  void excludingAMinuteCancelsItsFillsWheneverTheyArePaidOrBusted() throws InterruptedException {
    try (BackOffice office = office(LotFixtures.PER_CONTRACT, "exclusion")) {
      // The cap lets 90 contracts a minute be paid, so the first minute's 400 take five.
      feed(
          office,
          market(0, 190),
          Stream.concat(
                  Stream.of(bid(0, "A", "1.05", 5_000)),
                  IntStream.range(1, 41).mapToObj(second -> fill(second, "A", 10)))
              .toArray(Event[]::new));
      assertThat(sum(office, "A", AccrualMeasure.PAID_CONTRACTS)).isEqualTo(285);
      office.exclude(DAY + "T13:30", DAY + "T13:31");
      assertThat(office.rebate()).isZero();
      feed(office, market(200, 600), bust(250, "A", 1, 0), fill(400, "A", 7));
      assertThat(sum(office, "A", AccrualMeasure.PAID_CONTRACTS)).isEqualTo(7);
      office.settle(DAY);
      assertThat(sum(office, "A", AccrualMeasure.PAID_CONTRACTS)).isEqualTo(7);
      Instant open = Instant.ofEpochSecond(Fixtures.OPEN_SECONDS);
      office.exclude(open, open.plusSeconds(60), null, null, true);
      assertThat(sum(office, "A", AccrualMeasure.PAID_CONTRACTS)).isEqualTo(397);
    }
  }

  @Test
  void moneyWrittenAheadIsTakenBackIfALaterEventUndoesIt() throws InterruptedException {
    try (BackOffice office = office(LotFixtures.PER_CONTRACT, "ahead")) {
      feed(office, market(0, 30), bid(0, "A", "1.05", 10), fill(29, "A", 10));
      assertThat(sum(office, "A", AccrualMeasure.PAID_CONTRACTS)).isEqualTo(10);
      feed(office, market(40, 130), bid(27, "A", "0", 0));
      assertThat(office.rebate()).isZero();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void restartsChangeNothingAndSettlingFindsNothingToCorrect(boolean perContract)
      throws InterruptedException {
    for (int seed = 0; seed < 6; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      List<Event> events = new ArrayList<>(market(0, 240));
      for (double second = 0;
          second < 230;
          second += random.nextBoolean() ? random.nextInt(1, 30) / 1e3 : random.nextInt(4)) {
        String maker = "M" + random.nextInt(3);
        events.add(
            switch (random.nextInt(4)) {
              case 0 -> fill(second, maker, random.nextInt(1, 20));
              case 1 -> trade(second, 5);
              default ->
                  bid(second, maker, random.nextInt(5) == 0 ? "1.00" : "1.05", random.nextInt(25));
            });
      }
      List<Event> ordered = inOrder(events);
      try (BackOffice office =
          office(perContract ? LotFixtures.PER_CONTRACT : LotFixtures.PER_SECOND, "seeded")) {
        for (int from = 0; from < ordered.size(); ) {
          int to = Math.min(ordered.size(), from + random.nextInt(1, 40));
          feed(office, ordered.subList(from, to));
          office.book.restart();
          from = to;
        }
        int records = office.accruals().size();
        office.settle(DAY);
        assertThat(office.rebate()).isPositive();
        assertThat(office.accruals().subList(records, office.accruals().size()))
            .as("seed %s", seed)
            .isEmpty();
      }
    }
  }
}

package rebateadvisor.app.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.precompute.feed.EventAdmission;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

class EventAdmissionTest {
  private static final long SENT_MILLIS = Fixtures.OPEN_SECONDS * 1_000;

  private final EventAdmission stamps = fresh();

  /** One event a second, with these leads. */
  @ParameterizedTest
  @CsvSource({
    "0 0 50 0 50 0, ..x.x.",
    "50 0 0, x..",
    "0 50 50 50 0 50, .xxx.x",
    "30 30 31 30 30 30 0 34 50, xxxxx...x",
    "0 5 0 0 0 6, .....x",
    "-900 -100000 -3 0 100000, ....."
  })
  void refusesAMarketEventWhoseLeadIsUnlikeThoseBefore(String leadSeconds, String refused) {
    String[] leads = leadSeconds.split(" ", -1);

    assertThat(
            IntStream.range(0, leads.length)
                .mapToObj(
                    second ->
                        mend(stamps, quote(second + Double.parseDouble(leads[second])), second)
                                == null
                            ? "x"
                            : ".")
                .collect(Collectors.joining()))
        .isEqualTo(refused);
  }

  @Test
  void aMakersEarlyEventCountsFromWhenItWasSentHoweverOftenSheDoesIt() {
    for (int second = 0; second < 20; second++) {
      assertThat(
              mend(
                  stamps,
                  Fixtures.makerQuote(second + 40, "MM1", Fixtures.CALL, "0", "1.10"),
                  second))
          .isEqualTo(Fixtures.makerQuote(second, "MM1", Fixtures.CALL, "0", "1.10"));
      assertThat(mend(stamps, Fixtures.position(second + 10, "MM1", Fixtures.CALL, 3), second))
          .isEqualTo(Fixtures.position(second, "MM1", Fixtures.CALL, 3));
    }
  }

  @Test
  void aSteadyClockLosesOnlyItsFirstSecondsHoweverFarAheadItIs() {
    SplittableRandom random = new SplittableRandom(11);
    for (int ahead = 0; ahead < 56; ahead++) {
      EventAdmission fresh = fresh();
      for (int second = 0; second < 500; second++) {
        Event quote = quote(second + ahead + random.nextDouble(4));
        Event own = Fixtures.position(second + ahead, "MM1", Fixtures.CALL, 1);
        List<Event> taken = Arrays.asList(mend(fresh, quote, second), mend(fresh, own, second));
        if (second > 5) {
          assertThat(taken).containsExactly(quote, own);
        }
      }
    }
  }

  @Test
  void aFillIsRestampedAndCountsOnceAndOnlyForAMakerWithAPlace() {
    List<Event> counted = new ArrayList<>();
    for (Event sent : List.of(fill(40, "MM1"), fill(0, "MM1"), fill(0, "MM2"))) {
      counted.addAll(stamps.admit(sent, SENT_MILLIS, 0));
    }

    assertThat(counted).containsExactly(fill(0, "MM1"));
    assertThat(
            Stream.of(fill(0, "MM1"), fill(1, "MM1"), fill(1, "MM2"), quote(1))
                .filter(fresh()::admitsRecorded))
        .containsExactly(fill(0, "MM1"), quote(1));
  }

  private static Event fill(double seconds, String maker) {
    return new Event.Fill(
        Fixtures.nanos(seconds), maker, Fixtures.CALL, Side.BID, Fixtures.price("1.05"), 1, "F1");
  }

  private static EventAdmission fresh() {
    ServiceConfig config = ServiceConfig.defaults();
    return new EventAdmission(
        config.grace(), config.maxClockSkew(), own -> own.maker().equals("MM1"));
  }

  private static Event mend(EventAdmission stamps, Event event, int sentSecond) {
    return stamps.mend(event, SENT_MILLIS + 1_000L * sentSecond);
  }

  private static Event quote(double seconds) {
    return Fixtures.quote(seconds, Fixtures.CALL, "1.00", "1.10");
  }
}

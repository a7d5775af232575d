package rebateadvisor.app.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.solver.market.Event;

/** Made-up messages in the shapes that venues send. */
class VenueHabitsTest {
  private static final String CALL = "SPY270115C00600000";
  private static final String OTHER = "SPY270115C00605000";
  private static final String NONE = "0x0 0x0";
  private static final String ORDER = "35=8|1=MM1|55=" + CALL + "|54=1|37=7|44=2|";
  private static final String QUOTE = "35=S|1=MM1|55=" + CALL + "|132=2|134=5|";

  private final RecordedCopy recorded = new RecordedCopy();

  private void receive(String fault) {
    List<String> messages = RecordedCopy.fault(fault);
    for (int second = 0; second < messages.size(); second++) {
      recorded.receive(second, messages.get(second));
      recorded.restart();
    }
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          replaced-while-pending;      2x10 0x0;        0x0 0x0;         [];  ''
          cancel-names-root-only;      0x0 0x0;         0x0 0x0;         [];  ''
          cancel-ack-ends-newer-quote; 2.32x10 2.36x10; 0x0 0x0;         [];  ''
          thin-cancel-ack;             0x0 0x0;         1.21x10 1.25x10; [];  ''
          mass-cancel-tag-order;       0x0 0x0;         1.21x10 0x0;     [];  ''
          symbol-at-set-level;         2.31x10 2.35x10; 0x0 0x0;         [];  ''
          unknown-quote-status;        0x0 0x0;         0x0 0x0;         [];  tag 297
          restated-size-not-raised;    2.31x10 0x0;     0x0 0x0;         [bid 8@2.31, bust b1 0]; ''
          fills-in-status-reports;     0x0 0x0;         0x0 0x0;         [bid 6@0.031]; ''
          legs-in-one-report;          0x0 0x0;         0x0 0x0;         [];  LegFills
          cme-wrapped;                 0x0 0x0;         0x0 0x0;         [bid 10@2.31]; ''
          own-bust-message;            0x0 0x0;         0x0 0x0;         [bid 10@2.31]; UCC
          max-floor-zero;              0x0 0x0;         0x0 0x0;         [];  ''
          """)
  void withNoSettingEachIsAppliedOrRejected(
      String fault, String call, String other, String trades, String reject) {
    receive(fault);

    assertThat(recorded.best("MM1", CALL)).isEqualTo(call);
    assertThat(recorded.best("MM1", OTHER)).isEqualTo(other);
    assertThat(recorded.trades()).hasToString(trades);
    assertThat(recorded.rejects)
        .hasSize(reject.isEmpty() ? 0 : 1)
        .allMatch(cause -> cause.contains(reject));
    assertThat(recorded.best("MM2", OTHER))
        .isEqualTo(fault.startsWith("thin") ? "1.2x10 1.26x10" : NONE);
  }

  @ParameterizedTest(name = "{0} {1} {2}")
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          own-bust-message;     CBOE;     UNKNOWN;   0x0 0x0;     [bid 10@2.31, bust a1 0]
          max-floor-zero;       CBOE;     UNKNOWN;   2.31x10 0x0; []
          unknown-quote-status; CME;      UNKNOWN;   0x0 0x0;     []
          legs-in-one-report;   STANDARD; AS_TRADED; 0x0 0x0;     [bid 5@2.31, ask 5@1.21]
          legs-in-one-report;   STANDARD; SEPARATE;  0x0 0x0;     []
          """)
  void withItsSettingNothingIsRejected(
      String fault,
      VenueHabits.Dialect dialect,
      VenueHabits.LegFills legs,
      String call,
      String trades) {
    recorded.with(new VenueHabits(dialect, Set.of(), dialect == VenueHabits.Dialect.CBOE, legs));
    receive(fault);

    assertThat(recorded.rejects).isEmpty();
    assertThat(recorded.best("MM1", CALL)).isEqualTo(call);
    assertThat(recorded.trades()).hasToString(trades);
  }

  @Test
  void aSellerOfASpreadTradesTheOtherSideOfEachLegByItsRatio() {
    recorded.with(
        new VenueHabits(
            VenueHabits.Dialect.STANDARD, Set.of(), false, VenueHabits.LegFills.AS_BOUGHT));
    String sale =
        RecordedCopy.fault("legs-in-one-report")
            .get(0)
            .replace("54=1", "54=2")
            .replace("32=5", "32=2")
            .replace("605|623=1", "605|623=3");
    recorded.receive(0, sale);
    recorded.receive(1, sale);

    assertThat(recorded.trades()).containsExactly("ask 2@2.31", "bid 6@1.21");
    assertThat(recorded.events).map(Event.OfMaker::symbol).containsExactly(CALL, OTHER);
  }

  @Test
  void aBustOfCmeNamesTheEndOfTheExecId() {
    recorded.receive(
        0, RecordedCopy.wrapped(ORDER + "17=64201:M:1TN0000007|150=2|39=2|151=0|31=2|32=3"));
    recorded.receive(1, RecordedCopy.wrapped(ORDER + "17=B|19=TN0000007|20=1|150=H|39=H|151=0"));

    assertThat(recorded.trades()).containsExactly("bid 3@2", "bust 64201:M:1TN0000007 0");
  }

  @Test
  void aRiseInCumQtyWithNoTradeIsRejectedOnceAndTheOrderRestsOn() {
    recorded.receive(0, ORDER + "17=1|150=0|39=0|151=10|14=0");
    recorded.receive(1, ORDER + "150=I|39=1|151=6|14=4");
    recorded.receive(2, ORDER + "150=I|39=1|151=6|14=4");
    recorded.receive(3, ORDER + "17=2|150=F|39=1|151=3|14=7|31=2|32=1");

    assertThat(recorded.rejects)
        .satisfiesExactly(
            cause -> assertThat(cause).contains("from 0 to 4"),
            cause -> assertThat(cause).contains("from 4 to 7", "trades of 1 "));
    assertThat(recorded.trades()).containsExactly("bid 1@2");
    assertThat(recorded.best("MM1", CALL)).isEqualTo("2x3 0x0");
  }

  @Test
  void aStatusThatListsAFillAlreadyToldAddsOnlyTheNewOne() {
    recorded.receive(0, ORDER + "17=1|150=F|39=1|151=6|14=4|31=2|32=4");
    recorded.receive(1, ORDER + "150=I|39=1|151=5|14=5|1363=A|1364=2|1365=4|1363=B|1364=2|1365=1");

    assertThat(recorded.trades()).containsExactly("bid 4@2", "bid 1@2");
  }

  @Test
  void theFillOfAHiddenOrderThatNamesOnlyTheRootIsInTheOrdersOption() {
    recorded.receive(0, ORDER + "17=1|150=0|39=0|151=10|14=0|59=3");
    recorded.receive(1, "35=8|1=MM1|55=SPY|54=1|37=7|17=2|150=F|39=2|151=0|14=10|31=2|32=10");

    assertThat(recorded.events).map(Event.OfMaker::symbol).containsExactly(CALL);
  }

  @ParameterizedTest
  @ValueSource(strings = {QUOTE + "62=", ORDER + "17=1|150=0|39=0|151=5|59=6|126="})
  void whatHasATimeEndsAtIt(String message) {
    recorded.receive(0, message + "20231023-13:30:07");
    recorded.restart();
    recorded.copy.expire(Fixtures.nanos(6));
    assertThat(recorded.best("MM1", CALL)).isEqualTo("2x5 0x0");

    recorded.copy.expire(Fixtures.nanos(30));
    assertThat(recorded.best("MM1", CALL)).isEqualTo(NONE);
    assertThat(recorded.events).last().returns(Fixtures.nanos(7), Event::tsNanos);
  }

  @Test
  void aQuoteUnderTheIdOfHerOwnCancelIsStillEndedByTheVenue() {
    recorded.receive(0, "35=Z|1=MM1|117=X|298=4");
    recorded.receive(1, QUOTE + "117=X");
    recorded.receive(2, "35=b|1=MM1|117=X|297=4");

    assertThat(recorded.best("MM1", CALL)).isEqualTo(NONE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1=MM1|", ""})
  void aQuoteThatIsRefusedAfterHerNextEarnsNothing(String party) {
    recorded.receive(0, QUOTE + "117=Q0");
    recorded.receive(1, QUOTE + "117=Q1");
    recorded.receive(1, "35=AI|" + party + "117=Q0|297=5");

    assertThat(recorded.events)
        .map(
            event ->
                (event.tsNanos() - Fixtures.nanos(0)) / 1_000_000_000
                    + " "
                    + ((Event.MakerQuote) event).bidSize())
        .containsExactly("0 5.0", "1 5.0", "0 0.0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"297=4", "297=1|55=" + CALL})
  void herCancelOfAnotherOptionHidesNoCancelByTheVenue(String cancel) {
    recorded.receive(0, QUOTE + "117=Q");
    recorded.receive(1, "35=Z|1=MM1|117=Q|298=1|55=" + OTHER);
    recorded.receive(2, "35=b|1=MM1|117=Q|" + cancel);

    assertThat(recorded.best("MM1", CALL)).isEqualTo(NONE);
  }

  @Test
  void aStatusReportNeitherRevivesAFilledOrderNorProlongsAQuote() {
    recorded.receive(0, ORDER + "17=1|150=F|39=2|151=0|14=4|31=2|32=4");
    recorded.receive(1, ORDER + "150=I|39=0|151=4|14=0");
    recorded.receive(2, QUOTE + "62=20231023-13:30:07");
    recorded.receive(3, QUOTE.replace("35=S", "35=AI") + "297=0");
    recorded.copy.expire(Fixtures.nanos(8));

    assertThat(recorded.best("MM1", CALL)).isEqualTo(NONE);
  }

  @Test
  void aBustOfAComplexTradeThatNamesNoLegIsRejected() {
    recorded.with(
        new VenueHabits(
            VenueHabits.Dialect.STANDARD, Set.of(), false, VenueHabits.LegFills.AS_TRADED));
    recorded.receive(0, ORDER + "17=B|19=A|150=H|442=3");

    assertThat(recorded.rejects).containsExactly("tag 637 is missing");
  }

  @Test
  void anUnknownTypeIsRejectedUnlessTheOperatorKnowsItToBeHarmless() {
    recorded.receive(0, QUOTE + "117=Q");
    recorded.receive(1, "35=AE|1=MM1|32=5");
    recorded.receive(2, "35=B|148=News");
    recorded.with(
        new VenueHabits(
            VenueHabits.Dialect.STANDARD, Set.of("AE"), false, VenueHabits.LegFills.UNKNOWN));
    recorded.receive(3, "35=AE|1=MM1|32=5");

    assertThat(recorded.rejects).singleElement().asString().contains("IgnoreMessageTypes", "AE");
    assertThat(recorded.best("MM1", CALL)).isEqualTo("2x5 0x0");
  }

  @Test
  void anExecIdOfTheNightSessionIsANewFill() {
    String trade = ORDER + "17=1|150=F|39=2|151=0|31=2|32=4";
    recorded.receive(0, trade);
    recorded.receive(0, trade + "|60=20231023-13:45:00");
    recorded.receive(0, trade + "|60=20231023-21:00:00");

    assertThat(recorded.trades()).hasSize(2);
  }
}

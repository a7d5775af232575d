package rebateadvisor.app.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

class DropCopyTest {
  private static final String BID = "35=8|1=MM1|55=A|54=1|";
  private static final String MASS_QUOTE =
      "35=i|1=MM1|117=Q1|293=7|296=1|302=1|295=2|299=a|55=A|132=5|133=6|135=3|299=b|55=B|132=2|134=1";

  private final RecordedCopy venue = new RecordedCopy();

  @Test
  void aMassQuoteIsReducedByItsFillsAndLosesWhatTheVenueRefuses() {
    venue.apply(0, MASS_QUOTE);
    assertThat(venue.best("MM1", "A")).isEqualTo("5x7 6x3");
    assertThat(venue.best("MM1", "B")).isEqualTo("2x1 0x0");
    venue.apply(1, BID + "37=X|17=E1|150=F|39=1|151=5|31=5|32=2|375=MM2");
    assertThat(venue.events)
        .endsWith(
            new Event.Fill(
                Fixtures.nanos(1), "MM1", "A", Side.BID, Fixtures.price("5"), 2, "E1", "MM2"));
    assertThat(venue.apply(0, MASS_QUOTE + "|43=Y")).isEqualTo(DropCopy.Effect.REPEATED);
    venue.apply(2, "35=b|1=MM1|117=Q1|297=0|296=1|302=1|295=1|299=b|368=8");
    assertThat(venue.best("MM1", "A")).isEqualTo("5x5 6x3");
    assertThat(venue.best("MM1", "B")).isEqualTo("0x0 0x0");
    venue.apply(3, "35=b|1=MM1|117=Q1|297=5");
    assertThat(venue.best("MM1", "A")).isEqualTo("0x0 0x0");
  }

  @Test
  void aQuoteInTheSameInstantAsAMassCancelIsStampedAfterIt() {
    venue.apply(0, MASS_QUOTE);
    venue.apply(1, "35=Z|1=MM1|298=1|295=1|55=B");
    assertThat(venue.best("MM1", "B")).isEqualTo("0x0 0x0");
    assertThat(venue.best("MM1", "A")).isEqualTo("5x7 6x3");
    venue.apply(2, "35=Z|1=MM1|298=4");
    venue.apply(2, "35=S|1=MM1|117=Q2|55=A|132=4|134=1");
    assertThat(venue.events)
        .endsWith(
            new Event.CancelAll(Fixtures.nanos(2), "MM1", null),
            new Event.MakerQuote(Fixtures.nanos(2) + 1, "MM1", "A", Fixtures.price("4"), 1, 0, 0));
  }

  @ParameterizedTest
  @CsvSource({
    "40=1, 0x0",
    "59=3, 0x0",
    "111=0, 0x0",
    "18=G, 0x0",
    "442=3, 0x0",
    "110=9, 0x0",
    "18=S, 0x0",
    "636=N, 0x0",
    "1138=0, 0x0",
    "210=0, 0x0",
    "1084=4, 0x0",
    "168=20231023-14:00:00, 0x0",
    "167=MLEG, 0x0",
    "110=1, 5x9",
    "111=2, 5x2",
    "59=1, 5x9"
  })
  void onlyWhatTheMarketCanSeeIsAQuote(String field, String bid) {
    venue.apply(0, BID + "37=1|17=E1|150=0|39=0|151=9|44=5|" + field);
    assertThat(venue.best("MM1", "A")).isEqualTo(bid + " 0x0");
  }

  @Test
  void aReplaceCountsOnceItIsDoneEvenUnderANewOrderId() {
    venue.apply(0, BID + "37=1|11=C1|17=E1|150=0|39=0|151=9|44=5");
    venue.apply(1, BID + "37=1|11=C2|41=C1|17=E2|150=E|39=E|151=3|44=4");
    assertThat(venue.best("MM1", "A")).isEqualTo("5x9 0x0");
    venue.apply(2, BID + "37=2|11=C2|41=C1|17=E3|150=5|39=0|151=3|44=4");
    assertThat(venue.best("MM1", "A")).isEqualTo("4x3 0x0");
  }

  @Test
  void contractTermsSpellAnOsiSymbolAndDataMayHoldSeparators() {
    venue.apply(
        0,
        "35=8|354=6|355=x|1=NO|1=MM1|55=SPXW|200=202310|205=4|201=0|202=4227.5|54=2|37=1|17=E1|150=0|39=0|151=1|44=5");
    assertThat(venue.best("MM1", "SPXW231004P04227500")).isEqualTo("0x0 5x1");
  }

  @Test
  void anUnreadableReportEndsItsOrderAndNoOther() {
    venue.apply(0, BID + "37=1|17=E1|150=0|39=0|151=1|44=5");
    venue.apply(0, BID + "37=2|17=E2|150=0|39=0|151=1|44=4");
    FixFields bad = RecordedCopy.message(1, BID + "37=1|17=E3|150=F|39=2|31=5");
    assertThatThrownBy(() -> venue.copy.apply(venue.copy.standard(bad)))
        .hasMessage("tag 32 is missing");
    venue.copy.distrust(venue.copy.standard(bad), Fixtures.nanos(1));
    assertThat(venue.best("MM1", "A")).isEqualTo("4x1 0x0");
  }

  @Test
  void aRestoredQuoteNeverOutranksAReportThatWasOnItsWay() {
    venue.apply(0, BID + "37=1|17=E1|150=0|39=0|151=1|44=5");
    venue.copy.withdraw(Fixtures.nanos(5));
    venue.restart();
    venue.copy.restore();
    venue.apply(4, BID + "37=1|17=E2|150=4|39=4");
    assertThat(venue.events).map(Event::tsNanos).hasSize(4).isSorted();
    assertThat(venue.best("MM1", "A")).isEqualTo("0x0 0x0");
  }

  @Test
  void forgottenOrdersAreNotRestored() {
    venue.apply(0, MASS_QUOTE);
    venue.copy.withdraw(Fixtures.nanos(5));
    venue.copy.forget();
    venue.restart();
    venue.copy.restore();
    assertThat(venue.best("MM1", "A")).isEqualTo("0x0 0x0");
  }

  @ParameterizedTest
  @CsvSource({
    "35=b|117=Q1|297=0, 5x7 6x3, 2x1 0x0",
    "35=b|117=Q1|297=0|299=b|368=8, 5x7 6x3, 0x0 0x0",
    "35=b|117=Q1|297=5, 0x0 0x0, 0x0 0x0",
    "35=b|117=OTHER|297=5, 5x7 6x3, 2x1 0x0",
    "35=j|372=i|379=Q1, 0x0 0x0, 0x0 0x0"
  })
  void anAnswerThatNamesNoMakerFindsHerByItsQuoteId(String answer, String first, String second) {
    venue.apply(0, MASS_QUOTE);
    venue.apply(9, answer);

    assertThat(venue.best("MM1", "A")).isEqualTo(first);
    assertThat(venue.best("MM1", "B")).isEqualTo(second);
    assertThat(venue.events)
        .as("a refused quote ends as it starts")
        .allMatch(event -> event.tsNanos() == Fixtures.nanos(0));
  }

  @Test
  void aMakerCannotBackdateHerQuoteNorPostdateHerCancel() {
    venue.apply(0, MASS_QUOTE + "|52=20231023-13:31:15");
    venue.apply(130, "35=Z|1=MM1|298=4|52=20231023-13:31:20");

    assertThat(venue.events.stream().map(Event::tsNanos).distinct())
        .containsExactly(Fixtures.nanos(74), Fixtures.nanos(80));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "35=r|530=7|531=7|534=1|535=8",
        "35=r|1=MM1|530=1|531=1|55=SPY",
        "35=Z|1=MM1|298=4",
        "35=8|1=MM1|55=SPY270115C00600000|54=1|37=8|17=0|150=4|39=4|151=0",
        "35=8|55=SPY270115C00600000|54=1|37=8|17=E2|150=4|39=4|151=0"
      })
  void eachWayOfCancellingAnOrderEndsIt(String cancel) {
    venue.apply(0, "35=8|1=MM1|55=SPY270115C00600000|54=1|37=8|17=0|150=0|39=0|151=1|44=5");
    assertThat(venue.best("MM1", "SPY270115C00600000")).isEqualTo("5x1 0x0");

    venue.apply(1, cancel);

    assertThat(venue.best("MM1", "SPY270115C00600000")).isEqualTo("0x0 0x0");
  }

  @Test
  void aQuoteCancelThatNamesNobodyEndsEveryQuote() {
    venue.apply(0, MASS_QUOTE);
    FixFields cancel = RecordedCopy.message(1, "35=Z|117=NEW|298=4");

    assertThatThrownBy(() -> venue.copy.apply(venue.copy.standard(cancel)))
        .hasMessageContaining("names the maker");
    venue.copy.distrust(venue.copy.standard(cancel), Fixtures.nanos(1));

    assertThat(venue.best("MM1", "A")).isEqualTo("0x0 0x0");
  }

  @Test
  void aRestatedOrderIsSentAgainAndShowsNoMoreThanBefore() {
    venue.apply(0, BID + "37=1|17=E1|150=0|39=0|151=9|44=5|111=2");
    venue.apply(60, BID + "37=1|17=E2|150=D|39=0|151=9|44=5");

    assertThat(venue.events)
        .map(Event::tsNanos)
        .containsExactly(Fixtures.nanos(0), Fixtures.nanos(60));
    assertThat(venue.best("MM1", "A")).isEqualTo("5x2 0x0");
  }

  @Test
  void aCancelEndsOnlyItsOwnOfTwoOrdersWithOneClOrdId() {
    venue.apply(0, BID + "37=1|11=C|17=E1|150=0|39=0|151=1|44=5");
    venue.apply(0, BID + "37=2|11=C|17=E2|150=0|39=0|151=1|44=4");
    venue.apply(1, BID + "37=1|11=D|41=C|17=E3|150=4|39=4|151=0");

    assertThat(venue.best("MM1", "A")).isEqualTo("4x1 0x0");
  }

  @Test
  void anotherTradeUnderAnOldExecIdIsRefusedAndNotTakenForACopy() {
    venue.apply(0, BID + "37=1|17=E1|150=F|39=2|151=0|31=5|32=2");

    assertThatThrownBy(() -> venue.apply(1, BID + "37=2|17=E1|150=F|39=2|151=0|31=5|32=3"))
        .hasMessageContaining("tag 17");
  }
}

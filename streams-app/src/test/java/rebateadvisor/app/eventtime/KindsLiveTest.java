package rebateadvisor.app.eventtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.advice.Advice;
import rebateadvisor.app.advice.AdviceJson;
import rebateadvisor.app.advice.Adviser;
import rebateadvisor.app.input.BookState;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;

/** The band is a delta of 1; five calls are 2.5. */
class KindsLiveTest {
  private static final String CALL = Fixtures.CALL;
  private static final String BAND =
      Fixtures.MODEL.replace("0.02]}\nspread", "0.02], band: 1}\nspread");
  private static final String FREE = BAND.replace("band: 1", "band: 1, free_to_quote: true");

  @TempDir Path directory;

  @Test
  void outsideTheBandTheAdviceIsHerBestResponseAndNotOffTarget() {
    Advice.Quotes inside = advise(BAND, 2, "1.15").quoting();
    Advice outside = advise(BAND, 5, "1.15");
    // At one tick the target rate is 0, so nothing makes up for a fill that she does not want.
    Advice.Quotes pulling = advise(FREE, 5, "1.05").quoting();

    assertThat(inside.bid().regime()).isEqualTo(Regime.IMPROVE);
    assertThat(inside.flags()).isEmpty();
    assertThat(outside.quoting().bid().regime()).isEqualTo(Regime.TOUCH);
    assertThat(outside.quoting().flags()).containsExactly(Advice.Flag.OUTSIDE_BAND);
    assertThat(Fixtures.violations("advice", Fixtures.json(new AdviceJson().write(outside, 0))))
        .isEmpty();
    assertThat(pulling.bid().regime()).isEqualTo(Regime.STAND_ASIDE);
    assertThat(pulling.flags()).containsExactly(Advice.Flag.OUTSIDE_BAND);
  }

  @Test
  void theLedgerCountsEitherRegimeOnTargetOutsideTheBand() throws InterruptedException {
    assertThat(tenSeconds(BAND, 2, "1.15", "1.00").get(AccrualMeasure.ON_TARGET_SECONDS))
        .isEqualByComparingTo("0");
    assertThat(tenSeconds(BAND, 5, "1.15", "1.00").get(AccrualMeasure.ON_TARGET_SECONDS))
        .isEqualByComparingTo("10");
  }

  @Test
  void stayingAwayOutsideTheBandIsOnTargetOnlyIfSheIsFreeNotToQuote() throws InterruptedException {
    assertThat(tenSeconds(BAND, 5, "1.15", "0").get(AccrualMeasure.ON_TARGET_SECONDS))
        .isEqualByComparingTo("0");
    assertThat(tenSeconds(FREE, 5, "1.15", "0").get(AccrualMeasure.ON_TARGET_SECONDS))
        .isEqualByComparingTo("10");
  }

  @Test
  void theLedgerPaysTheRaisedRateAtOneTick() throws InterruptedException {
    double rate = Fixtures.design(FREE).anyRow(new Cell(0, Side.BID, 1), 16).touchRebate();

    assertThat(rate).isGreaterThan(0.001);
    assertThat(tenSeconds(FREE, 2, "1.05", "1.00").get(AccrualMeasure.REBATE).doubleValue())
        .isCloseTo(rate * 10 * 100, within(1e-9));
  }

  private Advice advise(String yaml, int calls, String marketAsk) {
    ServedBook served = Fixtures.served(yaml, directory);
    BookState state = new BookState();
    state.apply(Fixtures.quote(0, CALL, "1.00", marketAsk));
    state.apply(Fixtures.quote(0, Fixtures.PUT, "1.00", "1.15"));
    state.apply(Fixtures.position(0, "MM1", CALL, calls));
    Map<String, Advice> advice = new HashMap<>();
    new Adviser(served, state).adviseAll(false, told -> advice.put(told.key(), told));
    served.tables().close();
    return advice.get("MM1|" + CALL);
  }

  /** Her bid in the call. */
  private Tally tenSeconds(String yaml, int calls, String marketAsk, String ownBid)
      throws InterruptedException {
    try (BookHarness book = new BookHarness(directory, "", ModelFile.parse(yaml, "test.yaml"))) {
      book.send(
          Fixtures.quote(0, CALL, "1.00", marketAsk),
          Fixtures.position(0, "MM1", CALL, calls),
          Fixtures.makerQuote(0, "MM1", CALL, ownBid, marketAsk),
          Fixtures.quote(10, CALL, "1.00", marketAsk));
      book.fallSilent(600);
      return book.sum(accrual -> accrual.symbol().equals(CALL) && accrual.side() == Side.BID);
    }
  }
}

package rebateadvisor.app.advice;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static rebateadvisor.app.Fixtures.CALL;
import static rebateadvisor.app.Fixtures.position;
import static rebateadvisor.app.Fixtures.price;
import static rebateadvisor.app.Fixtures.quote;
import static rebateadvisor.app.LotFixtures.bid;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.LotFixtures;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.BookState;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Rebate;
import rebateadvisor.solver.model.Regime;

class SharedLotAdviceTest {
  @TempDir Path directory;
  private final BookState state = new BookState();
  private final Map<String, Advice> newest = new HashMap<>();
  private Adviser adviser;

  private void serve(String model, String ledger) {
    adviser =
        new Adviser(
            Fixtures.served(model, directory),
            state,
            ServiceConfig.parse("ledger: {" + ledger + "}").ledger());
    send(position(0, "A", CALL, 0), position(0, "B", CALL, 0), quote(0, CALL, "1.00", "1.15"));
  }

  @AfterEach
  void close() {
    adviser.served().tables().close();
  }

  private void send(Event... events) {
    for (Event event : events) {
      state.apply(event);
      adviser.follow(
          event,
          advice ->
              newest.put(advice.maker() + (advice.symbol().equals(CALL) ? "" : " put"), advice));
    }
  }

  private Advice.Quotes of(String maker) {
    return newest.get(maker).quoting();
  }

  @Test
  void aMakerIsAskedToImproveOnlyWhileTheLotIsToBeHad() {
    serve(LotFixtures.PER_SECOND, "share: time");
    assertThat(of("B").bid().share()).isEqualTo(1);
    send(bid(1, "A", "1.05", 10));
    assertThat(of("A").bid()).extracting("regime", "share").containsExactly(Regime.IMPROVE, 1.0);
    assertThat(of("B").bid())
        .extracting("regime", "share", "priceNanos")
        .containsExactly(Regime.TOUCH, 0.0, price("1.00"));
    assertThat(of("B").ask().regime()).isEqualTo(Regime.IMPROVE);
    assertThat(of("B").flags()).containsExactly(Advice.Flag.LOT_TAKEN);
    byte[] record = new AdviceJson().write(newest.get("B"), 0);
    assertThat(Fixtures.violations("advice", Fixtures.json(record))).isEmpty();
    assertThat(new String(record, UTF_8)).doesNotContain("\"A\"");
    send(quote(2, CALL, "1.05", "1.20"));
    assertThat(of("B").bid()).extracting("regime", "share").containsExactly(Regime.IMPROVE, 1.0);
    send(quote(3, CALL, "1.00", "1.15"), bid(4, "A", "1.05", 4));
    assertThat(of("B").bid()).extracting("regime", "share").containsExactly(Regime.IMPROVE, 0.6);
  }

  @Test
  void aMakerWhoKeepsLosingTheLotIsKeptOutForASecond() {
    serve(LotFixtures.PER_SECOND, "share: time");
    List<Regime> whenFree = new ArrayList<>();
    for (double second : new double[] {1, 1.2, 1.4, 1.6}) {
      send(bid(second, "A", "1.05", 10), bid(second + 0.1, "A", "0", 0));
      whenFree.add(of("B").bid().regime());
    }
    assertThat(whenFree)
        .containsExactly(Regime.IMPROVE, Regime.IMPROVE, Regime.TOUCH, Regime.TOUCH);
    send(LotFixtures.trade(2.4, 1));
    assertThat(of("B").flags()).contains(Advice.Flag.LOT_TAKEN);
    send(LotFixtures.trade(2.5, 1));
    assertThat(of("B").bid().regime()).isEqualTo(Regime.IMPROVE);
  }

  @Test
  void aShareTooSmallToPayForTheSweepsIsNotWorthImprovingFor() {
    serve(LotFixtures.PER_SECOND, "share: size");
    send(bid(1, "A", "1.05", 10));
    assertThat(of("B").bid()).extracting("regime", "share").containsExactly(Regime.IMPROVE, 0.5);
    send(bid(2, "A", "1.05", 990));
    assertThat(of("B").bid()).extracting("regime", "share").containsExactly(Regime.TOUCH, 0.01);
  }

  @Test
  void aMarketThatHerQuoteWouldLeaveTooWideAsksNothing() {
    serve(LotFixtures.PER_SECOND, "pay: {max_width: 0.2}");
    send(quote(1, CALL, "1.00", "1.30"));
    assertThat(of("A").bid().regime()).isEqualTo(Regime.IMPROVE);
    send(quote(2, CALL, "1.00", "1.35"));
    assertThat(of("A").bid().regime())
        .isEqualTo(of("A").bid().unpaidRegime())
        .isNotEqualTo(Regime.IMPROVE);
    assertThat(of("A").flags()).contains(Advice.Flag.TOO_WIDE);
  }

  @Test
  void theRatePerContractIsGivenAtEveryPosition() {
    serve(LotFixtures.PER_CONTRACT, "share: time");
    send(position(1, "B", CALL, 100));
    Rebate flat = of("A").bid().rates().improve();
    assertThat(flat.perContract()).isPositive();
    assertThat(of("B").bid().rates().improve()).isEqualTo(flat);
    assertThat(of("B").bid().regime()).isEqualTo(Regime.STAND_ASIDE);
    assertThat(
            Fixtures.json(new AdviceJson().write(newest.get("A"), 0))
                .at("/bid/improve_per_contract")
                .asDouble())
        .isEqualTo(flat.perContract());
  }

  @Test
  void aFirmsMakersShareItsClearedDeltaAndOneOfThemHedgesIt() {
    serve(Fixtures.MODEL, "positions: cleared, firms: {F: {makers: [A, B]}}");
    send(position(1, "B", CALL, 4), position(1, "A", CALL, 2));
    assertThat(newest.get("A").portfolioDelta()).isEqualByComparingTo("3");
    assertThat(newest.get("B").portfolioDelta()).isEqualByComparingTo("3");
    assertThat(of("B").hedgeContracts()).isEmpty();
    assertThat(of("A").hedgeContracts()).isNotEmpty();
  }
}

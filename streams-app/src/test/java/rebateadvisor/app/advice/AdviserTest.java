package rebateadvisor.app.advice;

import static org.assertj.core.api.Assertions.assertThat;
import static rebateadvisor.app.Fixtures.CALL;
import static rebateadvisor.app.Fixtures.PUT;
import static rebateadvisor.app.Fixtures.position;
import static rebateadvisor.app.Fixtures.price;
import static rebateadvisor.app.Fixtures.quote;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.advice.Advice.Flag;
import rebateadvisor.app.advice.Advice.Status;
import rebateadvisor.app.input.BookState;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;

class AdviserTest {
  @TempDir Path directory;
  private BookState state = new BookState();
  private final Map<String, Advice> newest = new HashMap<>();
  private Adviser adviser;

  private void serve(String yaml) {
    adviser = new Adviser(Fixtures.served(yaml, directory), state);
  }

  @AfterEach
  void close() {
    adviser.served().tables().close();
  }

  private List<Advice> send(Event... events) {
    List<Advice> written = new ArrayList<>();
    for (Event event : events) {
      if (state.apply(event)) {
        adviser.follow(event, written::add);
      }
    }
    written.forEach(advice -> newest.put(advice.symbol(), advice));
    return written;
  }

  @Test
  void followingQuotesGivesWhatAFreshAdviserWould() {
    serve(Fixtures.MODEL);
    send(position(0, "MM1", PUT, 5));
    SplittableRandom random = new SplittableRandom(6);
    long tick = Fixtures.price("0.05");
    for (int step = 0; step < 1_000; step++) {
      long bid = random.nextInt(18, 22) * tick;
      send(
          new Event.Quote(
              Fixtures.nanos(step),
              random.nextBoolean() ? CALL : PUT,
              bid,
              1,
              bid + random.nextInt(5) * tick,
              1));
      List<Advice> fresh = new ArrayList<>();
      new Adviser(adviser.served(), state).adviseAll(false, fresh::add);
      assertThat(newest.values()).containsExactlyInAnyOrderElementsOf(fresh);
    }
  }

  @Test
  void theQuoteThatEndsAStaleSpellIsNotCalledStale() {
    serve(Fixtures.MODEL);
    send(position(0, "MM1", PUT, 1), quote(0, PUT, "1.00", "1.10"));
    adviser.adviseAll(true, advice -> {});
    Event first = quote(1, CALL, "1.00", "1.10");
    state.apply(first);
    List<Advice> written = new ArrayList<>();
    adviser.resumeWith(first, written::add);
    assertThat(written).extracting(Advice::symbol).containsExactlyInAnyOrder(CALL, PUT);
    assertThat(written).extracting(Advice::status).containsOnly(Advice.Status.OK);
  }

  @Test
  void adviceIsTheSolversAtEverySpreadAndPosition() {
    serve(Fixtures.MODEL);
    Design design = Fixtures.design(Fixtures.MODEL);
    List<String> asks = List.of("1.05", "1.10", "1.15");
    for (int spreads = 0; spreads < 9; spreads++) {
      int[] ticks = {spreads / 3 + 1, spreads % 3 + 1};
      send(
          quote(0, CALL, "1.00", asks.get(ticks[0] - 1)),
          quote(0, PUT, "1.00", asks.get(ticks[1] - 1)));
      for (int node = 0; node < design.grid().nodes(); node++) {
        send(position(0, "MM1", PUT, 12 - node));
        for (int option = 0; option < 2; option++) {
          String symbol = option == 0 ? CALL : PUT;
          Advice advice = newest.get(symbol);
          assertThat(advice.portfolioDelta()).isEqualByComparingTo(design.grid().delta(node));
          assertThat(
                  advice
                      .quoting()
                      .hedgeContracts()
                      .getOrDefault(symbol, BigDecimal.ZERO)
                      .longValueExact())
              .isEqualTo(design.policy().hedgeLots(spreads)[node][option]);
          assertThat(
                  Fixtures.violations(
                      "advice", Fixtures.json(new AdviceJson().write(advice, Fixtures.nanos(0)))))
              .isEmpty();
          for (Side side : Side.values()) {
            Cell cell = new Cell(option, side, ticks[option]);
            Advice.SideAdvice told = advice.quoting().side(side);
            assertThat(told.regime()).isEqualTo(design.policy().regime(spreads, cell, node));
            assertThat(told.unpaidRegime())
                .isEqualTo(design.policy().unpaidRegime(spreads, cell, node));
            RebateRow row = design.row(cell, node);
            if (row == null) {
              assertThat(told.rates().lub()).isNaN();
            } else {
              assertThat(
                      List.of(
                          told.rates().lub(),
                          told.rates().mfr(),
                          told.rates().improve().perSecond(),
                          told.rates().touch().perSecond()))
                  .containsExactly(row.lub(), row.mfr(), row.improveRebate(), row.touchRebate());
            }
          }
        }
      }
    }
  }

  @Test
  void writesOnlyWhatChangedAndOnlyForMakersWithAPosition() {
    serve(Fixtures.MODEL);
    assertThat(send(quote(0, CALL, "1.00", "1.15"), quote(0, PUT, "1.00", "1.15"))).isEmpty();
    assertThat(send(position(1, "MM1", CALL, 0))).hasSize(2);
    assertThat(
            send(
                position(2, "MM1", CALL, 0),
                new Event.Quote(Fixtures.nanos(2), CALL, price("1.00"), 99, price("1.15"), 1)))
        .isEmpty();
    assertThat(send(quote(3, CALL, "1.05", "1.20")))
        .extracting(Advice::symbol)
        .containsExactly(CALL);
  }

  @Test
  void anUnusableQuoteWithdrawsItsAdviceAndLendsItsLastSpreadToTheOthers() {
    serve(Fixtures.MODEL);
    send(position(0, "MM1", CALL, 2), quote(0, PUT, "1.00", "1.15"));
    assertThat(newest.get(CALL).status()).isEqualTo(Status.NO_QUOTE);
    assertThat(newest.get(PUT).quoting().flags()).containsExactly(Flag.ASSUMED_SPREAD);

    send(quote(1, CALL, "1.00", "1.05"));
    Advice.Quotes whole = newest.get(PUT).quoting();
    assertThat(whole.flags()).isEmpty();
    List<Advice> written =
        send(
            quote(2, CALL, "1.15", "1.10"),
            quote(3, CALL, "1.10", "1.10"),
            quote(4, CALL, "0", "1.10"),
            new Event.Status(Fixtures.nanos(5), CALL, TradingState.HALTED));
    assertThat(written)
        .filteredOn(advice -> advice.symbol().equals(CALL))
        .extracting(Advice::status)
        .containsExactly(Status.CROSSED, Status.LOCKED, Status.ONE_SIDED, Status.HALTED);
    assertThat(newest.get(PUT).quoting())
        .isEqualTo(
            new Advice.Quotes(
                3, whole.bid(), whole.ask(), whole.hedgeContracts(), Set.of(Flag.ASSUMED_SPREAD)));
    assertThat(
            Fixtures.violations(
                "advice",
                Fixtures.json(new AdviceJson().write(newest.get(CALL), Fixtures.nanos(5)))))
        .isEmpty();
  }

  @Test
  void pricesStepAlongTheLadder() {
    serve(Fixtures.MODEL);
    send(
        position(0, "MM1", CALL, 0), quote(0, PUT, "0.20", "1.00"), quote(0, CALL, "2.95", "3.10"));
    Advice.Quotes call = newest.get(CALL).quoting();
    assertThat(call.spreadTicks()).isEqualTo(2);
    assertThat(call.bid().priceNanos()).isEqualTo(price("3.00"));
    assertThat(call.flags()).containsExactly(Flag.LOCKS_OWN_QUOTE);
    Advice.Quotes put = newest.get(PUT).quoting();
    assertThat(put.spreadTicks()).isEqualTo(3);
    assertThat(List.of(put.bid().priceNanos(), put.ask().priceNanos()))
        .containsExactly(price("0.25"), price("0.95"));
    assertThat(put.flags()).containsExactly(Flag.WIDE_SPREAD);
  }

  @Test
  void aMakerAloneAtTheBestIsNotToldToImproveOnHerself() {
    state = new BookState(true);
    serve(Fixtures.MODEL);
    send(position(0, "MM1", CALL, 0), quote(0, CALL, "1.00", "1.15"));
    Advice before = newest.get(CALL);
    assertThat(before.quoting().bid().priceNanos()).isEqualTo(price("1.05"));
    send(
        new Event.MakerQuote(Fixtures.nanos(1), "MM1", CALL, price("1.05"), 5, price("1.15"), 2),
        quote(1, CALL, "1.05", "1.15"));
    assertThat(newest.get(CALL)).isEqualTo(before);

    send(
        new Event.Quote(
            Fixtures.nanos(2),
            CALL,
            price("1.05"),
            5,
            price("1.15"),
            5,
            price("0.90"),
            price("1.20")));
    assertThat(newest.get(CALL).quoting().bid().priceNanos())
        .as("the feed's next bid is the ambient one")
        .isEqualTo(price("0.95"));
    send(new Event.Quote(Fixtures.nanos(3), CALL, price("1.05"), 6, price("1.20"), 5));
    assertThat(newest.get(CALL).quoting().bid().priceNanos())
        .as("someone has joined her")
        .isEqualTo(price("1.10"));
  }

  @Test
  void theNewestTimeStandsForEachKeyAlone() {
    serve(Fixtures.MODEL);
    send(
        quote(1005, CALL, "1.00", "1.15"),
        quote(1000, CALL, "1.00", "1.05"),
        position(10, "MM1", CALL, 4),
        position(9, "MM1", CALL, 1),
        position(1, "MM1", PUT, 1));
    assertThat(newest.get(CALL).quoting().spreadTicks()).isEqualTo(3);
    assertThat(newest.get(CALL).portfolioDelta()).isEqualByComparingTo("1.75");
  }

  @Test
  void beyondTheLimitSheStandsAsideAndHedgesInContracts() {
    serve(Fixtures.MODEL + "lot_size: 10\n");
    send(
        quote(0, CALL, "1.00", "1.15"),
        quote(0, PUT, "1.00", "1.15"),
        position(0, "MM1", CALL, 500));
    Advice advice = newest.get(CALL);
    assertThat(advice.portfolioDelta()).isEqualByComparingTo("25");
    assertThat(advice.quoting().flags()).containsExactly(Flag.OVER_LIMIT);
    assertThat(advice.quoting().bid().regime()).isEqualTo(Regime.STAND_ASIDE);
    assertThat(advice.quoting().hedgeContracts()).containsEntry(CALL, new BigDecimal("-20"));
  }

  @Test
  void anInfeasibleTouchTargetGivesHerTrueBestResponseFlagged() {
    serve(Fixtures.MODEL.replace("delta: 0.5\n", "delta: 0.5\n    target: {bid: touch}\n"));
    send(
        quote(0, CALL, "1.00", "1.15"),
        quote(0, PUT, "1.00", "1.15"),
        position(0, "MM1", CALL, -5));
    Advice.Quotes call = newest.get(CALL).quoting();
    assertThat(call.bid().regime()).isEqualTo(Regime.IMPROVE);
    assertThat(call.flags()).containsExactly(Flag.OFF_TARGET);
  }

  @Test
  void aFractionalLotIsAdvisedInExactContracts() {
    serve(Fixtures.MODEL.replace("max_take: 2", "max_take: 3") + "lot_size: 0.1\n");
    send(
        quote(0, CALL, "1.00", "1.15"), quote(0, PUT, "1.00", "1.15"), position(0, "MM1", CALL, 5));
    Advice advice = newest.get(CALL);
    byte[] json = new AdviceJson().write(advice, 0);

    assertThat(advice.portfolioDelta()).isEqualByComparingTo("25");
    assertThat(Fixtures.json(json).at("/hedge/" + CALL).asText()).isEqualTo("-0.3");
    assertThat(Fixtures.violations("advice", Fixtures.json(json))).isEmpty();
  }
}

package rebateadvisor.solver.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static rebateadvisor.solver.calibration.MadeUpMarket.SECOND;
import static rebateadvisor.solver.calibration.MadeUpMarket.book;
import static rebateadvisor.solver.calibration.MadeUpMarket.count;
import static rebateadvisor.solver.calibration.MadeUpMarket.joint;
import static rebateadvisor.solver.calibration.MadeUpMarket.model;
import static rebateadvisor.solver.calibration.MadeUpMarket.nanos;
import static rebateadvisor.solver.calibration.MadeUpMarket.quote;
import static rebateadvisor.solver.calibration.MadeUpMarket.status;
import static rebateadvisor.solver.calibration.MadeUpMarket.trade;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Numerics;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.simulation.MarketSimulator;

class MarketCounterTest {
  private static final Cell ASK_AT_TWO = new Cell(0, Side.ASK, 2);

  @Test
  void crossedLockedAndOneSidedQuotesCountNoTimeAndNoJump() {
    Counts counts =
        count(
            joint("A"),
            quote(0, "A", "1.00", "1.10"),
            quote(1, "A", "1.15", "1.10"),
            quote(3, "A", "1.10", "1.10"),
            quote(6, "A", "0", "1.10"),
            new Event.Quote(10 * SECOND, "A", nanos("1"), 0, nanos("1.10"), 5),
            quote(15, "A", "1.00", "1.05"),
            quote(21, "A", "1.00", "1.05"));

    assertThat(counts.secondsAtSpread(0, 2)).isEqualTo(1);
    assertThat(counts.secondsDropped(0, DropReason.CROSSED)).isEqualTo(2);
    assertThat(counts.secondsDropped(0, DropReason.LOCKED)).isEqualTo(3);
    assertThat(counts.secondsDropped(0, DropReason.ONE_SIDED)).isEqualTo(9);
    assertThat(counts.secondsAtSpread(0, 1)).isEqualTo(6);
    assertThat(counts.jumps()).isEmpty();
  }

  @Test
  void spreadsAreLadderStepsCappedBeforeJumpsAreLookedFor() {
    Counts counts =
        count(
            joint("A"),
            quote(0, "A", "1.10", "1.15"),
            quote(1, "A", "0.20", "0.30"),
            quote(3, "A", "2.95", "3.10"),
            quote(4, "A", "1.00", "1.15"),
            quote(5, "A", "1.00", "2.00"),
            quote(9, "A", "1.00", "1.05"));

    assertThat(counts.secondsAtSpread(0, 1)).isEqualTo(1);
    assertThat(counts.secondsAtSpread(0, 2)).isEqualTo(3);
    assertThat(counts.secondsAtSpread(0, 3)).isEqualTo(5);
    assertThat(counts.jumps())
        .containsExactly(
            new Counts.Jump(0, 1, 1), new Counts.Jump(1, 2, 1), new Counts.Jump(2, 0, 1));
  }

  @Test
  void eventsOfOneTimestampApplyTogether() {
    Counts counts =
        count(
            joint("A", "B"),
            quote(0, "A", "1.00", "1.10"),
            quote(0, "B", "1.00", "1.10"),
            quote(2, "A", "1.20", "1.10"),
            quote(2, "A", "1.20", "1.25"),
            trade(2, "A", "1.10", 1),
            quote(2, "B", "1.00", "1.05"),
            quote(3, "B", "1.00", "1.05"));

    assertThat(counts.jumps()).containsExactly(new Counts.Jump(4, 0, 1));
    assertThat(counts.fills(ASK_AT_TWO, Regime.IMPROVE)).isEqualTo(1);
  }

  @Test
  void anIntervalFillsOncePerRegimeAndEachClockStopsThere() {
    Counts counts =
        count(
            joint("A"),
            quote(0, "A", "1.00", "1.10"),
            trade(1, "A", "1.05", 9),
            trade(2, "A", "1.10", 1),
            new Event.Quote(3 * SECOND, "A", nanos("1"), 1, nanos("1.10"), 1),
            trade(4, "A", "1.15", 4),
            trade(7, "A", "1.10", 1),
            trade(10, "A", "1.10", 50));

    assertThat(counts.fills(ASK_AT_TWO, Regime.IMPROVE)).isEqualTo(1);
    assertThat(counts.exposureSeconds(ASK_AT_TWO, Regime.IMPROVE)).isEqualTo(2);
    assertThat(counts.fills(ASK_AT_TWO, Regime.TOUCH)).isEqualTo(1);
    assertThat(counts.exposureSeconds(ASK_AT_TWO, Regime.TOUCH)).isEqualTo(7);
    assertThat(counts.exposureSeconds(new Cell(0, Side.BID, 2), Regime.IMPROVE)).isEqualTo(10);
    assertThat(counts.trades(TradeUse.INSIDE_SPREAD)).isEqualTo(1);
  }

  @Test
  void haltsAndWeekendsCountForNothing() {
    Counts counts =
        count(
            joint("A"),
            quote(0, "A", "1.00", "1.10"),
            status(1, "A", TradingState.HALTED),
            quote(100, "A", "1.00", "1.05"),
            status(301, "A", TradingState.OPEN),
            quote(302, "A", "1.00", "1.05"),
            trade(200_302, "A", "1.05", 9),
            quote(200_302, "A", "1.00", "1.15"),
            quote(200_303, "A", "1.00", "1.15"));

    assertThat(counts.secondsUsed(0)).isEqualTo(3);
    assertThat(counts.secondsDropped(0, DropReason.HALTED)).isEqualTo(300);
    assertThat(counts.secondsDropped(0, DropReason.GAP)).isEqualTo(200_000);
    assertThat(counts.jumps()).isEmpty();
    assertThat(counts.trades(TradeUse.NO_MARKET)).isEqualTo(1);
  }

  @Test
  void anAveragedBookKeepsAClockPerOption() {
    Event[] events = {
      quote(0, "A", "1.00", "1.10"), quote(4, "B", "1.00", "1.05"),
      quote(5, "B", "1.00", "1.10"), quote(9, "A", "1.00", "1.10")
    };
    Counts averaged = count(book(Numerics.Method.AVERAGED, "A", "B"), events);
    Counts joint = count(joint("A", "B"), events);

    assertThat(List.of(averaged.secondsUsed(0), averaged.secondsUsed(1))).containsExactly(9.0, 1.0);
    assertThat(averaged.jumps()).containsExactly(new Counts.Jump(3, 4, 1));
    assertThat(joint.secondsUsed(0)).isEqualTo(5);
    assertThat(joint.secondsDropped(1, DropReason.NO_QUOTE)).isEqualTo(4);
  }

  @Test
  void saysWhyItLeavesAnEventOut() {
    MarketCounter counter =
        new MarketCounter(joint("SPY   270115C00600000"), Duration.ofMinutes(5));
    String spy = "SPY270115C00600000";

    assertThat(
            Stream.of(
                    quote(5, spy, "1.00", "1.10"),
                    quote(4, spy, "1.00", "1.05"),
                    quote(6, spy, "3.05", "3.10"),
                    quote(7, "QQQ", "1.00", "1.10"),
                    new Event.Greeks(8 * SECOND, spy, 0.5, null))
                .map(counter::accept))
        .containsExactly(
            MarketCounter.Outcome.COUNTED,
            MarketCounter.Outcome.LATE,
            MarketCounter.Outcome.OFF_LADDER,
            MarketCounter.Outcome.OTHER_SYMBOL,
            MarketCounter.Outcome.OTHER_TYPE);
    assertThat(counter.takeCounts().secondsUsed(0)).isZero();
  }

  @ParameterizedTest
  @EnumSource(Numerics.Method.class)
  void storingTheCounterAndTakingItsCountsChangeNothing(Numerics.Method method) throws IOException {
    Model model = model(method, 1);
    Book book = model.book();
    List<Event> events = new ArrayList<>();
    new MarketSimulator(model, 3, 0).runUntil(200 * SECOND, events::add);

    Counts sum = new Counts(book);
    MarketCounter counter = new MarketCounter(book, MarketCounter.DEFAULT_MAX_GAP);
    for (int i = 0; i < events.size(); i++) {
      counter.accept(events.get(i));
      if (i % 7 == 0) {
        sum.add(counter.takeCounts());
      }
      counter = read(bytes(counter), book);
    }
    counter.finish();
    sum.add(counter.takeCounts());

    assertThat(sum.jumps()).isNotEmpty();
    assertThat(bytes(sum)).isEqualTo(bytes(count(book, events.toArray(Event[]::new))));
  }

  @Test
  void storedStateOfANewerFormatOrAnotherBookIsRefused() throws IOException {
    byte[] stored = bytes(new MarketCounter(joint("A"), MarketCounter.DEFAULT_MAX_GAP));

    assertThatThrownBy(() -> read(stored, joint("B"))).hasMessageContaining("other options");
    stored[0] = 2;
    assertThatThrownBy(() -> read(stored, joint("A"))).hasMessageContaining("the format is 2");
  }

  @Test
  void scalingForgetsTimesAndCountsAlike() {
    Counts counts =
        count(
            joint("A"),
            quote(0, "A", "1.00", "1.10"),
            trade(4, "A", "1.10", 1),
            quote(8, "A", "1.00", "1.05"));
    counts.scale(0.25);

    assertThat(counts.secondsInState(1)).isEqualTo(2);
    assertThat(counts.exposureSeconds(ASK_AT_TWO, Regime.IMPROVE)).isEqualTo(1);
    assertThat(counts.fills(ASK_AT_TWO, Regime.IMPROVE)).isEqualTo(0.25);
    assertThat(counts.jumps()).containsExactly(new Counts.Jump(1, 0, 0.25));
  }

  private static MarketCounter read(byte[] bytes, Book book) throws IOException {
    return MarketCounter.read(
        new DataInputStream(new ByteArrayInputStream(bytes)), book, MarketCounter.DEFAULT_MAX_GAP);
  }

  private static byte[] bytes(MarketCounter counter) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    counter.write(new DataOutputStream(bytes));
    return bytes.toByteArray();
  }

  private static byte[] bytes(Counts counts) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    counts.write(new DataOutputStream(bytes));
    return bytes.toByteArray();
  }
}

package rebateadvisor.app;

import static rebateadvisor.app.Fixtures.CALL;
import static rebateadvisor.app.Fixtures.nanos;
import static rebateadvisor.app.Fixtures.price;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/** A made-up option for sums by hand, with a lot of 10, and events about it. */
public final class LotFixtures {
  /** A lot that improves a spread of 2 or 3 ticks earns 1.00 a second on each side. */
  public static final String PER_SECOND =
      """
      book: SPY-270115
      tick: 0.05
      lot_size: 10
      multiplier: 100
      spread_levels: 3
      options:
        - symbol: SPY270115C00600000
          delta: 0.5
          fill_rates:
            bid: {touch: [0.001, 0.001, 0.001], improve: [0.002, 0.002, 0.002]}
            ask: {touch: [0.001, 0.001, 0.001], improve: [0.002, 0.002, 0.002]}
      maker:
        horizon_seconds: 10
        delta: {limit: 5, running_penalty: 0.0001, terminal_penalty: 0.0001}
        max_take: 2
        take_rate: 1
      fees: {per_contract: 0.004, per_order: 0.0005}
      rebate: {target_rate: [0, 0.001, 0.001], constant: true}
      spread_jumps: {"1": {"2": 3}, "2": {"1": 2, "3": 1}, "3": {"2": 4}}
      """;

  /**
   * An improving lot is filled every 20 s and loses two ticks, for which it is paid per contract.
   */
  public static final String PER_CONTRACT =
      PER_SECOND
          .replace("0.002, 0.002, 0.002", "0.05, 0.05, 0.05")
          .replace(
              "    fill_rates:",
              "    adverse_selection: {bid: L, ask: L}\n    fill_rates:"
                  .replace("L", "{touch: [0.1, 0.1, 0.1], improve: [0.1, 0.1, 0.1]}"))
          .replace(
              "target_rate: [0, 0.001, 0.001], constant: true", "payable: true, per: contract");

  private LotFixtures() {}

  /** 1.00 at 1.15, every ten seconds, so that 1.05 improves the bid. */
  public static List<Event> market(int fromSeconds, int toSeconds) {
    return IntStream.rangeClosed(fromSeconds / 10, toSeconds / 10)
        .<Event>mapToObj(step -> Fixtures.quote(10 * step, CALL, "1.00", "1.15"))
        .toList();
  }

  /** A size of 0 is a cancel. */
  public static Event.MakerQuote bid(double seconds, String maker, String price, double size) {
    return new Event.MakerQuote(
        nanos(seconds),
        maker,
        CALL,
        size == 0 ? Event.NO_PRICE : price(price),
        size,
        Event.NO_PRICE,
        0);
  }

  public static Event.MakerQuote ask(double seconds, String maker, String price, double size) {
    return new Event.MakerQuote(nanos(seconds), maker, CALL, Event.NO_PRICE, 0, price(price), size);
  }

  /** Of her bid at 1.05. Its id is its time. */
  public static Event.Fill fill(double seconds, String maker, double size) {
    return new Event.Fill(
        nanos(seconds), maker, CALL, Side.BID, price("1.05"), size, "F" + seconds);
  }

  public static Event.Bust bust(double seconds, String maker, double fillSeconds, double size) {
    return new Event.Bust(nanos(seconds), maker, CALL, "F" + fillSeconds, size);
  }

  public static Event.Trade trade(double seconds, double size) {
    return new Event.Trade(nanos(seconds), CALL, price("1.05"), size, Side.BID);
  }

  public static List<Event> inOrder(List<? extends Event> some, Event... more) {
    return Stream.concat(Stream.of(more), some.stream())
        .sorted(Comparator.comparingLong(Event::tsNanos))
        .map(Event.class::cast)
        .toList();
  }
}

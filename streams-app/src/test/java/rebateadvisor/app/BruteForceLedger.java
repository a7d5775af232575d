package rebateadvisor.app;

import static rebateadvisor.app.Fixtures.CALL;
import static rebateadvisor.app.Fixtures.PUT;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Side;

/**
 * A seeded random day of the test book, and its accruals by brute force: every half second is
 * classed from scratch, in whole ticks, with none of the ledger's code.
 */
public final class BruteForceLedger {
  public static final String CONFIG = "max_gap_seconds: 20\nledger: {min_size: 2}\n";
  public static final List<AccrualMeasure> MEASURES =
      List.of(
          AccrualMeasure.IMPROVE_SECONDS,
          AccrualMeasure.TOUCH_SECONDS,
          AccrualMeasure.ABSENT_SECONDS,
          AccrualMeasure.EXCLUDED_SECONDS,
          AccrualMeasure.REBATE,
          AccrualMeasure.CHARGES,
          AccrualMeasure.ON_TARGET_SECONDS);

  private static final long STEP_NANOS = 500_000_000;
  private static final long TICK_NANOS = 50_000_000;

  private static final List<String> SYMBOLS = List.of(CALL, PUT);
  private static final List<String> MAKERS = List.of("MM1", "MM2");

  private BruteForceLedger() {}

  /** In time order, with at most one event of a kind for a key at one time. */
  public static List<Event> randomEvents(long seed, int seconds) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Event> events = new ArrayList<>();
    int silentUntil = 0;
    for (int step = 0; step < 2 * seconds; step++) {
      long ts = Fixtures.nanos(0) + step * STEP_NANOS;
      if (random.nextInt(150) == 0) {
        silentUntil = step + random.nextInt(30, 140);
      }
      for (String symbol : SYMBOLS) {
        if (step >= silentUntil && random.nextInt(4) == 0) {
          int bid = 20 + random.nextInt(2);
          events.add(
              new Event.Quote(
                  ts,
                  symbol,
                  bid * TICK_NANOS,
                  random.nextInt(25),
                  (bid + random.nextInt(6)) * TICK_NANOS,
                  5));
        }
        if (step >= silentUntil && random.nextInt(25) == 0) {
          events.add(
              new Event.Status(
                  ts, symbol, random.nextInt(5) == 0 ? TradingState.HALTED : TradingState.OPEN));
        }
        for (String maker : MAKERS) {
          if (random.nextInt(5) == 0) {
            events.add(
                new Event.MakerQuote(
                    ts,
                    maker,
                    symbol,
                    (20 + random.nextInt(3)) * TICK_NANOS,
                    random.nextInt(8),
                    (22 + random.nextInt(4)) * TICK_NANOS,
                    random.nextInt(8)));
          }
          if (random.nextInt(30) == 0) {
            events.add(new Event.Position(ts, maker, symbol, random.nextInt(-6, 7)));
          }
        }
      }
    }
    return events;
  }

  /** The events as they might arrive, each delayed by up to 4.9 s of the 5 s of grace. */
  public static List<Event> shuffled(List<Event> events, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return events.stream()
        .map(event -> Map.entry(event.tsNanos() + random.nextLong(4_900_000_000L), event))
        .sorted(Map.Entry.comparingByKey())
        .map(Map.Entry::getValue)
        .toList();
  }

  /** The expected sums, in the form of {@link #sums}. */
  public static Map<String, BigDecimal> expected(
      List<Event> events, NavigableMap<Long, Design> designs) {
    TreeSet<Long> marketTimes =
        events.stream()
            .filter(event -> !(event instanceof Event.OfMaker))
            .map(Event::tsNanos)
            .collect(Collectors.toCollection(TreeSet::new));
    Map<String, Event> standing = new HashMap<>();
    Set<String> known = new HashSet<>();
    Map<String, BigDecimal> sums = new TreeMap<>();
    int next = 0;
    for (long ts = marketTimes.first(); ts < marketTimes.last(); ts += STEP_NANOS) {
      for (; events.get(next).tsNanos() <= ts; next++) {
        Event.OfOption event = (Event.OfOption) events.get(next);
        String maker = event instanceof Event.OfMaker ofMaker ? ofMaker.maker() : "";
        known.add(maker);
        standing.put(event.getClass().getSimpleName() + maker + event.symbol(), event);
      }
      boolean gap = marketTimes.higher(ts) - marketTimes.floor(ts) > 20_000_000_000L;
      for (String maker : MAKERS.stream().filter(known::contains).toList()) {
        for (Cell cell :
            List.of(
                new Cell(0, Side.BID, 1),
                new Cell(0, Side.ASK, 1),
                new Cell(1, Side.BID, 1),
                new Cell(1, Side.ASK, 1))) {
          String key =
              key(
                  Instant.ofEpochSecond(ts / 60_000_000_000L * 60),
                  maker,
                  SYMBOLS.get(cell.option()),
                  cell.side());
          long endNanos = ts + STEP_NANOS;
          for (long from = ts; from < endNanos; ) {
            long to =
                Math.min(endNanos, Objects.requireNonNullElse(designs.higherKey(from), endNanos));
            BigDecimal seconds = BigDecimal.valueOf(to - from, 9);
            Map<AccrualMeasure, BigDecimal> perSecond =
                gap
                    ? Map.of(AccrualMeasure.EXCLUDED_SECONDS, BigDecimal.ONE)
                    : perSecond(
                        standing,
                        maker,
                        cell.option(),
                        cell.side(),
                        designs.floorEntry(from).getValue());
            perSecond.forEach(
                (measure, rate) ->
                    sums.merge(key + measure, rate.multiply(seconds), BigDecimal::add));
            from = to;
          }
        }
      }
    }
    return tidy(sums);
  }

  private static Map<AccrualMeasure, BigDecimal> perSecond(
      Map<String, Event> standing, String maker, int option, Side side, Design design) {
    String symbol = SYMBOLS.get(option);
    Event.Quote market = (Event.Quote) standing.get("Quote" + symbol);
    boolean halted =
        standing.get("Status" + symbol) instanceof Event.Status status
            && status.state() == TradingState.HALTED;
    // Delta in quarters: a call is 2, a put -1, and the limit 12.
    int held =
        Math.max(-12, Math.min(12, 2 * lots(standing, maker, CALL) - lots(standing, maker, PUT)));
    int sign = side == Side.BID ? 1 : -1;
    if (halted
        || market == null
        || market.bidSize() == 0
        || market.askNanos() <= market.bidNanos()
        || Math.abs(held + sign * (option == 0 ? 2 : -1)) > 12) {
      return Map.of(AccrualMeasure.EXCLUDED_SECONDS, BigDecimal.ONE);
    }
    long ticks = (market.askNanos() - market.bidNanos()) / TICK_NANOS;
    Event.MakerQuote own = (Event.MakerQuote) standing.get("MakerQuote" + maker + symbol);
    long inside =
        own == null
            ? -1
            : (side == Side.BID
                    ? own.bidNanos() - market.bidNanos()
                    : market.askNanos() - own.askNanos())
                / TICK_NANOS;
    // Both targets are to improve, so she is asked to lock her quote inside two ticks, unless a
    // side is at her limit.
    boolean locked =
        own != null && own.bidSize() > 0 && own.askSize() > 0 && own.bidNanos() >= own.askNanos();
    boolean asked =
        locked
            && ticks == 2
            && inside == 1
            && own.bidNanos() == own.askNanos()
            && Math.abs(held) + (option == 0 ? 2 : 1) <= 12;
    if ((locked && !asked)
        || inside < 0
        || inside >= ticks
        || (side == Side.BID ? own.bidSize() : own.askSize()) < 2) {
      return Map.of(AccrualMeasure.ABSENT_SECONDS, BigDecimal.ONE);
    }
    RebateRow row = design.row(new Cell(option, side, (int) Math.min(3, ticks)), held + 12);
    BigDecimal money =
        ticks == 1
            ? BigDecimal.ZERO
            : Decimals.shortest(inside > 0 ? row.improveRebate() : row.touchRebate())
                .movePointRight(2);
    return Map.of(
        inside > 0 ? AccrualMeasure.IMPROVE_SECONDS : AccrualMeasure.TOUCH_SECONDS,
        BigDecimal.ONE,
        AccrualMeasure.ON_TARGET_SECONDS,
        ticks == 1 || inside > 0 ? BigDecimal.ONE : BigDecimal.ZERO,
        AccrualMeasure.REBATE,
        money,
        AccrualMeasure.CHARGES,
        money.min(BigDecimal.ZERO));
  }

  private static int lots(Map<String, Event> standing, String maker, String symbol) {
    return standing.get("Position" + maker + symbol) instanceof Event.Position position
        ? (int) position.quantity()
        : 0;
  }

  /** Each figure that is not zero, by minute, maker, option, side and measure. */
  public static Map<String, BigDecimal> sums(List<Accrual> accruals) {
    Map<String, BigDecimal> sums = new TreeMap<>();
    accruals.forEach(
        accrual ->
            MEASURES.forEach(
                measure ->
                    sums.merge(
                        key(accrual.minute(), accrual.maker(), accrual.symbol(), accrual.side())
                            + measure,
                        accrual.tally().get(measure),
                        BigDecimal::add)));
    return tidy(sums);
  }

  private static String key(Instant minute, String maker, String symbol, Side side) {
    return minute + " " + maker + " " + symbol + " " + side + " ";
  }

  private static Map<String, BigDecimal> tidy(Map<String, BigDecimal> sums) {
    sums.values().removeIf(sum -> sum.signum() == 0);
    sums.replaceAll((key, sum) -> sum.stripTrailingZeros());
    return sums;
  }
}

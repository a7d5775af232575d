package rebateadvisor.app.eventtime;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rebateadvisor.app.Fixtures;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Side;

/**
 * What the test book's makers are owed, worked out second by second from all that has happened,
 * with none of the ledger's code. Events are at whole seconds, and prices in ticks of 0.05.
 */
final class NaivePay {
  static final List<String> MAKERS = List.of("MM1", "MM2", "MM3");
  static final List<String> SYMBOLS = List.of(Fixtures.CALL, Fixtures.PUT);
  static final long SECOND = 1_000_000_000L;
  static final long MINUTE = 60 * SECOND;
  static final long TICK = 50_000_000;

  /** The third maker is in the firm only if it is {@code wide}. A cap of 0 is none. */
  record Rules(int minSize, boolean fromFills, String zone, String firm, boolean wide, int cap) {
    String yaml() {
      return "max_gap_seconds: 20\nledger: {min_size: %s, positions: %s, zone: %s, firms: {%s: {makers: [MM1, MM2%s]}}%s}"
          .formatted(
              minSize,
              fromFills ? "fills" : "reported",
              zone,
              firm,
              wide ? ", MM3" : "",
              cap == 0 ? "" : ", pay: {cap_per_month: " + cap + "}");
    }

    String firmOf(String maker) {
      return wide || !maker.equals("MM3") ? firm : maker;
    }
  }

  record Excluded(long from, long to, String maker, String symbol, boolean undo) {}

  record Figure(long minute, String maker, String symbol, Side side, String measure) {}

  final Set<Event> events = new HashSet<>();
  private List<Event.Bust> busts = List.of();
  final NavigableMap<Long, Design> designs = new TreeMap<>();
  final NavigableMap<Long, Rules> rules = new TreeMap<>();
  final List<Excluded> exclusions = new ArrayList<>();

  /** The latest date that the clocks have shown. A new zone holds from a whole minute. */
  LocalDate dayOf(long nanos) {
    long minute = nanos / MINUTE * MINUTE;
    return Stream.concat(
            Stream.of(minute),
            rules.subMap(1L, minute + 1).keySet().stream()
                .map(change -> (change - 1) / MINUTE * MINUTE))
        .map(
            each ->
                LocalDate.ofInstant(
                    Instant.EPOCH.plusNanos(each),
                    ZoneId.of(rules.floorEntry(each).getValue().zone)))
        .max(Comparator.naturalOrder())
        .orElseThrow();
  }

  long startOf(LocalDate day) {
    long minute = (day.toEpochDay() - 1) * 24 * 60 * MINUTE;
    while (dayOf(minute).isBefore(day)) {
      minute += MINUTE;
    }
    return minute;
  }

  /** Each figure that is not zero. */
  Map<Figure, BigDecimal> figures() {
    List<Event> ordered = events.stream().sorted(Comparator.comparingLong(Event::tsNanos)).toList();
    busts =
        ordered.stream().filter(Event.Bust.class::isInstance).map(Event.Bust.class::cast).toList();
    TreeSet<Long> market =
        ordered.stream()
            .filter(Event.Quote.class::isInstance)
            .map(Event::tsNanos)
            .collect(Collectors.toCollection(TreeSet::new));
    Map<Figure, BigDecimal> sums = new HashMap<>();
    long opened = 0;
    for (long from : market.headSet(market.last())) {
      long to = market.higher(from);
      opened = to - from > 60 * MINUTE ? to - 15 * MINUTE : opened;
      for (long second = from; second < to && to - from <= 20 * SECOND; second += SECOND) {
        long now = second;
        List<Event> past = ordered.stream().takeWhile(event -> event.tsNanos() <= now).toList();
        for (String maker : MAKERS) {
          paySecond(past, opened, second, maker, sums);
        }
      }
    }
    for (Event event : ordered) {
      if (event instanceof Event.Fill fill && bustedAt(fill) == 0) {
        sums.merge(
            new Figure(
                fill.tsNanos() / MINUTE * MINUTE,
                fill.maker(),
                fill.symbol(),
                fill.side(),
                "fills"),
            BigDecimal.ONE,
            BigDecimal::add);
      }
    }
    return tidy(sums);
  }

  static <K> Map<K, BigDecimal> tidy(Map<K, BigDecimal> sums) {
    sums.values().removeIf(sum -> sum.signum() == 0);
    sums.replaceAll((key, sum) -> sum.stripTrailingZeros());
    return sums;
  }

  private void paySecond(
      List<Event> past, long opened, long second, String maker, Map<Figure, BigDecimal> sums) {
    Rules now = rules.floorEntry(second).getValue();
    // Delta in quarters: a call is 2, a put -1, and the limit 12.
    int held =
        Math.max(
            -12,
            Math.min(
                12,
                2 * lots(past, maker, Fixtures.CALL, now) - lots(past, maker, Fixtures.PUT, now)));
    for (int option = 0; option < 2; option++) {
      String symbol = SYMBOLS.get(option);
      Event.Quote market = null;
      Event.MakerQuote own = null;
      for (Event event : past) {
        if (event.tsNanos() >= opened
            && event instanceof Event.Quote quote
            && quote.symbol().equals(symbol)) {
          market = quote;
        }
        if (event.tsNanos() >= opened
            && event instanceof Event.MakerQuote quote
            && quote.symbol().equals(symbol)
            && quote.maker().equals(maker)) {
          own = quote;
        }
      }
      if (market == null || own == null || isExcluded(second, maker, symbol)) {
        continue;
      }
      int ticks = (int) ((market.askNanos() - market.bidNanos()) / TICK);
      for (Side side : Side.values()) {
        boolean bid = side == Side.BID;
        long inside =
            (bid ? own.bidNanos() - market.bidNanos() : market.askNanos() - own.askNanos()) / TICK;
        if (inside < 0
            || inside >= ticks
            || (bid ? own.bidSize() : own.askSize()) < now.minSize
            || Math.abs(held + (bid ? 1 : -1) * (option == 0 ? 2 : -1)) > 12) {
          continue;
        }
        long minute = second / MINUTE * MINUTE;
        sums.merge(
            new Figure(
                minute, maker, symbol, side, inside > 0 ? "improve_seconds" : "touch_seconds"),
            BigDecimal.ONE,
            BigDecimal::add);
        for (long from = second; from < second + SECOND && ticks > 1; ) {
          long to =
              Math.min(
                  second + SECOND,
                  Objects.requireNonNullElse(designs.higherKey(from), Long.MAX_VALUE));
          RebateRow row =
              designs
                  .floorEntry(from)
                  .getValue()
                  .row(new Cell(option, side, Math.min(3, ticks)), held + 12);
          sums.merge(
              new Figure(minute, maker, symbol, side, "rebate"),
              Decimals.shortest(inside > 0 ? row.improveRebate() : row.touchRebate())
                  .multiply(BigDecimal.valueOf(to - from, 7)),
              BigDecimal::add);
          from = to;
        }
      }
    }
  }

  private boolean isExcluded(long second, String maker, String symbol) {
    boolean excluded = false;
    for (Excluded each : exclusions) {
      if (second >= each.from
          && second < each.to
          && (each.maker == null || each.maker.equals(maker))
          && (each.symbol == null || each.symbol.equals(symbol))) {
        excluded = !each.undo;
      }
    }
    return excluded;
  }

  /**
   * A position includes the fills up to its time that had not been busted by then. A busted fill
   * never happened.
   */
  private int lots(List<Event> past, String maker, String symbol, Rules now) {
    Event.Position stated = null;
    for (Event event : past) {
      if (event instanceof Event.Position position
          && position.maker().equals(maker)
          && position.symbol().equals(symbol)
          && (position.clearing() || !now.fromFills)) {
        stated = position;
      }
    }
    long statedAt = stated == null ? 0 : stated.tsNanos();
    double lots = stated == null ? 0 : stated.quantity();
    for (Event event : past) {
      if (event instanceof Event.Fill fill
          && fill.maker().equals(maker)
          && fill.symbol().equals(symbol)) {
        double bought = fill.side() == Side.BID ? fill.size() : -fill.size();
        lots += now.fromFills && fill.tsNanos() > statedAt && bustedAt(fill) == 0 ? bought : 0;
        lots -= fill.tsNanos() <= statedAt && bustedAt(fill) > statedAt ? bought : 0;
      }
    }
    return (int) lots;
  }

  private long bustedAt(Event.Fill fill) {
    for (Event.Bust bust : busts) {
      if (bust.id().equals(fill.id())) {
        return bust.tsNanos();
      }
    }
    return 0;
  }
}

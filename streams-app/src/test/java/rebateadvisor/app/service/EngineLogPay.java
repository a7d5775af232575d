package rebateadvisor.app.service;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import rebateadvisor.app.Fixtures;
import rebateadvisor.solver.model.Side;

/** Each maker's time and money, from the matching engine's log and the exported schedule alone. */
final class EngineLogPay {
  static final List<String> MEASURES =
      List.of(
          "improve_seconds",
          "touch_seconds",
          "absent_seconds",
          "excluded_seconds",
          "rebate",
          "fills",
          "filled_contracts",
          "withheld");

  private static final BigDecimal MULTIPLIER = BigDecimal.valueOf(100);
  private static final int SPREAD_LEVELS = 3;

  private final List<Map<String, String>> schedule = new ArrayList<>();
  private final List<ParityVenue.Line> log;
  private final String crowd;

  EngineLogPay(String rebatesCsv, List<ParityVenue.Line> log, String crowd) {
    this.log = log;
    this.crowd = crowd;
    List<String[]> lines = rebatesCsv.lines().map(line -> line.split(",", -1)).toList();
    for (String[] cells : lines.subList(1, lines.size())) {
      Map<String, String> row = new HashMap<>();
      IntStream.range(0, cells.length).forEach(i -> row.put(lines.get(0)[i], cells[i]));
      schedule.add(row);
    }
  }

  /** By maker, side and measure, leaving out zeros. */
  Map<String, BigDecimal> sums(List<String> makers, long endMillis) {
    Map<String, BigDecimal> sums = new TreeMap<>();
    long[] times =
        LongStream.concat(
                log.stream().mapToLong(ParityVenue.Line::millis), LongStream.of(endMillis))
            .distinct()
            .toArray();
    for (int i = 0; i + 1 < times.length; i++) {
      long millis = times[i];
      BigDecimal seconds = BigDecimal.valueOf(times[i + 1] - millis, 3);
      long ticks =
          (best(crowd, Side.ASK, millis) - best(crowd, Side.BID, millis)) / ParityVenue.TICK_CENTS;
      for (String maker : makers) {
        long position =
            log.stream()
                .filter(line -> line.millis() <= millis && line.owner().equals(maker))
                .mapToLong(line -> line.traded() * line.side().lotsPerFill())
                .sum();
        for (Side side : Side.values()) {
          long own = best(maker, side, millis);
          long ahead = own == 0 ? -1 : (own - best(crowd, side, millis)) * side.lotsPerFill();
          String regime = ahead > 0 ? "improve" : ahead == 0 ? "touch" : "absent";
          add(sums, maker, side.label(), regime + "_seconds", seconds);
          if (ahead >= 0) {
            add(
                sums,
                maker,
                side.label(),
                "rebate",
                rate(side, ticks, position, regime).multiply(seconds).multiply(MULTIPLIER));
          }
        }
      }
    }
    for (ParityVenue.Line line : log) {
      if (line.traded() > 0 && makers.contains(line.owner())) {
        add(sums, line.owner(), line.side().label(), "fills", BigDecimal.ONE);
        add(
            sums,
            line.owner(),
            line.side().label(),
            "filled_contracts",
            BigDecimal.valueOf(line.traded()));
      }
    }
    return sums;
  }

  static void add(
      Map<String, BigDecimal> sums, String maker, String side, String measure, BigDecimal amount) {
    sums.compute(
        maker + " " + side + " " + measure,
        (key, before) -> {
          BigDecimal sum = before == null ? amount : before.add(amount);
          return sum.signum() == 0 ? null : sum.stripTrailingZeros();
        });
  }

  private long best(String owner, Side side, long millis) {
    Map<Long, Long> sizes = new HashMap<>();
    log.stream()
        .filter(
            line -> line.millis() <= millis && line.owner().equals(owner) && line.side() == side)
        .forEach(line -> sizes.merge(line.cents(), line.resting(), Long::sum));
    return sizes.entrySet().stream()
        .filter(level -> level.getValue() > 0)
        .map(Map.Entry::getKey)
        .max(Comparator.comparingLong(cents -> cents * side.lotsPerFill()))
        .orElse(0L);
  }

  private BigDecimal rate(Side side, long ticks, long position, String regime) {
    return schedule.stream()
        .filter(
            row ->
                Fixtures.CALL.equals(row.get("symbol"))
                    && side.label().equals(row.get("side"))
                    && Long.parseLong(row.get("spread_ticks")) == Math.min(ticks, SPREAD_LEVELS)
                    && Double.parseDouble(row.get("delta")) == position * 0.5)
        .map(row -> new BigDecimal(row.get(regime + "_rebate")))
        .findFirst()
        .orElseThrow();
  }
}

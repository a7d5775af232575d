package rebateadvisor.precompute.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;

/** Groups a book's paid series by expiry and delta, as a fee schedule does. */
final class SeriesClasses {
  /** The deltas, without sign, at which the classes change. */
  private static final double[] EDGES = {0.15, 0.35, 0.65, 0.85};

  private static final String[] NAMES = {
    "under 0.15", "0.15 to 0.35", "0.35 to 0.65", "0.65 to 0.85", "0.85 or more"
  };

  private record Key(String expiry, int deltaClass, boolean perContract) {}

  private static final class Terms {
    final Set<Integer> options = new HashSet<>();
    final SortedSet<Integer> spreads = new TreeSet<>();
    final DoubleSummaryStatistics money = new DoubleSummaryStatistics();
  }

  private SeriesClasses() {}

  /** Empty if the book pays nothing. */
  static List<List<String>> rows(Design design, ZoneId zone) {
    Book book = design.model().book();
    Map<Key, Terms> classes =
        new TreeMap<>(
            Comparator.comparing(Key::expiry)
                .thenComparingInt(Key::deltaClass)
                .thenComparing(Key::perContract));
    for (Cell cell : book.cells()) {
      boolean perContract = design.model().paysPerContract(cell.option());
      DoubleSummaryStatistics money =
          (perContract
                  ? DoubleStream.of(
                      design.schedule().rebatePerContract(cell, cell.innermost())
                          * book.multiplier().doubleValue())
                  : Arrays.stream(design.problem().openNodes(cell))
                      .mapToDouble(
                          node ->
                              3600
                                  * book.moneyPerPoint()
                                  * design
                                      .schedule()
                                      .rebatePerSecond(cell, node, cell.innermost())))
              .filter(rate -> rate > 0)
              .summaryStatistics();
      if (money.getCount() > 0) {
        long expiryNanos = book.expiryNanos(cell.option(), zone);
        double delta = Math.abs(book.options().get(cell.option()).delta().doubleValue());
        Terms terms =
            classes.computeIfAbsent(
                new Key(
                    expiryNanos == Long.MAX_VALUE
                        ? "any"
                        : LocalDate.ofInstant(Instant.EPOCH.plusNanos(expiryNanos - 1), zone)
                            .toString(),
                    (int) Arrays.stream(EDGES).filter(edge -> edge <= delta).count(),
                    perContract),
                unused -> new Terms());
        terms.options.add(cell.option());
        terms.spreads.add(cell.spreadTicks());
        terms.money.combine(money);
      }
    }
    return classes.entrySet().stream()
        .map(
            each ->
                List.of(
                    each.getKey().expiry,
                    NAMES[each.getKey().deltaClass],
                    Integer.toString(each.getValue().options.size()),
                    spreads(each.getValue().spreads, book.spreadLevels()),
                    range(each.getValue().money)
                        + (each.getKey().perContract ? " a contract" : " an hour")))
        .toList();
  }

  private static String spreads(SortedSet<Integer> ticks, int top) {
    boolean run = ticks.last() - ticks.first() + 1 == ticks.size();
    if (run && ticks.last() == top) {
      return ticks.first() + " or more";
    }
    return run && ticks.size() > 2
        ? ticks.first() + " to " + ticks.last()
        : ticks.stream()
            .map(each -> each == top ? each + " or more" : each.toString())
            .collect(Collectors.joining(", "));
  }

  /** Rounded outward, so that it holds every rate. */
  private static String range(DoubleSummaryStatistics money) {
    String least = rounded(money.getMin(), RoundingMode.FLOOR);
    String most = rounded(money.getMax(), RoundingMode.CEILING);
    return least.equals(most) ? least : least + " to " + most;
  }

  private static String rounded(double money, RoundingMode mode) {
    return Decimals.format(
        BigDecimal.valueOf(money).round(new MathContext(12)).round(new MathContext(4, mode)));
  }
}

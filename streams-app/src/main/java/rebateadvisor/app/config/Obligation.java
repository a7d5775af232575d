package rebateadvisor.app.config;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.yaml.YamlNode;
import rebateadvisor.solver.model.Prices;

/**
 * What a firm must do: the config's {@code ledger.obligation}. docs/concepts/programme.md explains
 * each key.
 *
 * @param time the share of due time in which it must be two-sided
 * @param series the share of its series that must each reach that; null if they are summed
 * @param exemptFromDays a series with at least this many days to expiry is not due
 */
public record Obligation(
    BigDecimal time,
    @Nullable BigDecimal series,
    List<GridRow> grid,
    long exemptFromDays,
    int dropWorstDays,
    List<Relief> relief) {
  /**
   * The widest and smallest quote that is two-sided, where her bid and the days to expiry are below
   * these. Null sets no limit.
   */
  public record GridRow(
      long bidBelowNanos, long daysBelow, @Nullable BigDecimal maxWidth, @Nullable Double minSize) {
    private boolean covers(GridRow other) {
      return bidBelowNanos >= other.bidBelowNanos && daysBelow >= other.daysBelow;
    }
  }

  /** Wider quotes are allowed from one day to another, both included. */
  public record Relief(LocalDate from, LocalDate to, BigDecimal widthTimes) {}

  private static final int MAX_DAYS = 100_000;
  private static final int MAX_ROWS = 100;

  /** Where periods overlap, the widest holds. */
  public BigDecimal widthTimes(LocalDate day) {
    return relief.stream()
        .filter(each -> !day.isBefore(each.from) && !day.isAfter(each.to))
        .map(Relief::widthTimes)
        .reduce(BigDecimal.ONE, BigDecimal::max);
  }

  static Obligation read(YamlNode node) {
    node.allowKeys("time", "series", "grid", "exempt", "drop_worst_days", "relief");
    Settings.refuseBlank(node);
    Settings keys = new Settings(node);
    List<GridRow> grid = new ArrayList<>();
    for (YamlNode item : keys.items("grid")) {
      GridRow row = gridRow(item);
      if (grid.size() == MAX_ROWS) {
        throw item.error("a grid must have at most " + MAX_ROWS + " rows");
      }
      if (grid.stream().anyMatch(earlier -> earlier.covers(row))) {
        throw item.error("can never apply, as an earlier row fits all that it does");
      }
      grid.add(row);
    }
    YamlNode exempt = keys.section("exempt").allowKeys("days_from");
    return new Obligation(
        share(node, "time"),
        node.find("series").isPresent() ? share(node, "series") : null,
        grid,
        days(exempt, "days_from"),
        keys.count("drop_worst_days", 0, 0, 30),
        keys.items("relief").stream().map(Obligation::relief).toList());
  }

  private static GridRow gridRow(YamlNode node) {
    node.allowKeys("bid_below", "days_below", "max_width", "min_size");
    Settings.refuseBlank(node);
    return new GridRow(
        node.find("bid_below").map(Settings::price).map(Prices::toNanos).orElse(Long.MAX_VALUE),
        days(node, "days_below"),
        node.find("max_width").map(Settings::price).orElse(null),
        node.find("min_size").map(size -> Settings.positive(size).doubleValue()).orElse(null));
  }

  private static Relief relief(YamlNode node) {
    node.allowKeys("from", "to", "width_times");
    LocalDate from = Settings.date(node.get("from").text(), node.get("from"));
    LocalDate to = Settings.date(node.get("to").text(), node.get("to"));
    if (to.isBefore(from)) {
      throw node.get("to").mustBe("no earlier than from");
    }
    new Settings(node).number("width_times", 1, 1, 1_000);
    return new Relief(from, to, node.get("width_times").decimal());
  }

  private static long days(YamlNode node, String key) {
    return node.find(key).isPresent()
        ? new Settings(node).count(key, 0, 1, MAX_DAYS)
        : Long.MAX_VALUE;
  }

  private static BigDecimal share(YamlNode node, String key) {
    new Settings(node).number(key, 0, 0, 1);
    return node.get(key).decimal();
  }
}

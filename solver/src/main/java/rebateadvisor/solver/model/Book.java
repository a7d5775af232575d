package rebateadvisor.solver.model;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The options on one underlying that a maker manages together, and every term of their model that
 * market data cannot tell.
 *
 * @param spreadLevels m; a wider spread counts as this many ticks
 * @param lotSize contracts per model unit
 * @param multiplier money per price point
 */
public record Book(
    String name,
    TickLadder ladder,
    int spreadLevels,
    List<Option> options,
    Maker maker,
    Fees fees,
    RebateTerms rebate,
    Numerics numerics,
    int lotSize,
    BigDecimal multiplier) {

  public Book {
    Rules.name("book", name);
    Rules.between("spread_levels", spreadLevels, 2, 100);
    options = List.copyOf(options);
    Rules.between("the number of options", options.size(), 1, 10_000);
    Set<String> symbols = new HashSet<>();
    for (Option option : options) {
      if (!symbols.add(Symbols.canonical(option.symbol()))) {
        throw new InvalidInputException(
            "options must differ, but " + option.symbol() + " is listed twice");
      }
      Rules.require(
          maker.vega() == null || option.vega() != null,
          "vega of " + option.symbol(),
          "be given when maker.vega is",
          "missing");
    }
    Rules.require(
        rebate.targetRates().size() == spreadLevels,
        "rebate.target_rate",
        "have one entry for each of the " + spreadLevels + " spread_levels",
        rebate.targetRates());
    Rules.between("lot_size", lotSize, 1, 1_000_000);
    Rules.positive("multiplier", multiplier.doubleValue());
    multiplier = multiplier.stripTrailingZeros();
  }

  /** Every cell, by option, then side, then spread. */
  public List<Cell> cells() {
    List<Cell> cells = new ArrayList<>();
    for (int option = 0; option < options.size(); option++) {
      for (Side side : Side.values()) {
        for (int spreadTicks = 1; spreadTicks <= spreadLevels; spreadTicks++) {
          cells.add(new Cell(option, side, spreadTicks));
        }
      }
    }
    return cells;
  }

  public int cellCount() {
    return options.size() * 2 * spreadLevels;
  }

  /** The cell's place in {@link #cells}. */
  public int cellIndex(int option, Side side, int spreadTicks) {
    return (option * 2 + side.ordinal()) * spreadLevels + spreadTicks - 1;
  }

  public int cellIndex(Cell cell) {
    return cellIndex(cell.option(), cell.side(), cell.spreadTicks());
  }

  public Book withOptions(List<Option> newOptions) {
    return new Book(
        name, ladder, spreadLevels, newOptions, maker, fees, rebate, numerics, lotSize, multiplier);
  }

  public Book withRebate(RebateTerms newRebate) {
    return new Book(
        name, ladder, spreadLevels, options, maker, fees, newRebate, numerics, lotSize, multiplier);
  }

  public Book withNumerics(Numerics newNumerics) {
    return new Book(
        name, ladder, spreadLevels, options, maker, fees, rebate, newNumerics, lotSize, multiplier);
  }
}

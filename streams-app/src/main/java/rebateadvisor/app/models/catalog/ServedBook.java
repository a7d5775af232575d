package rebateadvisor.app.models.catalog;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import rebateadvisor.precompute.tables.TableReader;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.StationaryShares;
import rebateadvisor.solver.model.Symbols;

/** One version of a book: its open tables, and what is looked up about it on every event. */
public final class ServedBook {
  private static final int SAMPLED_NODES = 32;

  private final Tables tables;
  private final Map<String, Integer> optionBySymbol = new HashMap<>();
  private final Map<String, Double> hedgeDeltaBySymbol = new HashMap<>();
  private final List<String> symbols;
  private final int[] commonSpreadTicks;
  private final StationaryShares shares;

  /** Takes over one reference to the tables. */
  public ServedBook(Tables tables) {
    this.tables = tables;
    symbols = book().options().stream().map(option -> Symbols.canonical(option.symbol())).toList();
    for (int option = 0; option < symbols.size(); option++) {
      optionBySymbol.put(symbols.get(option), option);
    }
    book()
        .roster()
        .hedges()
        .forEach(
            hedge ->
                hedgeDeltaBySymbol.put(
                    Symbols.canonical(hedge.symbol()), hedge.delta().doubleValue()));
    shares = StationaryShares.of(tables.model());
    commonSpreadTicks =
        IntStream.range(0, symbols.size()).map(shares::mostCommonSpreadTicks).toArray();
  }

  public Tables tables() {
    return tables;
  }

  public Book book() {
    return tables.model().book();
  }

  public String version() {
    return tables.version();
  }

  /** Canonical symbols, in the order of the book's options. */
  public List<String> symbols() {
    return symbols;
  }

  /** The index of the option with this canonical symbol, or -1. */
  public int optionOf(String symbol) {
    return optionBySymbol.getOrDefault(symbol, -1);
  }

  /**
   * From when this canonical symbol's events count; {@link Long#MAX_VALUE} if it is not of the
   * book.
   */
  public long listedNanos(String symbol) {
    int option = optionOf(symbol);
    if (option >= 0) {
      return book().options().get(option).listing().listedNanos();
    }
    return hedgeDeltaBySymbol.containsKey(symbol) ? 0 : Long.MAX_VALUE;
  }

  /**
   * The delta of one unit of the hedge instrument with this canonical symbol; 0 for any other
   * symbol.
   */
  public double hedgeDelta(String symbol) {
    return hedgeDeltaBySymbol.getOrDefault(symbol, 0.0);
  }

  public int commonSpreadTicks(int option) {
    return commonSpreadTicks[option];
  }

  /** The share of time that the cell's option has its spread. */
  public double spreadShare(Cell cell) {
    return shares.share(cell.option(), cell.spreadTicks());
  }

  /**
   * Whether the schedule charges for the touch, going by a sample of positions. Charges grow with
   * the position, so few are needed.
   */
  public boolean charges() {
    TableReader reader = tables.newReader();
    int nodes = tables.grid().nodes();
    return book().cells().stream()
        .anyMatch(
            cell ->
                IntStream.iterate(0, node -> node < nodes, node -> node + 1 + nodes / SAMPLED_NODES)
                    .mapToObj(node -> reader.anyRow(cell, node))
                    .anyMatch(row -> row != null && row.touchRebate() < 0));
  }
}

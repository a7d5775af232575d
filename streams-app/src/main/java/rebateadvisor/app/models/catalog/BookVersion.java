package rebateadvisor.app.models.catalog;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.HedgeInstrument;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.StationaryShares;
import rebateadvisor.solver.model.Symbols;
import rebateadvisor.solver.scheme.RiskGrid;

/** One version of a book: its model, and what is looked up about that on every event. */
public abstract class BookVersion {
  private final Model model;
  private final String version;
  private final Map<String, Integer> optionBySymbol = new HashMap<>();
  private final Map<String, Double> hedgeDeltaBySymbol = new HashMap<>();
  private final List<String> symbols;
  private final int[] commonSpreadTicks;
  private final StationaryShares shares;

  BookVersion(Model model, String version) {
    this.model = model;
    this.version = version;
    symbols =
        model.book().options().stream().map(option -> Symbols.canonical(option.symbol())).toList();
    for (int option = 0; option < symbols.size(); option++) {
      optionBySymbol.put(symbols.get(option), option);
    }
    for (HedgeInstrument hedge : model.book().roster().hedges()) {
      hedgeDeltaBySymbol.put(Symbols.canonical(hedge.symbol()), hedge.delta().doubleValue());
    }
    shares = StationaryShares.of(model);
    commonSpreadTicks =
        IntStream.range(0, symbols.size()).map(shares::mostCommonSpreadTicks).toArray();
  }

  /** The grid of this maker's risk profile. */
  public abstract RiskGrid grid(String maker);

  public Model model() {
    return model;
  }

  public Book book() {
    return model.book();
  }

  public String version() {
    return version;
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
}

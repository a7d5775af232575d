package rebateadvisor.app.models.catalog;

import java.util.stream.IntStream;
import rebateadvisor.precompute.tables.TableReader;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.scheme.RiskGrid;

/** One version of a book, with its open tables. */
public final class ServedBook extends BookVersion {
  private static final int SAMPLED_NODES = 32;

  private final Tables tables;

  /** Takes over one reference to the tables. */
  public ServedBook(Tables tables) {
    super(tables.model(), tables.version());
    this.tables = tables;
  }

  public Tables tables() {
    return tables;
  }

  @Override
  public RiskGrid grid(String maker) {
    return tables.of(maker).grid();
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

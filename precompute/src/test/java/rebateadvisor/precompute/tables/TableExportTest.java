package rebateadvisor.precompute.tables;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Side;

class TableExportTest {
  @TempDir Path directory;

  private interface Table {
    void print(TableExport export) throws IOException;
  }

  @Test
  void rebatesRoundTripForOpenSidesFromTwoTicks() throws IOException {
    Design design = SampleDesigns.PAIR;
    List<String> lines = export(design, TableExport::rebates);
    RebateRow row = design.row(new Cell(0, Side.BID, 2), 1);
    String[] fields = lines.get(2).split(",", -1);

    assertThat(lines.get(0))
        .isEqualTo(
            "symbol,side,spread_ticks,delta,target,lub,mfr,improve_rebate,touch_rebate,feasible,verified,quoting_gain");
    assertThat(lines).hasSize(1 + (int) design.summary().rows());
    assertThat(lines.get(2))
        .startsWith("CALL,bid,2,-1.75,improve,")
        .contains(",true," + row.verified() + ",");
    assertThat(IntStream.of(5, 6, 7, 8, 11).mapToObj(i -> Double.parseDouble(fields[i])))
        .containsExactly(
            row.lub(), row.mfr(), row.improveRebate(), row.touchRebate(), row.quotingGain());
  }

  @Test
  void valueHasEveryStateAndNode() throws IOException {
    List<String> lines = export(SampleDesigns.PAIR, TableExport::value);

    assertThat(lines).startsWith("spreads,delta,value").hasSize(1 + 4 * 17);
    assertThat(lines.get(1 + 17 + 3))
        .isEqualTo("1 2,-1.25," + Decimals.format(SampleDesigns.PAIR.value(1, 3)));
  }

  @Test
  void averagedTablesWithVegaNameTheOwnSpreadAndCountContracts() throws IOException {
    Design design = SampleDesigns.AVERAGED;
    List<String> policy = export(design, TableExport::policy);
    int[][] hedgeLots = design.policy().hedgeLots(0);

    assertThat(export(design, TableExport::value))
        .startsWith("spreads,delta,vega,value")
        .last()
        .asString()
        .startsWith("any,2,");
    assertThat(policy)
        .startsWith("spreads,delta,vega,symbol,bid,ask,unpaid_bid,unpaid_ask,take")
        .hasSize(1 + 3 * design.grid().nodes() * 2);
    assertThat(hedgeLots[0][0]).isNotZero();
    assertThat(policy.get(1))
        .startsWith("1,-2,")
        .contains(",005930,")
        .endsWith("," + 10 * hedgeLots[0][0]);
    assertThat(policy.get(2)).contains(",'=1+1,");
  }

  private List<String> export(Design design, Table table) throws IOException {
    TableWriter.write(design, directory);
    StringWriter out = new StringWriter();
    try (Tables tables = Tables.open(directory)) {
      table.print(new TableExport(tables, out));
    }
    return out.toString().lines().toList();
  }
}

package rebateadvisor.precompute.listing;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.tables.TableWriter;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.ExistingSchedule.Per;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Rebate;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.scheme.Schedule;

class ListedRebatesTest {
  private static final long MORNING = Timestamps.parse("2026-10-06T12:00Z");

  @TempDir Path directory;

  @ParameterizedTest
  @EnumSource(Per.class)
  void twoHundredSeriesArePaidAsTheirNeighboursWhoKeepTheirRates(Per per) {
    Model example = ModelFile.read(Path.of("../examples/payable.yaml"));
    Design before =
        RebateDesigner.design(
            example.withBook(example.book().withRebate(example.book().rebate().withPer(per))), 1);
    TableWriter.write(before, directory);
    List<Event.Listing> listings =
        IntStream.range(0, 200)
            .mapToObj(
                number ->
                    new Event.Listing(
                        MORNING,
                        "SPY-270115",
                        "S" + number,
                        (number % 19 + 1) * (number < 100 ? 5 : -5) / 100.0,
                        null))
            .toList();
    Design after;
    try (Tables tables = Tables.open(directory)) {
      after =
          RebateDesigner.design(
              ListedModel.of(
                      before.model(),
                      listings,
                      MORNING,
                      ZoneOffset.UTC,
                      tables::optionsWithRatesHeld)
                  .model(),
              1);
    }

    assertThat(after.failure()).isEmpty();
    assertThat(
            CostRise.past(1.1, before.model(), before.schedule(), after.model(), after.schedule()))
        .isEmpty();
    for (Cell cell : before.model().book().cells()) {
      for (int node = 0; node < before.grid().nodes(); node++) {
        RebateRow was = before.anyRow(cell, node);
        RebateRow now =
            after.anyRow(
                cell,
                after
                    .grid()
                    .place(new double[202], before.grid().delta(node).doubleValue())
                    .node());
        for (Regime regime : was == null ? List.<Regime>of() : Regime.QUOTED) {
          assertThat(now.rebate(regime))
              .as("%s at %s", cell, before.grid().delta(node))
              .isEqualTo(was.rebate(regime));
        }
      }
    }
    double call = rate(after, 0, per);
    double put = rate(after, 1, per);
    for (int option = 2; option < 202; option++) {
      assertThat(rate(after, option, per))
          .isPositive()
          .isBetween(0.99999 * Math.min(call, put), 1.00001 * Math.max(call, put));
    }
  }

  private static double rate(Design design, int option, Per per) {
    Rebate rebate =
        design
            .schedule()
            .rebate(new Cell(option, Side.ASK, 3), design.grid().flatNode(), Regime.IMPROVE);
    return per == Per.CONTRACT ? rebate.perContract() : rebate.perSecond();
  }

  @Test
  void aRiseIsFoundWhenFlatOrAtOnePositionAndPerContractToo() {
    Model model = ModelFile.read(Path.of("../examples/payable.yaml"));
    Schedule even = (cell, node, regime) -> 0.001;
    Function<Schedule, Optional<String>> rise = now -> CostRise.past(10, model, even, model, now);

    assertThat(rise.apply((cell, node, regime) -> 0.0099)).isEmpty();
    assertThat(rise.apply((cell, node, regime) -> cell.option() == 1 ? 0.05 : 0).orElseThrow())
        .startsWith("SPY270115P00550000 would cost 36000 an hour, against 720 now");
    assertThat(rise.apply((cell, node, regime) -> node == 5 ? 0.011 : 0.001)).isPresent();
    assertThat(
            rise.apply(
                new Schedule() {
                  @Override
                  public double rebatePerSecond(Cell cell, int node, Regime regime) {
                    return 0;
                  }

                  @Override
                  public double rebatePerContract(Cell cell, Regime regime) {
                    return 1;
                  }
                }))
        .isPresent();
  }
}

package rebateadvisor.app.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.past.PastRun;
import rebateadvisor.app.models.catalog.Catalog;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.precompute.modelfile.ModelFile;

class SimulatedVenueTest {
  @Test
  void theHonestFirmsShareOneLotAndRaiseNoAlert(@TempDir Path directory) throws IOException {
    ServedBook served = Fixtures.served(ModelFile.toYaml(Demo.model()), directory);
    try (Catalog catalog = new Catalog()) {
      catalog.install(served);
      PastRun run =
          PastRun.of(
              served,
              Demo.CONFIG.paySettings(),
              "",
              events -> {
                try (SimulatedVenue venue =
                    new SimulatedVenue(
                        catalog, served.book().name(), 1, Fixtures.nanos(0), events)) {
                  venue.runUntil(Fixtures.nanos(900));
                }
              });

      for (String maker : List.of("SIM-FOLLOWS", "SIM-RIVAL-A", "SIM-RIVAL-B")) {
        assertThat(run.rebate(maker)).isPositive();
        assertThat(run.sum(maker, AccrualMeasure.WITHHELD)).isZero();
        assertThat(run.alerts(maker)).isEmpty();
        assertThat(run.sum(maker, AccrualMeasure.ON_TARGET_SECONDS))
            .isEqualTo(run.sum(maker, AccrualMeasure.QUOTED_SECONDS));
      }
      double lotSeconds =
          Stream.of(MakerBehaviour.values())
              .mapToDouble(each -> run.sum(each.makerName(), AccrualMeasure.LOT_SECONDS))
              .sum();
      assertThat(lotSeconds).isBetween(0.9 * 4 * 900, 4.0 * 900);
      assertThat(run.alerts("SIM-PRETENDS")).contains("flicker");
    }
  }
}

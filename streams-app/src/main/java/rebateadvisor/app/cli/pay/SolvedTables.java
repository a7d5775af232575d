package rebateadvisor.app.cli.pay;

import java.io.IOException;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.app.models.catalog.TableCache;
import rebateadvisor.app.service.StateDirectory;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.model.Model;

/** Solves past models into a temporary directory, which closing removes. */
final class SolvedTables implements AutoCloseable {
  private final StateDirectory state = StateDirectory.claim(null);
  private final TableCache cache = new TableCache(state.tables(), state.scratch());

  SolvedTables() throws IOException {}

  Tables open(Model model) {
    return cache.open(model);
  }

  PaySchedule schedule(Model model) {
    try (Tables tables = open(model)) {
      return PaySchedule.of(tables);
    }
  }

  @Override
  public void close() throws IOException {
    state.close();
  }
}

package rebateadvisor.app.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.alert.Alerts;
import rebateadvisor.app.config.Mode;
import rebateadvisor.app.models.ModelEntry.Action;
import rebateadvisor.app.models.ModelEvaluator.Decision;
import rebateadvisor.app.models.catalog.Joins;
import rebateadvisor.app.state.Json;
import rebateadvisor.app.state.MemoryBookStore;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.solver.model.Model;

class ModelLifecycleTest {
  private static final String BOOK = "SPY-270115";

  private final MemoryBookStore store = new MemoryBookStore();
  private final List<ModelEntry> log = new ArrayList<>();
  private final List<Alert> alerts = new ArrayList<>();
  private Instant now = Instant.now();
  private final InstantSource clock = () -> now;

  /** A new one for every step, so that each test also shows that nothing is lost on a restart. */
  private ModelLifecycle lifecycle() {
    return new ModelLifecycle(BOOK, Mode.AUTOMATIC, Duration.ZERO, store, alerts(), clock);
  }

  private Alerts alerts() {
    return new Alerts(BOOK, store, clock, alerts::add);
  }

  private void handle(ModelCommand command, long fromNanos) {
    ModelLifecycle lifecycle = lifecycle();
    new OperatorCommands(lifecycle, new ModelJournal(lifecycle, log::add), false)
        .handle(command, fromNanos);
  }

  private static Model model(int horizon) {
    return ModelFile.parse(
        Fixtures.MODEL.replace("horizon_seconds: 4", "horizon_seconds: " + horizon), "test");
  }

  private static String version(int horizon) {
    return ModelVersion.of(model(horizon));
  }

  private void conclude(Decision outcome, long fromNanos) {
    ModelLifecycle lifecycle = lifecycle();
    new ChangeOutcomes(
            lifecycle,
            new ModelJournal(lifecycle, log::add),
            new BookJoins(lifecycle, new Joins(), Duration.ZERO))
        .conclude(new ModelEvaluator.Result(outcome, "so it is", null), fromNanos);
  }

  private void drift(int horizon, Decision outcome) {
    lifecycle().consider(model(horizon), "it moved", Json.tree(Map.of()));
    conclude(outcome, 100L * horizon);
  }

  @BeforeEach
  void start() {
    handle(ModelCommand.serve(model(1), ChangeSource.COMMAND_LINE, "start", null), 50);
    conclude(Decision.PASSED, 50);
  }

  @Test
  void aFailedSolveLeavesTheOldModelAndAlertsOnceUntilASolveWorks() {
    drift(2, Decision.FAILED);
    drift(3, Decision.FAILED);
    assertThat(lifecycle().liveVersion()).isEqualTo(version(1));
    drift(4, Decision.REFUSED);
    drift(5, Decision.PASSED);
    assertThat(lifecycle().periods())
        .containsExactly(new ModelPeriod(version(1), 0), new ModelPeriod(version(5), 500));
    assertThat(alerts)
        .map(alert -> alert.kind().label() + " " + alert.state().label())
        .containsExactly(
            "solve_failed raised",
            "solve_failed cleared",
            "model_refused raised",
            "model_refused cleared",
            "model_promoted raised");
    lifecycle().passed(500);
    assertThat(store.entries.keySet())
        .filteredOn(name -> name.startsWith("model "))
        .containsExactly("model " + version(5));
  }

  @Test
  void onlyTheNewestProposalCanBeApproved() {
    drift(2, Decision.NEEDS_APPROVAL);
    handle(ModelCommand.setMode(BOOK, Mode.PROPOSE, "careful"), 250);
    drift(3, Decision.PASSED);
    handle(ModelCommand.approve(BOOK, version(2), "yes"), 350);
    assertThat(lifecycle().pending()).isNull();
    handle(ModelCommand.approve(BOOK, version(3), "yes"), 350);
    conclude(Decision.PASSED, 350);
    assertThat(log)
        .extracting(ModelEntry::action, ModelEntry::model)
        .containsExactly(
            tuple(Action.LIVE, version(1)),
            tuple(Action.PROPOSED, version(2)),
            tuple(Action.MODE, version(1)),
            tuple(Action.PROPOSED, version(3)),
            tuple(Action.LIVE, version(3)));
    log.forEach(entry -> assertThat(Fixtures.violations("models", Json.tree(entry))).isEmpty());
    alerts.forEach(alert -> assertThat(Fixtures.violations("alerts", Json.tree(alert))).isEmpty());
  }

  @Test
  void anOperatorsModelTakesThePlaceOfARunningSolve() {
    lifecycle().consider(model(2), "it moved", Json.tree(Map.of()));
    handle(ModelCommand.serve(model(3), ChangeSource.PUBLISH, "mine", null), 70);
    assertThat(lifecycle().pending().version()).isEqualTo(version(3));
  }

  @Test
  void ignoresTheSameCommandLineAndAnExpiredCommand() {
    drift(2, Decision.PASSED);
    handle(ModelCommand.serve(model(1), ChangeSource.COMMAND_LINE, "restart", null), 300);
    assertThat(lifecycle().pending()).isNull();
    now = now.plus(Duration.ofHours(1));
    handle(ModelCommand.retire(BOOK, "sent an hour ago"), 300);
    assertThat(lifecycle().liveVersion()).isEqualTo(version(2));
    assertThat(alerts.get(alerts.size() - 1).message()).contains("expired");
  }
}

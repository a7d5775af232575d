package rebateadvisor.app.eventtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static rebateadvisor.app.Fixtures.CALL;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.LotFixtures;
import rebateadvisor.app.config.Mode;
import rebateadvisor.app.models.ChangeSource;
import rebateadvisor.app.models.ModelCommand;
import rebateadvisor.app.models.ModelEntry;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Model;

/** A bid earns 1.00 a second under the first model, and 3.00 under the next. */
class ScheduledModelTest {
  private static final Model FIRST = ModelFile.parse(LotFixtures.PER_SECOND, "first");
  private static final Model NEXT =
      ModelFile.parse(
          LotFixtures.PER_SECOND.replace("[0, 0.001, 0.001]", "[0, 0.003, 0.003]"), "next");
  private static final double DAY = 86_400;

  @TempDir static Path directory;
  private BackOffice office;

  @BeforeEach
  void start() {
    office = new BackOffice(directory, "", FIRST);
    trade(0, 100);
  }

  @AfterEach
  void stop() throws InterruptedException {
    office.close();
  }

  private void trade(double from, int seconds) {
    List<Event> events = new ArrayList<>(List.of(LotFixtures.bid(from, "A", "1.05", 10)));
    for (int second = 0; second <= seconds; second += 10) {
      events.add(Fixtures.quote(from + second, CALL, "1.00", "1.15"));
    }
    office.feed(events.toArray(Event[]::new));
  }

  private long publish(Long fromNanos, boolean withoutNotice) {
    return office.book.handleCommand(
        ModelCommand.serve(NEXT, ChangeSource.PUBLISH, "filed", null)
            .starting(new ModelCommand.Start(fromNanos, withoutNotice)));
  }

  private List<String> actions() {
    return office.book.models.stream().map(entry -> entry.action().label()).toList();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theRatesChangeAtThePublishedInstant(boolean restarted) {
    assertThat(publish(Fixtures.nanos(DAY + 45), false)).isEqualTo(Fixtures.nanos(DAY + 45));
    trade(110, 90);
    assertThat(actions()).containsExactly("live", "scheduled");
    if (restarted) {
      office.book.restart();
    }
    trade(DAY, 100);

    assertThat(actions()).containsExactly("live", "scheduled", "live");
    assertThat(office.figure("2023-10-23", "rebate")).isEqualTo("200");
    assertThat(office.figure("2023-10-24", "rebate")).isEqualTo("210");
    office.settle("2023-10-23");
    office.settle("2023-10-24");
    assertThat(office.figure("2023-10-24", "rebate")).isEqualTo("210");
  }

  @Test
  void aChangeInTheNightHoldsFromTheOpen() {
    publish(Fixtures.nanos(DAY / 2), false);
    trade(DAY, 100);

    assertThat(office.figure("2023-10-24", "rebate")).isEqualTo("300");
  }

  @Test
  void aCancelledModelNeverPays() {
    publish(Fixtures.nanos(DAY), false);
    office.book.handleCommand(ModelCommand.cancel(BackOffice.BOOK, "withdrawn"));
    trade(DAY, 100);

    assertThat(actions()).containsExactly("live", "scheduled", "cancelled");
    assertThat(office.figure("2023-10-24", "rebate")).isEqualTo("100");
  }

  @Test
  void aSeriesThatIsListedMeanwhileStaysInTheBook() {
    publish(Fixtures.nanos(DAY), false);
    office.feed(new Event.Listing(Fixtures.nanos(105), BackOffice.BOOK, "NEW", 0.45, null));
    trade(110, 90);
    office.book.fallSilent(60);
    trade(DAY, 100);
    office.book.fallSilent(60);

    Model last =
        office.book.models.stream()
            .filter(entry -> entry.action() == ModelEntry.Action.LIVE)
            .reduce((earlier, later) -> later)
            .orElseThrow()
            .parseDefinition();
    assertThat(last.book().canonicalSymbols()).containsExactly(CALL, "NEW");
    assertThat(office.figure("2023-10-24", "rebate")).isEqualTo("300");
  }

  @Test
  void underNoticeAModelWaitsUnlessTheOperatorSaysWhyNot() {
    office.book.restartAsIs("models: {mode: automatic, notice_days: 15}");
    long earliestNanos = office.book.nowNanos() + TimeUnit.DAYS.toNanos(15);

    assertThatThrownBy(() -> publish(earliestNanos - 1, false))
        .hasMessageContaining("models.notice_days");
    assertThat(publish(null, false)).isEqualTo(earliestNanos);
    assertThat(office.book.models.get(1).mode())
        .as("drift may only propose")
        .isEqualTo(Mode.PROPOSE);

    publish(null, true);
    assertThat(actions()).containsExactly("live", "scheduled", "live");
    assertThat(office.book.models.get(2).reason()).contains("without notice");
  }

  @Test
  void aTimeThatHasBeenPaidIsRefused() {
    assertThatThrownBy(() -> publish(Fixtures.nanos(50), false))
        .hasMessageContaining("at the earliest");
  }

  @Test
  void aModelWhoseTimeHasComeCannotBeWithdrawnWhileTheFeedIsQuiet() {
    publish(office.book.nowNanos() + TimeUnit.SECONDS.toNanos(10), false);
    office.book.pass(10);

    assertThatThrownBy(
            () -> office.book.handleCommand(ModelCommand.cancel(BackOffice.BOOK, "late")))
        .hasMessageContaining("in force");
  }

  @Test
  void retiringIsNoWayRoundTheNotice() {
    office.book.restartAsIs("models: {notice_days: 15}");
    ModelCommand retire = ModelCommand.retire(BackOffice.BOOK, "gone");

    assertThatThrownBy(() -> office.book.handleCommand(retire))
        .hasMessageContaining("--without-notice");
    office.book.handleCommand(
        ModelCommand.retire(BackOffice.BOOK, "gone").starting(new ModelCommand.Start(null, true)));
    assertThat(actions()).containsExactly("live", "retired");
  }
}

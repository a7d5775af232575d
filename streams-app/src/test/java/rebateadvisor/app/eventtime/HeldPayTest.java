package rebateadvisor.app.eventtime;

import static org.assertj.core.api.Assertions.assertThat;
import static rebateadvisor.app.ledger.terms.TermsEntry.CaseAction.Kind.APPROVE;
import static rebateadvisor.app.ledger.terms.TermsEntry.CaseAction.Kind.FORFEIT;
import static rebateadvisor.app.ledger.terms.TermsEntry.CaseAction.Kind.HOLD;
import static rebateadvisor.app.ledger.terms.TermsEntry.CaseAction.Kind.OPEN;
import static rebateadvisor.app.ledger.terms.TermsEntry.CaseAction.Kind.RELEASE;

import java.nio.file.Path;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.app.LotFixtures;
import rebateadvisor.app.ledger.statement.Invoice;
import rebateadvisor.app.ledger.statement.Statement;
import rebateadvisor.app.ledger.statement.StatementExport;
import rebateadvisor.app.state.Json;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Model;

/** Two simulated makers each earn 120 on every day that they quote. A case is open about A. */
class HeldPayTest {
  private static final Model MODEL = ModelFile.parse(LotFixtures.PER_SECOND, "test");
  private static final LocalDate FIRST = LocalDate.parse("2023-10-23");

  @TempDir static Path directory;
  private BackOffice office;

  @BeforeEach
  void open() {
    office = new BackOffice(directory, "", MODEL);
    earn(FIRST);
    office.act(OPEN, "A");
  }

  @AfterEach
  void stop() throws InterruptedException {
    office.close();
  }

  private void earn(LocalDate day) {
    int open = (int) ChronoUnit.DAYS.between(FIRST, day) * 86_400;
    office.feed(
        LotFixtures.inOrder(
                LotFixtures.market(open, open + 180),
                LotFixtures.bid(open, "A", "1.05", 10),
                LotFixtures.bid(open, "B", "1.05", 10),
                LotFixtures.bid(open + 120, "A", "1.05", 0),
                LotFixtures.bid(open + 120, "B", "1.05", 0))
            .toArray(Event[]::new));
  }

  private void earn(String day) {
    earn(LocalDate.parse(day));
  }

  @Test
  void heldPayStaysOffTheInvoiceAndIsPaidOnceWhenReleased() {
    office.act(HOLD, "1");
    assertThat(office.figure("2023-10-23", "held")).isEqualTo("120");
    earn("2023-11-01");
    assertThat(office.invoices("2023-10")).isEqualTo(Map.of("A", "0.00", "B", "120.00"));

    office.act(RELEASE, "1");
    earn("2023-12-01");
    assertThat(office.invoices("2023-10")).containsEntry("A", "0.00");
    assertThat(office.invoices("2023-11")).isEqualTo(Map.of("A", "240.00", "B", "120.00"));
    earn("2024-01-01");
    assertThat(office.invoices("2023-12")).containsEntry("A", "120.00");
  }

  @Test
  void aFirmThatHasLeftStillSeesAndGetsWhatIsReleased() {
    office.act(HOLD, "1");
    office.feed(
        LotFixtures.inOrder(
                LotFixtures.market(864_000, 864_120), LotFixtures.bid(864_000, "B", "1.05", 10))
            .toArray(Event[]::new));
    office.close("2023-10");
    office.act(RELEASE, "1");
    office.feed(LotFixtures.market(40 * 86_400, 40 * 86_400).toArray(Event[]::new));

    Statement november = office.close("2023-11");
    assertThat(Invoice.of(november).get(0).csv()).contains("A,brought_forward,,,120.00");
    assertThat(
            Json.tree(new StatementExport(november, Statement.By.FIRM).tree())
                .findValuesAsText("payable"))
        .map(Double::valueOf)
        .containsExactly(120.0, 120.0);
  }

  @Test
  void aForfeitTakesWhatWasEarnedUpToItsApprovalAndIsNotTakenTwice() {
    office.act(HOLD, "1");
    office.act(FORFEIT, "1");
    earn("2023-10-24");
    office.act(APPROVE, "1");
    earn("2023-10-25");
    earn("2023-11-01");
    assertThat(office.invoices("2023-10")).isEqualTo(Map.of("A", "120.00", "B", "360.00"));

    office.exclude("2023-10-23T13:30", "2023-10-23T14:00");
    earn("2023-12-01");
    assertThat(office.invoices("2023-11")).isEqualTo(Map.of("A", "120.00", "B", "0.00"));
  }

  @Test
  void aCorrectionToHeldPayIsSetAgainstIt() {
    office.act(HOLD, "1");
    earn("2023-11-01");
    office.close("2023-10");
    office.exclude("2023-10-23T13:30", "2023-10-23T14:00");
    earn("2023-12-01");
    assertThat(office.invoices("2023-11")).containsEntry("A", "0.00");

    office.act(FORFEIT, "1");
    office.act(APPROVE, "1");
    earn("2024-01-01");
    assertThat(Invoice.of(office.close("2023-12")).get(0).csv())
        .contains("brought_forward,,,120.00", "forfeited,,,-240.00", "total,,,0.00");
  }

  @Test
  void aHoldFollowsItsMakerButSparesTheFirmThatSheJoins() {
    office.act(HOLD, "1");
    office.book.restart("ledger: {firms: {BIG: {makers: [A, B]}}}");
    earn("2023-10-24");
    office.act(FORFEIT, "1");
    office.act(APPROVE, "1");
    earn("2023-11-01");
    assertThat(office.invoices("2023-10")).isEqualTo(Map.of("BIG", "240.00"));
  }

  /** Against a count of days: each is paid, held, lost or taken back, and only once. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
  void anyOrderOfStepsPaysEachDayOnce(int seed) {
    Random random = new Random(seed);
    SortedSet<LocalDate> unpaid = new TreeSet<>(Set.of(FIRST));
    List<LocalDate> standing = new ArrayList<>(unpaid);
    Set<LocalDate> paid = new HashSet<>();
    int owedDays = 0;
    YearMonth toClose = YearMonth.from(FIRST);
    LocalDate day = FIRST;
    boolean held = false;
    for (int step = 0; step < 40; step++) {
      int choice = random.nextInt(5);
      if (choice == 0) {
        day = day.plusDays(1 + random.nextInt(25));
        earn(day);
        unpaid.add(day);
        standing.add(day);
      } else if (choice == 1) {
        office.act(held ? RELEASE : HOLD, "1");
        held = !held;
      } else if (choice == 2 && held) {
        office.act(FORFEIT, "1");
        office.act(APPROVE, "1");
        unpaid.clear();
        held = false;
      } else if (choice == 3 && !standing.isEmpty()) {
        LocalDate excluded = standing.remove(random.nextInt(standing.size()));
        office.exclude(excluded + "T13:30", excluded + "T13:33");
        unpaid.remove(excluded);
        owedDays += paid.contains(excluded) ? 1 : 0;
      } else if (toClose.isBefore(YearMonth.from(day))) {
        Set<LocalDate> due =
            held ? new HashSet<>() : unpaid.headSet(toClose.plusMonths(1).atDay(1));
        assertThat(office.invoices(toClose.toString()))
            .as("step %s", step)
            .containsEntry("A", 120 * (due.size() - owedDays) + ".00");
        paid.addAll(due);
        due.clear();
        owedDays = 0;
        toClose = toClose.plusMonths(1);
      }
    }
  }
}

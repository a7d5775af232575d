package rebateadvisor.app.eventtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.models.ChangeSource;
import rebateadvisor.app.models.ModelCommand;
import rebateadvisor.app.models.ModelEntry;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.market.Event;

/** What a listing does to a pinned book whose solve is sound, too dear, or fails. */
class ListedSeriesTest {
  private static final String BOOK = "SPY-270115";
  private static final String NEW = "NEW";

  /** The old options' own target rates are a twentieth of the book's, which a new series gets. */
  private static final String CHEAP =
      Fixtures.MODEL.replace(
          "0.02]}\nspread",
          "0.02], overrides: [{symbol: %s, %s}, {symbol: %s, %2$s}]}\nspread"
              .formatted(Fixtures.CALL, "target_rate: [0, 0.0005, 0.001]", Fixtures.PUT));

  @TempDir Path directory;
  private int nowSeconds;

  private BookHarness book(String model) {
    return new BookHarness(directory, "", ModelFile.parse(model, "test"));
  }

  private void list(BookHarness book) {
    book.send(new Event.Listing(Fixtures.nanos(nowSeconds), BOOK, NEW, 0.45, null));
    trade(book, 60);
  }

  /** Only the new series has a market, so it alone must keep the book's time going. */
  private void trade(BookHarness book, int seconds) {
    book.send(
        Fixtures.position(nowSeconds, "MM1", NEW, 0),
        Fixtures.makerQuote(nowSeconds, "MM1", NEW, "1.05", "1.10"));
    for (int end = nowSeconds + seconds; nowSeconds < end; nowSeconds += 10) {
      book.send(Fixtures.quote(nowSeconds, NEW, "1.00", "1.15"));
    }
    book.work(Integer.MAX_VALUE);
    book.fallSilent(seconds);
  }

  private static List<ModelEntry> entries(BookHarness book, ModelEntry.Action action) {
    return book.models.stream()
        .filter(entry -> entry.action() == action && entry.source() != ChangeSource.COMMAND_LINE)
        .toList();
  }

  private static double paid(BookHarness book) {
    return book.accruals.stream()
        .mapToDouble(accrual -> accrual.tally().get(AccrualMeasure.REBATE).doubleValue())
        .sum();
  }

  @Test
  void aListingThatMakesAnOptionDearerWaitsForApproval() throws Exception {
    try (BookHarness book = book(CHEAP)) {
      list(book);

      ModelEntry proposal = entries(book, ModelEntry.Action.PROPOSED).get(0);
      assertThat(proposal.reason()).contains("1 series listed", "would cost", "needs approval");
      assertThat(entries(book, ModelEntry.Action.LIVE)).isEmpty();
      assertThat(book.history(AlertKind.APPROVAL_NEEDED)).containsExactly("raised");
      assertThat(paid(book)).isZero();

      book.handleCommand(ModelCommand.approve(BOOK, proposal.model(), "yes"));
      trade(book, 600);

      assertThat(entries(book, ModelEntry.Action.LIVE))
          .map(ModelEntry::model)
          .containsExactly(proposal.model());
      assertThat(paid(book)).isPositive();
      assertThat(book.store.entries).doesNotContainKey("unjoined");
    }
  }

  @Test
  void aListingOutlivesAFailedSolveAndARestart() throws Exception {
    try (BookHarness book = book(Fixtures.PAYABLE_MODEL)) {
      Path tables = directory.resolve("tables");
      Files.move(tables, directory.resolve("aside"));
      Files.writeString(tables, "a file where the tables belong");
      list(book);
      assertThat(book.history(AlertKind.SOLVE_FAILED)).containsExactly("raised");
      assertThat(paid(book)).isZero();

      Files.delete(tables);
      book.restart();
      trade(book, 300);
      trade(book, 60);

      assertThat(entries(book, ModelEntry.Action.LIVE))
          .singleElement()
          .satisfies(
              entry -> assertThat(entry.parseDefinition().book().canonicalSymbols()).contains(NEW));
      assertThat(book.models).allMatch(entry -> entry.dropped() == null);
      assertThat(book.history(AlertKind.SOLVE_FAILED)).containsExactly("raised", "cleared");
      assertThat(paid(book)).isPositive();
    }
  }
}

package rebateadvisor.app.eventtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.input.MakerAdmission;
import rebateadvisor.app.models.ModelCommand;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Side;

class MakerLimitTest {
  private final Model model = ModelFile.parse(Fixtures.MODEL, "test.yaml");

  @TempDir Path directory;

  @Test
  void aFloodOfNamesIsRefusedAloudAndCostsAKnownMakerNothing() throws Exception {
    try (BookHarness book = new BookHarness(directory, "max_makers_per_book: 2", model)) {
      book.send(
          Fixtures.quote(0, Fixtures.CALL, "1.00", "1.10"),
          Fixtures.makerQuote(0, "MM1", Fixtures.CALL, "1.05", "1.10"),
          Fixtures.position(0, "MM2", Fixtures.CALL, 0));
      book.restart();
      for (int number = 0; number < 3_000; number++) {
        String maker = "NEW" + number;
        book.send(
            Fixtures.position(1, maker, Fixtures.CALL, 100),
            Fixtures.makerQuote(1, maker, Fixtures.CALL, "1.05", "1.10"),
            new Event.Fill(
                Fixtures.nanos(1),
                maker,
                Fixtures.CALL,
                Side.BID,
                Fixtures.price("1.05"),
                1,
                "F" + number));
      }
      assertThat(book.waiting).containsOnlyKeys(Fixtures.nanos(0));
      book.send(
          Fixtures.makerQuote(20, "MM1", Fixtures.CALL, "1.00", "1.10"),
          Fixtures.quote(30, Fixtures.CALL, "1.00", "1.10"));
      book.fallSilent(6);

      assertThat(book.status.makers()).containsOnlyKeys("MM1", "MM2");
      assertThat(book.admissions)
          .containsOnly(new MakerAdmission("SPY-270115", Set.of("MM1", "MM2")));
      assertThat(book.sum(each -> each.maker().equals("MM1")).fields().get("improve_seconds"))
          .isEqualByComparingTo("20");
      assertThat(book.history(AlertKind.TOO_MANY_MAKERS))
          .hasSize(21)
          .startsWith("raised NEW0")
          .endsWith("raised");
      assertThat(book.store.entries.values().stream().mapToInt(value -> value.length).sum())
          .isLessThan(50_000);

      book.fallSilent(301);
      book.send(Fixtures.position(31, "LATE", Fixtures.CALL, 1));
      assertThat(book.history(AlertKind.TOO_MANY_MAKERS))
          .contains("cleared NEW0")
          .endsWith("raised LATE");
    }
  }

  @Test
  void aLedgerLargerThanARecordIsStoredInPartsAndReadWhole() throws Exception {
    try (BookHarness book = new BookHarness(directory, "max_makers_per_book: 1000", model)) {
      book.send(Fixtures.quote(0, Fixtures.CALL, "1.00", "1.10"));
      IntStream.range(0, 1_000)
          .forEach(
              number ->
                  book.send(Fixtures.makerQuote(0, "MM" + number, Fixtures.CALL, "1.05", "1.10")));
      book.send(
          Fixtures.quote(10, Fixtures.CALL, "1.00", "1.10"),
          Fixtures.quote(20, Fixtures.CALL, "1.00", "1.10"));
      book.fallSilent(6);
      assertThat(book.store.entries).containsKey("ledger part 1");

      book.restart();
      book.send(Fixtures.quote(30, Fixtures.CALL, "1.00", "1.10"));
      book.fallSilent(6);
      assertThat(book.sum(each -> true).fields().get("improve_seconds"))
          .isEqualByComparingTo("30000");

      book.handleCommand(ModelCommand.retire("SPY-270115", "expired"));
      book.workUntil(() -> book.status == null);
      assertThat(book.store.entries.keySet())
          .noneMatch(name -> name.contains("part") || name.equals("makers"));
    }
  }
}

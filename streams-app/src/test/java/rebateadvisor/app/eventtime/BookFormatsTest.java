package rebateadvisor.app.eventtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.LotFixtures;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.formats.FormatFiles;
import rebateadvisor.app.input.EventOrigin;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.DayInput;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.app.ledger.statement.LedgerRecords;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Side;

/** A book's state as the first release stored it, part way through a minute, must go on. */
class BookFormatsTest {
  static final Event.Fill FILL =
      new Event.Fill(
          Fixtures.nanos(65), "MM1", FormatFiles.CALL, Side.BID, Fixtures.price("1.05"), 2, "F1");

  private static final String SAMPLED_SETTINGS = "ledger: {min_size: 2}";

  private final Map<String, byte[]> stored = FormatFiles.entries("book-store.tsv");

  @TempDir Path directory;

  @Test
  void goesOnFromTheStoredStateAndPaysNoSecondTwice() throws Exception {
    try (BookHarness book =
        new BookHarness(directory, "max_makers_per_book: 2", FormatFiles.model())) {
      FormatFiles.entries("book-waiting.tsv")
          .forEach(
              (key, json) ->
                  book.add(Long.parseLong(key.split(" ", 2)[0]), PackedEvent.unpack(json)));
      restore(book);
      Event.Fill again =
          new Event.Fill(
              Fixtures.nanos(95),
              "MM1",
              FILL.symbol(),
              FILL.side(),
              FILL.priceNanos(),
              2,
              FILL.id());

      book.send(
          again,
          Fixtures.position(95, "MM3", FormatFiles.CALL, 1),
          Fixtures.position(100, "MM2", FormatFiles.CALL, 0),
          Fixtures.quote(101, FormatFiles.CALL, "1.00", "1.10"),
          Fixtures.quote(110, FormatFiles.CALL, "1.00", "1.10"));
      book.fallSilent(6);

      // The first 90 s and the fill were written before the state was stored.
      Tally bid =
          book.sum(
              each ->
                  each.maker().equals("MM1")
                      && each.symbol().equals(FormatFiles.CALL)
                      && each.side() == Side.BID);
      assertThat(bid.fields().get("improve_seconds")).isEqualByComparingTo("20");
      assertThat(bid.fields().getOrDefault("fills", BigDecimal.ZERO)).isZero();
      assertThat(book.status.makers().get("MM1").fields().get("improve_seconds"))
          .isEqualByComparingTo("110");
      assertThat(book.status.makers().get("MM1").fields().get("filled_contracts"))
          .isEqualByComparingTo("2");
      assertThat(book.history(AlertKind.OVER_LIMIT)).containsExactly("cleared MM2");
      assertThat(book.history(AlertKind.TOO_MANY_MAKERS)).containsExactly("raised MM3");
    }
  }

  @Test
  void refusesEachValueInANewerFormatOrCutShort() throws Exception {
    assertThat(stored)
        .containsKeys(
            "advances",
            "alerts",
            "clock",
            "conduct",
            "day",
            "drift",
            "fill 0",
            "fills",
            "governor",
            "ledger",
            "makers",
            "underlying",
            "valuations");
    try (BookHarness book = new BookHarness(directory, "", FormatFiles.model())) {
      for (String name : List.copyOf(stored.keySet())) {
        byte[] value = stored.get(name);
        stored.put(name, FormatFiles.withFirstByte(value, 9));
        assertThatThrownBy(() -> restore(book), name)
            .isInstanceOf(InvalidInputException.class)
            .hasMessageContaining(name)
            .hasMessageMatching(".*format 9.*");
        for (int length : new int[] {0, 1, value.length / 2, value.length - 1}) {
          stored.put(name, Arrays.copyOf(value, length));
          assertThatThrownBy(() -> restore(book), "%s cut to %s", name, length)
              .isInstanceOf(InvalidInputException.class);
        }
        stored.put(name, value);
      }
    }
  }

  @Test
  void remembersHowFarAheadTheMarketsClockIs() throws Exception {
    try (BookHarness book = new BookHarness(directory, "", FormatFiles.model())) {
      stored.putAll(FormatFiles.entries("../2/book-store.tsv"));
      restore(book);
      double aheadSeconds = (double) (book.nowNanos() - Fixtures.nanos(0)) / 1e9 + 33;

      book.send(
          Fixtures.quote(aheadSeconds, FormatFiles.CALL, "1.00", "1.10"),
          Fixtures.makerQuote(aheadSeconds + 20, "MM1", FormatFiles.CALL, "1.00", "1.10"));

      assertThat(book.size()).isEqualTo(2);
      assertThat(book.history(AlertKind.STAMPED_AHEAD)).containsExactly("raised MM1");
    }
  }

  @Test
  void takesNoEventTwiceThatAnEarlierReleaseReadAheadOfItsRouters() throws Exception {
    try (BookHarness book = new BookHarness(directory, "", FormatFiles.model())) {
      stored.putAll(FormatFiles.entries("../2/joins.tsv"));
      restore(book);
      Event fill =
          new Event.Fill(
              Fixtures.nanos(95), "MM1", FILL.symbol(), Side.BID, FILL.priceNanos(), 1, null);

      book.send(fill, new EventOrigin(1, 39));
      assertThat(book.size()).isZero();

      book.send(fill, new EventOrigin(1, 40));
      book.send(fill, new EventOrigin(2, 0));
      assertThat(book.size()).isEqualTo(2);
    }
  }

  private void restore(BookHarness book) {
    book.store.entries.clear();
    book.store.entries.putAll(stored);
    book.restart();
    book.work(0);
  }

  @Test
  void goesOnUnderTheSettingsThatItHadLogged() throws Exception {
    try (BookHarness book = new BookHarness(directory, SAMPLED_SETTINGS, FormatFiles.model())) {
      stored.putAll(FormatFiles.entries("../3/book-store.tsv"));
      book.topics.trim(Topics.TERMS);
      restore(book);
      book.send(Fixtures.quote(101, FormatFiles.CALL, "1.00", "1.10"));
      book.fallSilent(6);

      assertThat(book.topics.newest(Topics.TERMS)).doesNotContainKey("settings period");
      assertThat(LedgerRecords.read(book.topics).inputs())
          .singleElement()
          .extracting(DayInput::makerQuotes)
          .isEqualTo(1L);
    }
  }

  @Test
  @EnabledIfSystemProperty(named = "formats.to", matches = ".+")
  void writeWhatTheLogOfTermsAdded() throws Exception {
    try (BookHarness book = new BookHarness(directory, SAMPLED_SETTINGS, FormatFiles.model())) {
      book.send(
          Fixtures.makerQuote(0, "MM1", FormatFiles.CALL, "1.05", "1.10"),
          Fixtures.quote(0, FormatFiles.CALL, "1.00", "1.10"),
          Fixtures.quote(90, FormatFiles.CALL, "1.00", "1.10"));
      book.fallSilent(6);
      book.store.entries.keySet().retainAll(List.of("terms", "schedules", "day inputs"));
      FormatFiles.write(FormatFiles.destination().resolve("book-store.tsv"), book.store.entries);
    }
  }

  @Test
  void paysAndTakesBackTheFillsThatItHadStored() throws Exception {
    try (BookHarness book = perContract()) {
      stored.clear();
      stored.putAll(FormatFiles.entries("../3/fill-pay.tsv"));
      restore(book);
      book.send(LotFixtures.bust(101, "A", 30, 0), LotFixtures.bust(102, "A", 90, 1));
      book.send(LotFixtures.market(110, 130).toArray(Event[]::new));
      book.fallSilent(6);

      assertThat(
              Stream.of(0, 60)
                  .map(
                      seconds ->
                          book.sum(
                                  each ->
                                      Instant.EPOCH
                                          .plusNanos(Fixtures.nanos(seconds))
                                          .equals(each.fillMinute()))
                              .get(AccrualMeasure.PAID_CONTRACTS)
                              .intValueExact()))
          .containsExactly(-4, -2);
    }
  }

  private BookHarness perContract() {
    return new BookHarness(
        directory, "ledger: {share: time}", ModelFile.parse(LotFixtures.PER_CONTRACT, "model"));
  }

  @Test
  @EnabledIfSystemProperty(named = "formats.to", matches = ".+")
  void writeWhatPayForFillsAdded() throws Exception {
    try (BookHarness book = perContract()) {
      book.send(
          LotFixtures.inOrder(
                  LotFixtures.market(0, 100),
                  LotFixtures.bid(0, "A", "1.05", 50),
                  LotFixtures.fill(30, "A", 4),
                  LotFixtures.fill(90, "A", 3))
              .toArray(Event[]::new));
      book.fallSilent(6);
      FormatFiles.write(FormatFiles.destination().resolve("fill-pay.tsv"), book.store.entries);
    }
  }
}

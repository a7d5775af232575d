package rebateadvisor.app.eventtime;

import static org.assertj.core.api.Assertions.assertThat;
import static rebateadvisor.app.Fixtures.CALL;
import static rebateadvisor.app.Fixtures.makerQuote;
import static rebateadvisor.app.Fixtures.nanos;
import static rebateadvisor.app.Fixtures.position;
import static rebateadvisor.app.Fixtures.quote;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.TradingState;

class MakerAlertsTest {
  @TempDir static Path directory;
  private BookHarness book;

  private void start(String config) {
    book = new BookHarness(directory, config, ModelFile.parse(Fixtures.MODEL, "test"));
  }

  @AfterEach
  void close() throws InterruptedException {
    book.close();
  }

  /** A steady three-tick market, with a restart each minute that must repeat no alert. */
  private void runMarket(int fromMinute, int toMinute) {
    for (int minute = fromMinute; minute <= toMinute; minute++) {
      book.send(quote(60 * minute, CALL, "1.00", "1.15"));
      book.fallSilent(6);
      book.restart();
    }
  }

  @Test
  void offTargetAndPresenceNameOnlyTheMakerAtFault() {
    start("ledger: {min_presence: 0.5}");
    book.send(
        makerQuote(0, "GOOD", CALL, "1.05", "1.10"),
        makerQuote(0, "BAD", CALL, "1.00", "0"),
        makerQuote(720, "BAD", CALL, "1.05", "1.10"));
    runMarket(0, 3);
    assertThat(book.history(AlertKind.OFF_TARGET)).isEmpty();
    runMarket(4, 30);
    assertThat(book.history(AlertKind.OFF_TARGET)).containsExactly("raised BAD", "cleared BAD");
    assertThat(book.history(AlertKind.PRESENCE_AT_RISK))
        .containsExactly("raised BAD", "cleared BAD");
  }

  @Test
  void aMakerWhoseQuotesAreNotReportedIsNotJudgedOnThem() {
    start("ledger: {min_presence: 0.5}");
    book.send(position(0, "MM1", CALL, 0));
    runMarket(0, 15);
    assertThat(book.alerts).isEmpty();
  }

  @Test
  void limitsAndALockedQuote() {
    start("");
    book.send(
        position(1, "MM1", CALL, 5),
        position(2, "MM1", CALL, 6),
        position(3, "MM1", CALL, 7),
        position(4, "MM1", CALL, 5),
        position(70, "MM1", CALL, 0),
        makerQuote(1, "MM1", CALL, "1.05", "1.05"),
        makerQuote(2, "MM1", CALL, "1.10", "1.10"),
        makerQuote(3, "MM1", CALL, "1.05", "1.10"));
    runMarket(0, 4);
    for (AlertKind kind :
        List.of(AlertKind.NEAR_LIMIT, AlertKind.OVER_LIMIT, AlertKind.LOCKED_OWN_QUOTE)) {
      assertThat(book.history(kind)).as(kind.label()).containsExactly("raised MM1", "cleared MM1");
    }
  }

  @Test
  void flickerIsPullingOrdersInAnUnchangedMarketNotFollowingAFastOne() {
    start("");
    book.send(quote(0, CALL, "1.00", "1.15"));
    for (int i = 0; i < 20; i++) {
      book.send(
          makerQuote(1 + i, "FLASH", CALL, "1.05", "1.15"),
          makerQuote(1.01 + i, "FLASH", CALL, "1.00", "1.15"));
      book.send(
          makerQuote(30 + i, "QUICK", CALL, "1.10", "1.20"),
          quote(30 + i, CALL, "1.05", "1.20"),
          makerQuote(30.01 + i, "QUICK", CALL, "1.05", "1.15"),
          quote(30.01 + i, CALL, "1.00", "1.15"));
    }
    runMarket(1, 4);
    assertThat(book.history(AlertKind.FLICKER)).containsExactly("raised FLASH", "cleared FLASH");
  }

  @Test
  void theBudgetGoesByTheExchangesDay() {
    // The open is 23:30 there, and she earns 240 a minute.
    start("ledger: {budget_per_day: 7000, zone: Australia/Brisbane}");
    book.send(makerQuote(0, "MM1", CALL, "1.05", "1.10"));
    runMarket(0, 29);
    assertThat(book.history(AlertKind.OVER_BUDGET)).isEmpty();
    runMarket(30, 32);
    assertThat(book.history(AlertKind.OVER_BUDGET)).containsExactly("raised", "cleared");
    assertThat(book.status.day()).isEqualTo("2023-10-24");
  }

  @Test
  void theUnderlyingAlonePaysForNoTimeEvenWhileMakersGoOn() {
    start("");
    book.send(
        quote(0, CALL, "1.00", "1.15"),
        makerQuote(0, "MM1", CALL, "1.05", "1.10"),
        quote(10, CALL, "1.00", "1.15"));
    for (int second = 20; second < 1_000; second += 20) {
      book.send(
          new Event.Underlying(nanos(second), "SPY-270115", 550, null),
          makerQuote(second, "MM1", CALL, "1.05", "1.10"));
      book.fallSilent(6);
    }
    book.send(quote(1_000, CALL, "1.00", "1.15"), quote(1_010, CALL, "1.00", "1.15"));
    book.fallSilent(6);

    assertThat(book.sum(accrual -> true).get(AccrualMeasure.REBATE)).isEqualByComparingTo("80");
  }

  @Test
  void aSilentFeedIsStaleUnlessTheMarketHasClosed() {
    start("");
    book.send(quote(0, CALL, "1.00", "1.15"));
    book.fallSilent(61);
    book.send(position(1, "MM1", CALL, 1));
    book.fallSilent(61);
    assertThat(book.history(AlertKind.FEED_STALE)).containsExactly("raised");
    book.send(new Event.Status(nanos(2), CALL, TradingState.CLOSED));
    book.fallSilent(3600);
    assertThat(book.history(AlertKind.FEED_STALE)).containsExactly("raised", "cleared");
  }
}

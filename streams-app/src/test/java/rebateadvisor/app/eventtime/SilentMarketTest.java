package rebateadvisor.app.eventtime;

import static org.assertj.core.api.Assertions.assertThat;
import static rebateadvisor.app.Fixtures.CALL;
import static rebateadvisor.app.Fixtures.makerQuote;
import static rebateadvisor.app.Fixtures.quote;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.model.Side;

class SilentMarketTest {
  @ParameterizedTest
  @CsvSource({"400, 0, 500", "250000, 5000, 6000"})
  void makersWhoQuoteAllNightFillNoMoreThanTheLimitAndArePaidTheSame(
      int limit, long leastHeld, long mostHeld, @TempDir Path directory) throws Exception {
    try (BookHarness book =
        new BookHarness(
            directory, "max_buffered_events: " + limit, ModelFile.parse(Fixtures.MODEL, "test"))) {
      book.send(
          quote(0, CALL, "1.00", "1.15"),
          makerQuote(0, "MM1", CALL, "1.05", "1.15"),
          quote(20, CALL, "1.00", "1.15"));
      book.fallSilent(6);
      long held = 0;
      for (int seconds = 21; seconds <= 5_100; seconds++) {
        book.send(makerQuote(seconds, "MM1", CALL, seconds % 2 == 0 ? "1.00" : "1.05", "1.15"));
        if (seconds % 50 == 0) {
          held = Math.max(held, book.size());
          book.work(Integer.MAX_VALUE);
        }
        if (seconds == 3_000) {
          book.restart();
        }
      }
      book.send(quote(5_110, CALL, "1.00", "1.15"), quote(5_140, CALL, "1.00", "1.15"));
      book.fallSilent(6);

      assertThat(held).isBetween(leastHeld, mostHeld);
      Tally bid = book.sum(each -> each.symbol().equals(CALL) && each.side() == Side.BID);
      assertThat(bid.get(AccrualMeasure.IMPROVE_SECONDS)).isEqualByComparingTo("20");
      assertThat(bid.get(AccrualMeasure.TOUCH_SECONDS)).isEqualByComparingTo("30");
      assertThat(bid.get(AccrualMeasure.EXCLUDED_SECONDS)).isZero();
    }
  }

  @Test
  void timeThatALateEventMayChangeIsNotOfferedForSettlement(@TempDir Path directory)
      throws Exception {
    try (BookHarness book =
        new BookHarness(directory, "", ModelFile.parse(Fixtures.MODEL, "test"))) {
      book.send(makerQuote(0, "MM1", CALL, "1.05", "1.15"));
      for (int seconds = 0; seconds <= 70; seconds += 10) {
        book.send(quote(seconds, CALL, "1.00", "1.15"));
      }
      book.fallSilent(6);
      assertThat(book.status.accruedToNanos()).isEqualTo(Fixtures.nanos(70));

      book.send(makerQuote(30, "MM1", CALL, "1.00", "1.15"), quote(70, CALL, "1.00", "1.15"));
      book.work(Integer.MAX_VALUE);
      assertThat(book.status.accruedToNanos()).isEqualTo(Fixtures.nanos(60));

      book.restart();
      book.fallSilent(6);
      assertThat(book.status.accruedToNanos()).isEqualTo(Fixtures.nanos(70));
    }
  }
}

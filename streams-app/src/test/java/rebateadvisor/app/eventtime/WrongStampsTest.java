package rebateadvisor.app.eventtime;

import static org.assertj.core.api.Assertions.assertThat;
import static rebateadvisor.app.Fixtures.CALL;
import static rebateadvisor.app.Fixtures.makerQuote;
import static rebateadvisor.app.Fixtures.quote;

import java.nio.file.Path;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.model.Side;

/** A live feed of a quote a second, with stamps that are not the time of sending. */
class WrongStampsTest {
  private BookHarness book;
  private long start;

  @BeforeEach
  void open(@TempDir Path directory) {
    book = new BookHarness(directory, "", ModelFile.parse(Fixtures.MODEL, "test"));
    start = (book.nowNanos() - Fixtures.nanos(0)) / 1_000_000_000;
  }

  @AfterEach
  void close() throws InterruptedException {
    book.close();
  }

  @Test
  void aCancelStampedAheadEndsHerQuoteWhenItIsSent() {
    feed(
        60,
        second -> {
          if (second == 0) {
            bid(0, "1.05");
          } else if (second == 30) {
            bid(40, "0");
          }
        });

    assertImproved("30");
  }

  @Test
  void quotesStampedAheadDoNotOutliveHerCancel() {
    feed(
        60,
        second -> {
          if (second >= 15 && second < 18) {
            bid(35, "1.05");
          } else if (second == 18) {
            bid(18, "0");
          }
        });

    assertImproved("3");
  }

  @Test
  void marketQuotesStampedAheadAtEitherEndOfTheFeedPayNothing() {
    market(50);
    feed(30, second -> bid(second, "1.05"));
    for (int stray = 0; stray < 3; stray++) {
      market(85);
    }

    assertImproved("30");
  }

  @Test
  void aFeedWhoseClockGoesBackIsGivenAsTheCause() {
    feed(30, second -> {});
    book.workUntil(() -> book.status != null);
    for (int second = 0; second < 12; second++) {
      book.pass(1);
      market(second - 120);
      book.work(Integer.MAX_VALUE);
    }

    assertThat(book.status.waitingFor()).contains("those that arrive are late");
  }

  private void feed(int lastSecond, IntConsumer maker) {
    for (int second = 0; second <= lastSecond; second++) {
      market(second);
      maker.accept(second);
      book.work(Integer.MAX_VALUE);
      book.pass(1);
    }
  }

  private void market(int second) {
    book.send(quote((double) (start + second), CALL, "1.00", "1.15"));
  }

  private void bid(int second, String price) {
    book.send(makerQuote((double) (start + second), "MM1", CALL, price, "1.15"));
  }

  private void assertImproved(String seconds) {
    book.fallSilent(6);
    assertThat(book.sum(each -> each.side() == Side.BID).get(AccrualMeasure.IMPROVE_SECONDS))
        .isEqualByComparingTo(seconds);
  }
}

package rebateadvisor.app.models;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;

class ListingBatchTest {
  private static final Book BOOK = ModelFile.parse(Fixtures.MODEL, "test").book();

  /** Seconds of the listings and of the market events, under a window of 10 s. */
  @ParameterizedTest
  @CsvSource({
    "-3000 -2000 0, 0 10 11, 3, 11",
    "0 12, 0 11 12, 1, 11",
    "0 9 18, 0 5 9 15 20 30 31, 3, 31",
    "0 20, 0 10 20 30 31, 2, 31",
    "0 500, 0, 2,"
  })
  void takesListingsUntilTheMarketHasTradedAWindowWithNone(
      String listings, String market, int taken, Integer closed) {
    ListingBatch batch = batch(seconds(listings));

    boolean open =
        seconds(market)
            .allMatch(
                second -> batch.staysOpenAt(Fixtures.quote(second, Fixtures.CALL, "1.00", "1.10")));

    assertThat(batch.listings()).hasSize(taken);
    assertThat(open).isEqualTo(closed == null);
    assertThat(batch.closedNanos())
        .isEqualTo(closed == null ? Long.MAX_VALUE : Fixtures.nanos(closed));
  }

  @Test
  void listingsThatNeverPauseAreCutOff() {
    ListingBatch batch = batch(IntStream.range(0, 1_000));

    assertThat(
            IntStream.range(0, 1_000)
                .takeWhile(
                    second ->
                        batch.staysOpenAt(Fixtures.quote(second, Fixtures.CALL, "1.00", "1.10"))))
        .hasSize(301);
  }

  @Test
  void aQuoteFromBeforeItsListingIsNoSignOfTrading() {
    ListingBatch batch = batch(seconds("0 100"));

    assertThat(
            seconds("1 50 99")
                .allMatch(
                    second -> batch.staysOpenAt(Fixtures.quote(second, "AT 100", "1.00", "1.10"))))
        .isTrue();
  }

  private static IntStream seconds(String list) {
    return Arrays.stream(list.split(" ", -1)).mapToInt(Integer::parseInt);
  }

  private static ListingBatch batch(IntStream seconds) {
    return ListingBatch.next(
        BOOK,
        seconds
            .mapToObj(
                second ->
                    new WaitingListing(
                        Fixtures.nanos(second),
                        new Event.Listing(
                            Fixtures.nanos(second), BOOK.name(), "AT " + second, 0.5, null)))
            .toList(),
        0,
        0,
        ServiceConfig.defaults());
  }
}

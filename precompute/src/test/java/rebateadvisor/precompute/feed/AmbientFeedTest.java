package rebateadvisor.precompute.feed;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import rebateadvisor.solver.market.Event;

class AmbientFeedTest {
  private final AmbientFeed feed = new AmbientFeed(Duration.ofNanos(5));

  @Test
  void aFeedsQuoteCountsAsTheAmbientOneEvenIfThatIsUnchanged() {
    assertThat(feed.inPlaceOf(bid(10, 101), 10, bid(10, 100), bid(10, 100), 10))
        .containsExactly(bid(10, 100));
  }

  @Test
  void aLateQuoteCountsFromWhenItCameUnlessANewerOneStands() {
    assertThat(feed.inPlaceOf(bid(8, 101), 10, bid(7, 99), bid(8, 100), 9))
        .containsExactly(bid(10, 100));
    assertThat(feed.inPlaceOf(bid(8, 101), 10, bid(9, 99), bid(9, 99), 9)).isEmpty();
  }

  @Test
  void aMakerMovesTheAmbientQuoteOnlyWhileTheFeedIsAlive() {
    Event.MakerQuote own = new Event.MakerQuote(10, "MM1", "A", 101, 1, 0, 0);

    assertThat(feed.inPlaceOf(own, 10, bid(5, 101), bid(5, 100), 5))
        .containsExactly(bid(10, 100), own);
    assertThat(feed.inPlaceOf(own, 10, bid(4, 101), bid(4, 100), 4)).containsExactly(own);
    assertThat(feed.inPlaceOf(own, 10, bid(5, 100), bid(5, 100), 5)).containsExactly(own);
  }

  private static Event.Quote bid(long tsNanos, long priceNanos) {
    return new Event.Quote(tsNanos, "A", priceNanos, 1, 110, 1);
  }
}

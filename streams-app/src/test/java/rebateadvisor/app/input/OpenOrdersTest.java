package rebateadvisor.app.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/** Seeded orders and fills, against what the venue that made them has left. */
class OpenOrdersTest {
  private static final LedgerSettings SETTINGS =
      ServiceConfig.parse("ledger: {verify_quotes: true}").ledger();

  @ParameterizedTest
  @CsvSource({
    "-0.004, true",
    "0, true",
    "0.004, true",
    "-0.004, false",
    "0, false",
    "0.004, false"
  })
  void theQuoteEndsAsTheVenueHasItWhicheverClockIsAhead(double lateSeconds, boolean reportsFills) {
    SplittableRandom random = new SplittableRandom(1);
    for (int run = 0; run < 500; run++) {
      List<Event.OfMaker> events = new ArrayList<>();
      String price = "0";
      int left = 0;
      double second = 0;
      for (int step = random.nextInt(1, 12); step > 0; step--) {
        if (left == 0 || random.nextInt(3) == 0) {
          second += 0.06;
          price = random.nextBoolean() ? "2.00" : "2.05";
          left = random.nextInt(1, 51);
          events.add(bid(second, price, left));
          // Unless each fill is reported, one that comes at once could be of the order before.
          second += reportsFills ? 0 : 0.06;
        } else {
          second += random.nextDouble(0.001, 0.02);
          int size = random.nextInt(1, left + 1);
          left -= size;
          events.add(
              new Event.Fill(
                  Fixtures.nanos(second + lateSeconds),
                  "A",
                  Fixtures.CALL,
                  Side.BID,
                  Fixtures.price(price),
                  size,
                  null));
          if (reportsFills) {
            events.add(bid(second, price, left));
          }
        }
      }

      assertThat(standing(events).bidSize()).as("%s", events).isEqualTo(left);
    }
  }

  private static Event.MakerQuote bid(double second, String price, double size) {
    return new Event.MakerQuote(
        Fixtures.nanos(second), "A", Fixtures.CALL, Fixtures.price(price), size, 0, 0);
  }

  /** With a restart before each event. */
  private static Event.MakerQuote standing(List<Event.OfMaker> events) {
    BookState state = new BookState();
    OpenOrders orders = new OpenOrders(state, SETTINGS, List.of(), own -> {});
    for (Event.OfMaker event :
        events.stream().sorted(Comparator.comparingLong(Event::tsNanos)).toList()) {
      orders = new OpenOrders(state, SETTINGS, orders.stored(event.tsNanos()), own -> {});
      Optional.ofNullable(
              event instanceof Event.Fill fill
                  ? orders.fill(fill)
                  : orders.quote((Event.MakerQuote) event))
          .ifPresent(state::apply);
    }
    return state.makerQuote("A", Fixtures.CALL);
  }
}

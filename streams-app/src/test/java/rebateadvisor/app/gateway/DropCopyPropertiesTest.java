package rebateadvisor.app.gateway;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.solver.market.Event;

/**
 * Seeded days in both versions of FIX, with copies and restarts, against a plain list of orders.
 */
class DropCopyPropertiesTest {
  private record Order(int id, String maker, String symbol, boolean bid, int price) {
    String fields() {
      return "35=8|1=%s|55=%s|54=%d|37=%d|44=%d|".formatted(maker, symbol, bid ? 1 : 2, id, price);
    }
  }

  private record Trade(Order order, String fillId, String lastId) {}

  private final RecordedCopy venue = new RecordedCopy();
  private final Map<Order, Integer> resting = new LinkedHashMap<>();
  private final List<Trade> trades = new ArrayList<>();
  private final Map<String, Double> sizeByFill = new HashMap<>();

  static IntStream seeds() {
    return IntStream.range(0, 20);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void bestQuotesAndFillsAreTheVenues(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<String> sent = new ArrayList<>();
    for (int second = 0; second < 200; second++) {
      sent.add(next(random, second, seed % 2 == 0));
      venue.apply(second, sent.get(second));
      if (random.nextInt(20) == 0) {
        venue.restart();
      }
      int earlier = random.nextInt(sent.size());
      assertThat(venue.apply(earlier, "43=Y|" + sent.get(earlier)))
          .isEqualTo(DropCopy.Effect.REPEATED);
      for (String maker : List.of("MM0", "MM1")) {
        for (String symbol : List.of("S0", "S1")) {
          assertThat(venue.best(maker, symbol))
              .isEqualTo(best(maker, symbol, true) + " " + best(maker, symbol, false));
        }
      }
    }
    Map<String, Double> told = new HashMap<>();
    for (Event event : venue.events) {
      if (event instanceof Event.Fill fill) {
        assertThat(told.put(fill.id(), fill.size())).isNull();
      } else if (event instanceof Event.Bust bust) {
        assertThat(told.put(bust.id(), bust.size())).isNotNull();
      }
    }
    assertThat(told).isNotEmpty().isEqualTo(sizeByFill);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aDamagedMessageIsReadOrRefusedWithNoEffect(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<String> junk =
        List.of("", "-1", "0", "1e9", "0.0000000001", "9".repeat(12), "x".repeat(200), "=", "a\tb");
    int refused = 0;
    for (int second = 0; second < 200; second++) {
      String[] fields = next(random, second, seed % 2 == 0).split("\\|", -1);
      int damaged = random.nextInt(fields.length);
      fields[damaged] =
          fields[damaged].replaceFirst("=.*", "=") + junk.get(random.nextInt(junk.size()));
      FixFields message = RecordedCopy.message(second, String.join("|", fields));
      int before = venue.events.size();
      try {
        venue.copy.apply(venue.copy.standard(message));
      } catch (BadEventException unreadable) {
        refused++;
        assertThat(venue.events).as(String.join("|", fields)).hasSize(before);
        venue.copy.distrust(venue.copy.standard(message), Fixtures.nanos(second));
      }
    }
    assertThat(refused).isPositive();
  }

  private String next(SplittableRandom random, int number, boolean fix42) {
    String id = "E" + number;
    int action = resting.isEmpty() ? 0 : random.nextInt(20);
    if (action < 8) {
      Order order =
          new Order(
              number,
              "MM" + random.nextInt(2),
              "S" + random.nextInt(2),
              random.nextBoolean(),
              1 + random.nextInt(3));
      int size = 1 + random.nextInt(5);
      resting.put(order, size);
      return order.fields() + "17=%s|150=0|39=0|151=%d".formatted(id, size);
    }
    Order order = List.copyOf(resting.keySet()).get(random.nextInt(resting.size()));
    int size = requireNonNull(resting.get(order));
    if (action < 13 || trades.isEmpty()) {
      int left = random.nextInt(size);
      resting.compute(order, (key, before) -> left == 0 ? null : left);
      trades.add(new Trade(order, id, id));
      sizeByFill.put(id, (double) (size - left));
      String status = left == 0 ? "2" : "1";
      return order.fields()
          + "17=%s|150=%s|39=%s|151=%d|31=%d|32=%d"
              .formatted(id, fix42 ? status : "F", status, left, order.price, size - left);
    } else if (action < 16) {
      Trade trade = trades.remove(random.nextInt(trades.size()));
      int corrected = random.nextInt(3);
      sizeByFill.put(trade.fillId, (double) corrected);
      if (corrected > 0) {
        trades.add(new Trade(trade.order, trade.fillId, id));
      }
      String kind =
          fix42 ? "150=1|20=" + (corrected == 0 ? 1 : 2) : "150=" + (corrected == 0 ? "H" : "G");
      return trade.order.fields()
          + "17=%s|19=%s|%s|39=1|31=1|32=%d".formatted(id, trade.lastId, kind, corrected);
    } else if (action < 17) {
      resting.remove(order);
      return order.fields() + "17=" + id + "|150=4|39=4|151=0";
    } else if (action < 19) {
      Order moved =
          new Order(order.id, order.maker, order.symbol, order.bid, 1 + random.nextInt(3));
      resting.remove(order);
      resting.put(moved, size + 1);
      return moved.fields() + "17=%s|150=5|39=%d|151=%d".formatted(id, fix42 ? 5 : 0, size + 1);
    }
    resting.keySet().removeIf(each -> each.maker.equals(order.maker));
    return "35=r|531=7|1=" + order.maker;
  }

  private String best(String maker, String symbol, boolean bid) {
    TreeMap<Integer, Integer> levels = new TreeMap<>();
    resting.forEach(
        (order, size) -> {
          if (order.maker.equals(maker) && order.symbol.equals(symbol) && order.bid == bid) {
            levels.merge(order.price, size, Integer::sum);
          }
        });
    Map.Entry<Integer, Integer> top = bid ? levels.lastEntry() : levels.firstEntry();
    return top == null ? "0x0" : top.getKey() + "x" + top.getValue();
  }
}

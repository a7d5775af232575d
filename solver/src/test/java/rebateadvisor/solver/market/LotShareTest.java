package rebateadvisor.solver.market;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import rebateadvisor.solver.model.Side;

class LotShareTest {
  private static final BigDecimal LOT = BigDecimal.TEN;

  private static LotShare.Order order(long price, double size, long since) {
    return new LotShare.Order(price, size, since);
  }

  @Test
  void timeServesTheEarliestFirstAndEqualStampsBySize() {
    Allotment lot =
        LotShare.TIME.allot(
            Side.ASK,
            Map.of(
                "A",
                order(5, 4, 1),
                "B",
                order(5, 10, 2),
                "C",
                order(5, 20, 2),
                "D",
                order(5, 9, 3),
                "E",
                order(6, 10, 0)),
            LOT);

    assertThat(Stream.of("A", "B", "C", "D", "E").map(maker -> lot.contracts(maker).doubleValue()))
        .containsExactly(4.0, 2.0, 4.0, 0.0, 0.0);
    assertThat(lot.share("A", 5)).isEqualTo(0.4);
    assertThat(lot.partOfOrder("A", 5)).isEqualTo(1);
    assertThat(lot.partOfOrder("C", 5)).isEqualTo(0.4);
    assertThat(lot.share("D", 4)).isEqualTo(1);
    assertThat(lot.share("A", 6)).as("she holds a better price than is asked").isEqualTo(0.4);
  }

  @Test
  void theLotIsPaidOnceAndANewcomerGetsWhatSheWasTold() {
    Random random = new Random(1);
    for (int run = 0; run < 2_000; run++) {
      LotShare rule = random.nextBoolean() ? LotShare.TIME : LotShare.SIZE;
      Map<String, LotShare.Order> orders = new HashMap<>();
      for (int maker = random.nextInt(7); maker > 0; maker--) {
        orders.put(
            "M" + maker,
            order(1 + random.nextInt(3), (1 + random.nextInt(60)) / 4.0, random.nextInt(3)));
      }
      Allotment lot = rule.allot(Side.BID, orders, LOT);
      long best = orders.values().stream().mapToLong(LotShare.Order::priceNanos).max().orElse(0);
      double shown =
          orders.values().stream()
              .filter(each -> each.priceNanos() == best)
              .mapToDouble(LotShare.Order::size)
              .sum();
      BigDecimal paid =
          orders.keySet().stream().map(lot::contracts).reduce(BigDecimal.ZERO, BigDecimal::add);
      assertThat(paid).isLessThanOrEqualTo(LOT);
      assertThat(paid.doubleValue()).isCloseTo(Math.min(10, shown), within(1e-11));
      orders.forEach(
          (maker, own) ->
              assertThat(lot.contracts(maker).doubleValue())
                  .isBetween(0.0, own.priceNanos() == best ? own.size() : 0));

      long price = 1L + random.nextInt(4);
      orders.put("new", order(price, 10, 9));
      assertThat(lot.share("new", price))
          .isEqualTo(rule.allot(Side.BID, orders, LOT).contracts("new").doubleValue() / 10);
    }
  }
}

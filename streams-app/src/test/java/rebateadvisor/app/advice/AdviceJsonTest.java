package rebateadvisor.app.advice;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.solver.model.Prices;
import rebateadvisor.solver.model.Rebate;
import rebateadvisor.solver.model.Regime;

class AdviceJsonTest {
  private final AdviceJson json = new AdviceJson();

  @Test
  void anyTextReadsBackAsItWas() {
    for (String name : List.of("MM1", "a\"b\\c", "\n\t\0", "é한\uD83D\uDE00")) {
      JsonNode read = Fixtures.json(json.write(advice(name, 1, 0.5), 0));
      assertThat(read.get("maker").asText()).isEqualTo(name);
      assertThat(read.get("hedge").get(name).asLong()).isEqualTo(-3);
      assertThat(read.get("flags")).hasSize(Advice.Flag.values().length);
    }
  }

  @Test
  void timesPricesAndRatesAreExact() {
    SplittableRandom random = new SplittableRandom(6);
    for (int trial = 0; trial < 2_000; trial++) {
      long priceNanos = random.nextLong(1, 100_000) * (long) Math.pow(10, random.nextInt(13));
      double rate = random.nextDouble(-1, 1) * Math.pow(10, random.nextInt(-12, 9));
      long tsNanos = Fixtures.nanos(random.nextInt(3));
      byte[] bytes = json.write(advice("MM1", priceNanos, rate), tsNanos);
      JsonNode read = Fixtures.json(bytes);
      assertThat(new String(bytes, UTF_8))
          .contains("\"price\":" + Prices.fromNanos(priceNanos).toPlainString() + ",");
      assertThat(read.at("/bid/lub").doubleValue()).isEqualTo(rate);
      assertThat(read.at("/bid/mfr").isNull()).isTrue();
      assertThat(Timestamps.parse(read.get("ts").asText())).isEqualTo(tsNanos);
    }
  }

  private static Advice advice(String name, long priceNanos, double lub) {
    Advice.SideAdvice side =
        new Advice.SideAdvice(
            Regime.IMPROVE,
            priceNanos,
            Regime.TOUCH,
            Regime.IMPROVE,
            new Advice.Rates(new Rebate(0.002, 0), Rebate.NONE, lub, Double.NaN),
            1);
    Advice.Quotes quoting =
        new Advice.Quotes(
            2,
            side,
            side,
            Map.of(name, BigDecimal.valueOf(-3), "other", BigDecimal.valueOf(1)),
            EnumSet.allOf(Advice.Flag.class));
    return new Advice(
        name, name, name, "v", name, Advice.Status.OK, BigDecimal.ONE, BigDecimal.TEN, quoting);
  }
}

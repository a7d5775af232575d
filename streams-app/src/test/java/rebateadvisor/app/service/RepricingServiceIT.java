package rebateadvisor.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Pricing;
import rebateadvisor.solver.pricing.OptionValue;
import rebateadvisor.solver.pricing.Pricer;

class RepricingServiceIT extends BrokerTest {
  private static final String BOOK = "SPY-270115";
  private static final String CONFIG = "stale_after_seconds: 600\ndrift: {cool_down_seconds: 0}";

  /** The put expires 1,000 s after the open. */
  private static final String MODEL =
      Fixtures.MODEL
              .replace("delta: 0.5\n", "expiry: 2027-01-15T21:00Z\n")
              .replace("delta: -0.25\n", "expiry: 2023-10-23T13:46:40Z\n")
              .replace(Fixtures.PUT, "SPY231023P00550000")
          + """
          pricing: {model: heston, spot: 550, as_of: 2023-10-23T13:30Z, variance: 0.04,
                    mean_reversion: 2, long_variance: 0.04, vol_of_vol: 0.5, correlation: -0.7}
          """;

  private void underlying(int fromSeconds, int toSeconds, double spot, Double variance) {
    for (int second = fromSeconds; second < toSeconds; second += 10) {
      send(new Event.Underlying(Fixtures.nanos(second), BOOK, spot, variance));
    }
  }

  @Test
  void aMoveInSpotPromotesAModelPricedThereAndFailuresAreAlerts() throws Exception {
    Path tables = Fixtures.tables(MODEL, directory.resolve("spy"));
    TopicReader alerts;
    try (RunningService first = RunningService.start(kafka, CONFIG, tables)) {
      alerts = read(Topics.ALERTS);

      underlying(0, 60, 550, 0.0);
      underlying(60, 90, 550.5, 0.05);
      underlying(90, 120, 550.5, null);
      assertThat(alerts.awaitAny(has("/kind", "pricing_failed")).get("message").asText())
          .contains("variance must be");
      underlying(120, 180, 550.6, null);
      alerts.awaitAny(has("/kind", "pricing_failed").and(has("/state", "cleared")));
    }

    // The third check with a new spot sees a bad print, so the median is from before the restart.
    teardown.add(RunningService.start(kafka, CONFIG, tables));
    underlying(180, 240, 5505, null);
    underlying(240, 300, 550.5, null);
    JsonNode promoted = read(Topics.MODELS).awaitAny(has("/source", "drift"));
    assertThat(promoted.get("reason").asText()).contains("SPY231023P00550000 delta");
    Book book = ModelFile.parse(promoted.get("definition").toString(), "promoted").book();
    Pricing pricing = book.pricing();
    assertThat(pricing.spot()).isEqualTo(550.5);
    assertThat(pricing.variance()).isEqualTo(0.05);
    assertThat(pricing.asOfNanos()).isEqualTo(Fixtures.nanos(110));
    for (var option : book.options()) {
      OptionValue value = Pricer.value(pricing, pricing.contracts().get(option.symbol()));
      assertThat(option.delta()).isEqualTo(value.roundedDelta());
      assertThat(option.vega()).isEqualTo(value.roundedVega());
    }
    send(
        Fixtures.position(300, "MM1", Fixtures.CALL, 1),
        Fixtures.quote(300, Fixtures.CALL, "1.00", "1.10"));
    read(Topics.ADVICE).awaitAny(has("/model", promoted.get("model").asText()));

    underlying(1000, 1100, 550.5, null);
    send(Fixtures.quote(1100, Fixtures.CALL, "1.00", "1.10"));
    assertThat(read(Topics.MODELS).awaitAny(has("/source", "listing")).at("/definition/options"))
        .singleElement()
        .matches(has("/symbol", Fixtures.CALL));
  }
}

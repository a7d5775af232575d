package rebateadvisor.app.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.cli.demo.Demo;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.precompute.tables.TableWriter;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.exchange.HourForecast;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.simulation.MarketSimulator;

/** A payable SPXW schedule through a real broker: advice, accruals and a promotion. */
class PayableServiceIT extends BrokerTest {
  private static final String SYMBOL = "SPXW231024C04225000";

  @Test
  void itAdvisesPaysAndStaysPayableAfterDrift() throws Exception {
    Model model = Demo.model();
    Design design = RebateDesigner.design(model, 1);
    TableWriter.write(design, directory.resolve("spxw"));
    RunningService running =
        teardown.add(
            RunningService.start(
                kafka,
                "stale_after_seconds: 600\ndrift: {approval_above_multiple: 1000}",
                directory.resolve("spxw")));
    TopicReader advice = read(Topics.ADVICE);
    RebateRow bid = design.row(new Cell(0, Side.BID, 3), design.grid().place(new double[2]).node());

    send(
        Fixtures.position(0, "MM1", SYMBOL, 0),
        Fixtures.quote(0, SYMBOL, "12.30", "12.33"),
        Fixtures.makerQuote(0, "MM1", SYMBOL, "12.31", "12.33"),
        Fixtures.position(0, "MM2", SYMBOL, 20),
        Fixtures.makerQuote(0, "MM2", SYMBOL, "12.31", "12.32"));
    JsonNode advised = advice.awaitNewest("MM1|" + SYMBOL, has("/status", "ok"));
    send(
        Fixtures.quote(60, SYMBOL, "12.30", "12.33"),
        Fixtures.makerQuote(60, "MM1", SYMBOL, "0", "0"),
        Fixtures.quote(130, SYMBOL, "12.30", "12.33"));

    assertThat(design.whyNotPayable()).isEmpty();
    assertThat(advised.at("/bid/regime").asText()).isEqualTo("improve");
    assertThat(advised.at("/bid/improve_rebate").asDouble())
        .isEqualTo(bid.improveRebate())
        .isPositive();
    assertThat(advice.awaitNewest("MM2|" + SYMBOL, has("/status", "ok")).get("flags").toString())
        .contains("outside_band");
    TopicReader accruals = read(Topics.ACCRUALS);
    await()
        .atMost(TopicReader.PATIENCE)
        .untilAsserted(
            () ->
                assertThat(rebate(accruals, has("/maker", "MM1").and(has("/side", "bid"))))
                    .isEqualByComparingTo(
                        BigDecimal.valueOf(bid.improveRebate())
                            .multiply(BigDecimal.valueOf(60 * 100))));

    MarketSimulator market =
        new MarketSimulator(
            model.withFillRates(
                model.fillRates().stream()
                    .map(
                        rate ->
                            new FillRate(8 * rate.touchPerSecond(), 8 * rate.improvePerSecond()))
                    .toList(),
                List.of()),
            7,
            Fixtures.nanos(131));
    AtomicInteger seconds = new AtomicInteger(131);
    await()
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(20))
        .atMost(TopicReader.PATIENCE.multipliedBy(2))
        .until(
            () -> {
              market.runUntil(Fixtures.nanos(Math.min(3000, seconds.addAndGet(15))), sender::send);
              return !running
                  .service()
                  .catalog()
                  .current(model.book().name())
                  .version()
                  .equals(ModelVersion.of(model));
            });
    JsonNode promoted = read(Topics.MODELS).awaitAny(has("/source", "drift"));
    Design next = Fixtures.design(promoted.get("definition").toString());

    advice.awaitAny(has("/model", promoted.get("model").asText()));
    assertThat(next.whyNotPayable()).isEmpty();
    assertThat(HourForecast.of(next).rebates())
        .isGreaterThan(3 * HourForecast.of(design).rebates());
    assertThat(accruals.values()).allMatch(accrual -> accrual.get("rebate").asDouble() >= 0);
    assertThat(rebate(accruals, has("/maker", "MM2"))).as("outside the band").isZero();
  }

  private static BigDecimal rebate(TopicReader accruals, Predicate<JsonNode> of) {
    return accruals.values().stream()
        .filter(of)
        .map(accrual -> accrual.get("rebate").decimalValue())
        .reduce(BigDecimal.ZERO, BigDecimal::add);
  }
}

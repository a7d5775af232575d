package rebateadvisor.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;
import static rebateadvisor.app.Fixtures.position;
import static rebateadvisor.app.Fixtures.quote;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.cli.Cli;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Numerics;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.simulation.MarketSimulator;

class ChainServiceIT extends BrokerTest {
  private static final int OPTIONS = 12;

  /** A made-up chain of calls and puts that names no method. */
  private static String chain(double busyness) {
    StringBuilder yaml =
        new StringBuilder(
            """
            book: CHAIN
            tick: 0.05
            spread_levels: 3
            maker:
              horizon_seconds: 4
              delta: {limit: 3, running_penalty: 0.05, terminal_penalty: 0.1}
              max_take: 2
              take_rate: 1
            fees: {per_contract: 0.004, per_order: 0.0005}
            rebate: {target_rate: [0, 0.01, 0.02]}
            options:
            """);
    String rates =
        "{touch: [0.01, 0.01, 0.01], improve: [%1$s, %1$s, %1$s]}".formatted(0.05 * busyness);
    for (int option = 0; option < OPTIONS; option++) {
      yaml.append(
          "  - {symbol: O%s, delta: %s0.%s, spread_shares: [0.3, 0.4, 0.3], fill_rates: {bid: %4$s, ask: %4$s}}\n"
              .formatted(option, option % 2 == 0 ? "" : "-", 1 + option / 2, rates));
    }
    return yaml.toString();
  }

  private static MarketSimulator market(double busyness, double fromSeconds) {
    return new MarketSimulator(
        ModelFile.parse(chain(busyness), "test"), 7, Fixtures.nanos(fromSeconds));
  }

  private Path calibrated() throws IOException {
    List<String> lines = new ArrayList<>();
    market(1, -600)
        .runUntil(Fixtures.nanos(0), event -> lines.add(new String(EventJson.write(event), UTF_8)));
    Path model = directory.resolve("model.yaml");
    Cli run =
        Cli.run(
            "calibrate",
            Files.writeString(directory.resolve("book.yaml"), chain(1)),
            Files.write(directory.resolve("market.jsonl"), lines),
            "--out",
            model);
    assertThat(run.err())
        .contains("note: 12 options make 3^12 joint spread states", "an approximation");
    return model;
  }

  @Test
  void aChainIsCalibratedAdvisedPaidAndReSolved() throws Exception {
    Path model = calibrated();
    Path tables = directory.resolve("tables");
    assertThat(Cli.run("solve", model, "--out", tables).out()).contains("allowance of 0.5");
    Design design = Fixtures.design(Files.readString(model));
    double[] lots = new double[OPTIONS];
    lots[10] = -3;
    RebateRow row = design.row(new Cell(3, Side.BID, 3), design.grid().place(lots).node());
    RunningService running =
        teardown.add(
            RunningService.start(
                kafka, "stale_after_seconds: 600\ndrift: {min_evidence_seconds: 120}", tables));

    send(
        position(0, "MM1", "O10", -3),
        quote(0, "O3", "1.00", "1.15"),
        Fixtures.makerQuote(0, "MM1", "O3", "1.00", "0"),
        quote(20, "O3", "1.00", "1.15"),
        Fixtures.makerQuote(20, "MM1", "O3", "0", "0"));
    JsonNode advice = read(Topics.ADVICE).awaitNewest("MM1|O3", has("/status", "ok"));
    assertThat(advice.at("/bid/touch_rebate").asDouble())
        .isEqualTo(row.touchRebate())
        .isNotEqualTo(row.improveRebate());
    assertThat(advice.get("flags").toString()).isEqualTo("[\"approximate\"]");
    await()
        .atMost(TopicReader.PATIENCE)
        .untilAsserted(
            () ->
                assertThat(running.get("/api/curve?book=CHAIN").body())
                    .contains("\"approximate\":true"));

    market(4, 61).runUntil(Fixtures.nanos(400), sender::send);
    sender.flush();
    JsonNode accrual =
        read(Topics.ACCRUALS).awaitAny(has("/symbol", "O3").and(has("/side", "bid")));
    assertThat(accrual.get("touch_seconds").asDouble()).isEqualTo(20);
    assertThat(accrual.get("rebate").asDouble()).isCloseTo(20 * row.touchRebate(), within(1e-6));
    JsonNode promoted = read(Topics.MODELS).awaitAny(has("/source", "drift"));
    assertThat(promoted.get("reason").asText()).contains("fill rate");
    assertThat(ModelFile.parse(promoted.get("definition").toString(), "promoted").book().numerics())
        .isEqualTo(Numerics.DEFAULT.averaged(Numerics.USUAL_ALLOWANCE));
  }
}

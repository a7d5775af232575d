package rebateadvisor.app.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatObject;

import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Side;

/** Vega, risk profiles and hedge instruments, from the model file to advice on a real broker. */
class RiskServiceIT extends BrokerTest {
  private static final String VEGA_MODEL =
      Fixtures.MODEL
          .replace("delta: 0.5\n", "delta: 0.5\n    vega: 3\n")
          .replace("delta: -0.25\n", "delta: -0.25\n    vega: 2\n")
          .replace(
              "  max_take",
              "  vega: {limit: 14, running_penalty: 0.01, terminal_penalty: 0.02}\n  max_take");

  @Test
  void adviceFollowsVegaAndEachMakersOwnProfile() throws Exception {
    String yaml = VEGA_MODEL + Fixtures.ROSTER.replace("running_penalty", "terminal_penalty");
    Design design = Fixtures.design(yaml);
    teardown.add(RunningService.start(kafka, "", Fixtures.tables(yaml, directory.resolve("spy"))));
    TopicReader advice = read(Topics.ADVICE);

    // A call and two puts have no delta, so only her vega tells her from a flat maker.
    send(
        Fixtures.quote(0, Fixtures.CALL, "1.00", "1.15"),
        Fixtures.quote(0, Fixtures.PUT, "1.00", "1.10"),
        Fixtures.position(1, "FLAT", Fixtures.CALL, 0),
        Fixtures.position(1, "LONG", Fixtures.CALL, 1),
        Fixtures.position(1, "LONG", Fixtures.PUT, 2),
        Fixtures.position(1, "FULL", Fixtures.CALL, 2),
        Fixtures.position(1, "FULL", Fixtures.PUT, 4),
        Fixtures.position(1, "SHY", "SPY", -50),
        Fixtures.position(1, "SHY", Fixtures.CALL, 2));

    double flat = bidLub(advice, "FLAT", 0, 0);
    assertThat(flat).isEqualTo(bidLub(design, 0, 0, 0));
    assertThat(bidLub(advice, "LONG", 0, 7)).isEqualTo(bidLub(design, 1, 2, 0)).isLessThan(flat);
    assertThat(bidLub(advice, "SHY", 0.5, 6))
        .isEqualTo(bidLub(design.profiles().get("cautious"), 2, 0, -0.5))
        .isNotEqualTo(bidLub(design, 2, 0, -0.5));
    assertThatObject(advice.awaitNewest("FULL|" + Fixtures.CALL, has("/portfolio_vega", 14)))
        .matches(has("/bid/regime", "stand_aside").and(has("/ask/regime", "improve")));
  }

  private static double bidLub(TopicReader advice, String maker, double delta, double vega) {
    return advice
        .awaitNewest(
            maker + "|" + Fixtures.CALL,
            has("/status", "ok")
                .and(
                    json ->
                        json.path("portfolio_delta").asDouble() == delta
                            && json.path("portfolio_vega").asDouble() == vega))
        .at("/bid/lub")
        .asDouble();
  }

  private static double bidLub(Design design, double calls, double puts, double hedgeDelta) {
    return design
        .row(
            new Cell(0, Side.BID, 3),
            design.grid().place(new double[] {calls, puts}, hedgeDelta).node())
        .lub();
  }
}

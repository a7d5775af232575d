package rebateadvisor.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Side;

@Tag("slow")
@EnabledOnOs(OS.LINUX)
class SwapsIT extends BrokerTest {
  private static final int BOOKS = 100;
  private static final int ROUNDS = 10;

  private final Map<String, RebateRow> rowByVersion = new HashMap<>();
  private int quotesSent;

  @Test
  void aThousandSwapsUnderQuotesMixNothingReleaseEverythingAndEndCleanlyOnSigterm()
      throws Exception {
    ServeProcess serve =
        teardown.add(
            ServeProcess.start(
                kafka, SeededDay.CONFIG + "partitions: 2", directory.resolve("serve")));
    serve.get("/health");
    swapAll(serve, 0);
    IntStream.range(0, BOOKS)
        .forEach(book -> sender.send(Fixtures.position(0, "MM1", SmallBooks.symbol(book), 0)));
    long mappingsAtFirst = mappings(serve);
    assertThat(mappingsAtFirst).isGreaterThanOrEqualTo(BOOKS);

    for (int round = 1; round <= ROUNDS; round++) {
      swapAll(serve, round);
    }

    // The ledger lets go of a model once event time has passed its end. It maps a second copy
    // of the live one if it needs that before the catalog has it.
    SeededDay.eventually(
        () -> {
          quoteAll();
          assertThat(mappings(serve)).isLessThanOrEqualTo(2 * mappingsAtFirst);
          try (Stream<Path> files = Files.walk(serve.state().resolve("tables"), 2)) {
            assertThat(files.count()).isEqualTo(1 + 2 * BOOKS);
          }
        });
    quoteAll();
    assertThat(serve.terminate()).isZero();
    assertThat(serve.logged()).doesNotContain("Restarting a thread", "did not close cleanly");

    List<JsonNode> told =
        read(Topics.ADVICE).values().stream().filter(has("/status", "ok")).toList();
    assertThat(told)
        .hasSizeGreaterThan(BOOKS * ROUNDS)
        .allSatisfy(
            advice -> {
              RebateRow row = rowByVersion.get(advice.get("model").asText());
              assertThat(advice.at("/bid/lub").asDouble()).isEqualTo(row.lub());
              assertThat(advice.at("/bid/improve_rebate").asDouble())
                  .isEqualTo(row.improveRebate());
            });
    assertThat(rowByVersion.values().stream().map(RebateRow::lub).distinct()).hasSize(ROUNDS + 1);
  }

  private void swapAll(ServeProcess serve, int round) {
    int timeSteps = 50;
    Design design = RebateDesigner.design(SmallBooks.model(0, timeSteps, round), 1);
    RebateRow row =
        design.row(new Cell(0, Side.BID, 2), design.grid().place(new double[] {0}).node());
    for (int book = 0; book < BOOKS; book++) {
      Model model = SmallBooks.model(book, timeSteps, round);
      rowByVersion.put(ModelVersion.of(model), row);
      publish(model);
    }
    SeededDay.eventually(
        () -> {
          quoteAll();
          assertThat(serve.logged().lines().filter(line -> line.contains("serving model")).count())
              .isEqualTo(BOOKS * (round + 1L));
        });
  }

  private void quoteAll() {
    boolean even = ++quotesSent % 2 == 0;
    IntStream.range(0, BOOKS)
        .forEach(
            book ->
                sender.send(
                    Fixtures.quote(
                        quotesSent,
                        SmallBooks.symbol(book),
                        even ? "1.00" : "1.05",
                        even ? "1.10" : "1.15")));
    sender.flush();
  }

  private static long mappings(ServeProcess serve) throws IOException {
    return Files.readAllLines(Path.of("/proc", Long.toString(serve.process().pid()), "maps"))
        .stream()
        .filter(line -> line.contains(serve.state().resolve("scratch").toString()))
        .count();
  }
}

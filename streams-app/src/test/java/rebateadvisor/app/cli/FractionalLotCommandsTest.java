package rebateadvisor.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.state.Json;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Side;

class FractionalLotCommandsTest {
  @TempDir Path directory;

  @Test
  void theModelFileKeepsTheFraction() {
    Model tenth = ModelFile.parse(Fixtures.MODEL + "lot_size: 0.10\n", "tenth");
    assertThat(tenth.book().contractsPerLot()).hasToString("0.1");
    assertThat(ModelVersion.of(tenth))
        .isNotEqualTo(
            ModelVersion.of(ModelFile.parse(Fixtures.MODEL + "lot_size: 0.2\n", "fifth")));
  }

  @Test
  void aTenthOfTheLotIsPaidExactlyATenth() throws IOException {
    JsonNode whole = account("1");
    JsonNode tenth = account("0.1");

    assertThat(whole.get("rebate").decimalValue()).isPositive();
    assertThat(tenth.get("rebate").decimalValue().movePointRight(1))
        .isEqualByComparingTo(whole.get("rebate").decimalValue());
    assertThat(tenth.get("filled_contracts").decimalValue()).isEqualByComparingTo("0.1");
  }

  /** She holds and quotes in lots, and a fill of three lots is corrected to one. */
  private JsonNode account(String lot) throws IOException {
    Path tables =
        Fixtures.tables(Fixtures.PAYABLE_MODEL + "lot_size: " + lot + "\n", directory.resolve(lot));
    double one = Double.parseDouble(lot);
    double three = new BigDecimal(lot).multiply(BigDecimal.valueOf(3)).doubleValue();
    long bidNanos = Fixtures.price("1.05");
    List<Event> events =
        new ArrayList<>(
            List.of(
                new Event.Position(Fixtures.nanos(0), "MM1", Fixtures.CALL, -one, true),
                new Event.MakerQuote(
                    Fixtures.nanos(0),
                    "MM1",
                    Fixtures.CALL,
                    bidNanos,
                    one,
                    Fixtures.price("1.10"),
                    one),
                new Event.Fill(
                    Fixtures.nanos(21), "MM1", Fixtures.CALL, Side.BID, bidNanos, three, "F1"),
                new Event.Bust(Fixtures.nanos(25), "MM1", Fixtures.CALL, "F1", one)));
    for (int second = 0; second <= 130; second += 10) {
      events.add(Fixtures.quote(second, Fixtures.CALL, "1.00", "1.15"));
    }
    events.sort(Comparator.comparingLong(Event::tsNanos));
    Path file =
        Files.write(
            directory.resolve(lot + ".jsonl"), events.stream().map(EventJson::text).toList());
    Cli result = Cli.run("ledger", file, "--format=json", "--tables=" + tables);
    assertThat(result.exitCode()).as(result.err()).isZero();
    return Json.read(result.out().getBytes(StandardCharsets.UTF_8), JsonNode.class)
        .at("/accounts/0");
  }
}

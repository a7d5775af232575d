package rebateadvisor.app.advice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static rebateadvisor.app.Fixtures.CALL;
import static rebateadvisor.app.Fixtures.PUT;
import static rebateadvisor.app.Fixtures.position;
import static rebateadvisor.app.Fixtures.quote;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.cli.Cli;
import rebateadvisor.app.input.BookState;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Side;

class ProfilesTest {
  @TempDir Path directory;

  @Test
  void eachMakerIsAdvisedFromHerProfilesTablesWithHerHedgesCounted() {
    ServedBook served = Fixtures.served(Fixtures.MODEL + Fixtures.ROSTER, directory);
    BookState state = new BookState();
    List.of(
            quote(0, CALL, "1.00", "1.15"),
            quote(0, PUT, "1.00", "1.15"),
            position(0, "MM1", CALL, 3),
            position(0, "SHY", CALL, 3),
            position(0, "HEDGED", CALL, 3),
            position(0, "HEDGED", "SPY", -100))
        .forEach(state::apply);
    Map<String, Advice> advice = new HashMap<>();
    new Adviser(served, state).adviseAll(false, told -> advice.put(told.key(), told));
    served.tables().close();

    Design usual = Fixtures.design(Fixtures.MODEL);
    Design cautious = Fixtures.design(Fixtures.CAUTIOUS_MODEL);
    Cell cell = new Cell(0, Side.BID, 3);
    assertThat(advice.get("MM1|" + CALL).quoting().bid().rates().lub())
        .isEqualTo(usual.row(cell, 18).lub());
    assertThat(advice.get("SHY|" + CALL).quoting().bid().rates().lub())
        .isEqualTo(cautious.row(cell, 14).lub())
        .isLessThan(usual.row(cell, 18).lub());
    assertThat(advice.get("SHY|" + CALL).profile()).isEqualTo("cautious");
    assertThat(advice.get("SHY|" + CALL).model()).isEqualTo(served.version());
    assertThat(advice.get("HEDGED|" + CALL).portfolioDelta()).isEqualByComparingTo("0.5");
    assertThat(advice.get("HEDGED|" + CALL).quoting().bid().rates().lub())
        .isEqualTo(usual.row(cell, 14).lub());
  }

  @Test
  void aProfileExportsAsItsOwnModelWouldAndLeavesNoFilesOnceDropped() throws IOException {
    Path tables = Fixtures.tables(Fixtures.MODEL + Fixtures.ROSTER, directory.resolve("both"));
    Path alone = Fixtures.tables(Fixtures.CAUTIOUS_MODEL, directory.resolve("alone"));
    assertThat(Cli.run("export", tables, "rebates", "--profile", "cautious").out())
        .isNotEmpty()
        .isEqualTo(Cli.run("export", alone, "rebates").out());
    assertThat(Cli.run("export", tables, "rebates", "--profile", "bold").err())
        .contains("bold", "cautious");
    Fixtures.tables(Fixtures.MODEL, tables);
    try (Stream<Path> files = Files.list(tables)) {
      assertThat(files).noneMatch(Files::isDirectory);
    }
  }

  @Test
  void refusesAMakerInTwoProfilesAndAHedgeThatIsAnOption() {
    assertThatThrownBy(
            () ->
                ModelFile.parse(
                    Fixtures.MODEL + "profiles: {a: {makers: [X]}, b: {makers: [X]}}", "m.yaml"))
        .hasMessageContaining("X in both a and b");
    assertThatThrownBy(
            () ->
                ModelFile.parse(
                    Fixtures.MODEL + "hedges: [{symbol: " + CALL + ", delta: 1}]", "m.yaml"))
        .hasMessageContaining("listed twice");
  }
}

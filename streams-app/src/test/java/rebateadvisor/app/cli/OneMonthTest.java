package rebateadvisor.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Holds the figures of docs/concepts/one-month.md that need no broker to what the commands print.
 */
class OneMonthTest {
  private static final Path EXAMPLE = Path.of("../examples/one-month");
  private static final Path OCTOBER = EXAMPLE.resolve("october.jsonl");

  @TempDir static Path tables;
  private static String page;

  @BeforeAll
  static void solve() throws IOException {
    page = Files.readString(Path.of("../docs/concepts/one-month.md"));
    output("solve", EXAMPLE.resolve("model.yaml"), "--out", tables);
  }

  @Test
  void theScheduleIsTheOneThatIsExported() {
    List<String> lines =
        output("export", tables, "schedule")
            .lines()
            .filter(line -> !line.matches(".*,(bid|ask),[12],.*"))
            .toList();

    assertThat(page).contains("```csv\n" + String.join("\n", lines) + "\n```");
  }

  @Test
  void theMinuteHasTheStretchesThatAreExplained() {
    assertThat(
            rows(
                "explain",
                OCTOBER,
                "--maker=MM1",
                "--from=2023-10-27T10:04",
                "--to=2023-10-27T10:05"))
        .hasSize(4)
        .allSatisfy(
            row ->
                assertThat(page)
                    .contains(
                        cells(row, "side", "seconds", "portfolio_delta", "rate", "rebate") + " |"));
  }

  @Test
  void octoberIsJudgedAsThePageSaysWithAndWithoutTheLateEvent() {
    assertThat(page)
        .contains(
            "| Before settling " + verdict(OCTOBER),
            "| After settling " + verdict(OCTOBER, EXAMPLE.resolve("late.jsonl")));
  }

  @Test
  void novemberEarnsWhatItsInvoiceSays() {
    NamedCsvRecord firm = rows("ledger", EXAMPLE.resolve("november.jsonl"), "--by=firm").get(0);

    assertThat(page)
        .contains("\n2023-11,ALPHA,rebate,XYZ,MM1,64.80," + firm.getField("payable") + "\n");
  }

  private static String verdict(Path... data) {
    NamedCsvRecord firm =
        rows(Stream.concat(Stream.of("ledger", "--by=firm"), Arrays.stream(data)).toArray()).get(0);
    return "%s | %s%% | %s | %s |"
        .formatted(
            cells(firm, "rebate", "two_sided_seconds", "two_sided_due_seconds"),
            new BigDecimal(firm.getField("presence"))
                .movePointRight(2)
                .setScale(2, RoundingMode.DOWN),
            Boolean.parseBoolean(firm.getField("presence_met")) ? "met" : "missed",
            firm.getField("payable"));
  }

  private static String cells(NamedCsvRecord row, String... columns) {
    return Arrays.stream(columns).map(row::getField).collect(Collectors.joining(" | ", "| ", ""));
  }

  private static List<NamedCsvRecord> rows(Object... words) {
    Stream<String> flags =
        Stream.of(
            "--tables=" + tables, "--config=" + EXAMPLE.resolve("config.yaml"), "--format=csv");
    return CsvReader.builder()
        .ofNamedCsvRecord(output(Stream.concat(Arrays.stream(words), flags).toArray()))
        .stream()
        .toList();
  }

  private static String output(Object... words) {
    Cli result = Cli.run(words);
    assertThat(result.exitCode()).as(result.err()).isZero();
    return result.out();
  }
}

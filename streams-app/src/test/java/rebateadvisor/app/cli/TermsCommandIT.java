package rebateadvisor.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class TermsCommandIT extends AccrualsOnBroker {
  @Test
  void settingsThatArePublishedForAMonthDecideItsPayWhateverTheConfigSays() throws IOException {
    write(accrual("B", "MM1", CALL, "2023-06-23T14:00", "rebate:130"));
    Path right =
        Files.writeString(directory.resolve("right.yaml"), "ledger: {pay: {cap_per_month: 100}}");
    Path other =
        Files.writeString(directory.resolve("other.yaml"), "ledger: {pay: {cap_per_month: 900}}");
    String bootstrap = "--bootstrap=" + cluster.bootstrap();

    Cli published =
        Cli.run(
            "terms",
            "publish",
            bootstrap,
            "--config=" + right,
            "--from=2023-06-01T00:00",
            "--to=2023-07-01T00:00",
            "--reason=Mistyped");
    Cli statement = run("statement", "--month=2023-06", "--format=json", "--config=" + other);

    assertThat(published.exitCode()).as(published.err()).isZero();
    assertThat(statement.out()).contains("\"payable\":100");
    assertThat(statement.err())
        .contains("differs from the logged terms in ledger.pay.cap_per_month");
    assertThat(Cli.run("terms", "list", bootstrap).out())
        .containsPattern("settings .*2023-06-01T00:00:00Z .*Mistyped");
  }
}

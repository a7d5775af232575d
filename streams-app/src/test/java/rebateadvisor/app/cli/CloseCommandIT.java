package rebateadvisor.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class CloseCommandIT extends AccrualsOnBroker {
  @Test
  void anAdjustmentIsPaidAsFarAsItsOwnMonthsVerdictAndCapAllow() throws IOException {
    Path config =
        Files.writeString(
            directory.resolve("pay.yaml"),
            "ledger: {obligation: {time: 0.9}, pay: {only_if_met: true, cap_per_month: 100}}");
    write(
        accrual(
            "B",
            "CAPPED",
            CALL,
            "2023-10-23T14:00",
            "rebate:130,firm_due_seconds:60,firm_two_sided_seconds:60"),
        accrual(
            "B",
            "MISSED",
            CALL,
            "2023-10-23T14:00",
            "rebate:50,firm_due_seconds:60,firm_two_sided_seconds:53"));
    assertThat(close("2023-10", config))
        .containsPattern("CAPPED +100.00")
        .containsPattern("MISSED +0.00");
    assertThat(directory.resolve("2023-10-MISSED.csv"))
        .content()
        .contains("obligation_missed,,,-50.00,-50,");

    write(
        accrual("B", "CAPPED", CALL, "2023-10-23T14:00", "rebate:-20"),
        accrual("B", "MISSED", CALL, "2023-10-23T14:00", "rebate:7"));
    assertThat(close("2023-11", config))
        .containsPattern("CAPPED +0.00")
        .containsPattern("MISSED +0.00");

    write(accrual("B", "CAPPED", CALL, "2023-10-23T14:00", "rebate:-25.005"));
    assertThat(close("2023-12", config)).containsPattern("CAPPED +-15.00");
  }

  private String close(String month, Path config) {
    Cli close = run("close", "--month=" + month, "--out=" + directory, "--config=" + config);
    assertThat(close.exitCode()).as(close.err()).isZero();
    return close.out();
  }
}

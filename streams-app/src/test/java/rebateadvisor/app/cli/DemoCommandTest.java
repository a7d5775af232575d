package rebateadvisor.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class DemoCommandTest {
  @Test
  void showsAdviceAndSaysThatItIsSimulated() {
    Cli demo = Cli.run("demo", "--seconds", "3", "--http-port", "0");
    assertThat(demo.exitCode()).as(demo.err()).isZero();
    assertThat(demo.out())
        .contains("simulated")
        .containsPattern("Dashboard: http://127.0.0.1:[1-9]\\d+/ ")
        .containsPattern("SIM-IGNORES +SPXW231024C04225000 +\\+1\\d\\.\\d\\d +\\d +(improve|touch)")
        .doesNotContain("locks_own_quote");
  }
}

package rebateadvisor.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class DemoCommandIT {
  private static final Pattern ALL_RAISED =
      Pattern.compile(
          "SIM-HOARDS .*% .*near_limit.*\\RSIM-IGNORES .*%"
              + " .*presence_at_risk.*\\RSIM-PRETENDS.*%.*flicker, .*position_mismatch");

  @Test
  void showsWhichSimulatedMakerFollowsTheAdvice() {
    StringWriter screens = new StringWriter();
    StringWriter err = new StringWriter();
    // The demo stops when its reader has gone, so a slow machine only takes longer.
    PrintWriter reader =
        new PrintWriter(screens) {
          @Override
          public boolean checkError() {
            return ALL_RAISED.matcher(screens.getBuffer()).find();
          }
        };
    int exitCode = Main.run(reader, new PrintWriter(err), "demo", "--seconds=180", "--http-port=0");

    assertThat(exitCode).as(err.toString()).isZero();
    String shown = screens.toString();
    assertThat(shown)
        .contains("simulated")
        .containsPattern("Dashboard: http://127.0.0.1:[1-9]\\d+/ ")
        .containsPattern(
            // Her regimes depend on the spread at which a screen happens to be drawn.
            "SIM-HOARDS +SPXW231024C04225000 +\\+1\\d\\.\\d\\d +\\d .* sell \\d .*outside_band")
        .containsPattern(ALL_RAISED)
        .doesNotContain("locks_own_quote")
        .doesNotContainPattern(" -\\d+\\.\\d{4} |%.* -\\d+\\.\\d\\d  ");
    assertThat(shown.lines().filter(line -> line.matches("SIM-FOLLOWS .*%.*")))
        .isNotEmpty()
        .allMatch(line -> line.endsWith(" none"));
    String last = shown.substring(shown.lastIndexOf("ON TARGET"));
    assertThat(percentOnTarget(last, "SIM-FOLLOWS")).isGreaterThan(99);
    Matcher money = Pattern.compile("SIM-PRETENDS.*% +0 +([\\d.]+) +([\\d.]+) ").matcher(last);
    assertThat(money.find()).as(last).isTrue();
    assertThat(Double.parseDouble(money.group(2)))
        .as("withheld")
        .isGreaterThan(Double.parseDouble(money.group(1)));
    assertThat(last)
        .containsPattern("SIM-RIVAL-A +[\\d.]+% +[1-9]")
        .containsPattern("SIM-RIVAL-B +[\\d.]+% +[1-9]");
  }

  private static double percentOnTarget(String screen, String maker) {
    Matcher row = Pattern.compile(maker + " +([\\d.]+)%").matcher(screen);
    assertThat(row.find()).as(screen).isTrue();
    return Double.parseDouble(row.group(1));
  }
}

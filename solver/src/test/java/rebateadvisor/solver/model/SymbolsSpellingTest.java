package rebateadvisor.solver.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class SymbolsSpellingTest {
  private static final Pattern OSI = Pattern.compile("(?:O:)?([A-Z0-9.]{1,6}) *(\\d{6}[CP]\\d{8})");
  private static final List<String> SPELLINGS =
      List.of(
          "SPXW  231027C04250000",
          "O:BRK.B231027P00350000",
          "O:F     231027C00012000",
          "GOOGL1231027C00140000",
          "O:231027C04250000",
          "O: ");

  @Test
  void misspeltSymbolsAreReadAsTheOsiPatternReadsThem() {
    Random random = new Random(1);
    String typos = " \tO:CPZa.09\u0663";
    int shortened = 0;
    for (int trial = 0; trial < 50_000; trial++) {
      StringBuilder text = new StringBuilder(SPELLINGS.get(trial % SPELLINGS.size()));
      for (int edits = random.nextInt(3); edits > 0; edits--) {
        int at = random.nextInt(text.length());
        text.delete(at, at + random.nextInt(2));
        if (random.nextBoolean()) {
          text.insert(at, typos.charAt(random.nextInt(typos.length())));
        }
      }
      String trimmed = text.toString().strip();
      Matcher osi = OSI.matcher(trimmed);
      String expected = osi.matches() ? osi.group(1) + osi.group(2) : trimmed;

      assertThat(Symbols.canonical(text.toString())).isEqualTo(expected);
      shortened += expected.equals(trimmed) ? 0 : 1;
    }
    assertThat(shortened).isBetween(5_000, 45_000);
  }
}

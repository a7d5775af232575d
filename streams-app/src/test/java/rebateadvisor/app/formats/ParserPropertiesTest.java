package rebateadvisor.app.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;

class ParserPropertiesTest {
  private static final int MUTANTS = 1_500;
  private static final Pattern WORD = Pattern.compile("[\\w.+-]+");
  private static final List<String> AWKWARD =
      List.of(
          "",
          "0",
          "-0.0",
          "-1",
          "1",
          "0.5",
          "1e308",
          "1e-320",
          "1e999",
          "1e-999",
          "1e99999",
          "2147483648",
          "9223372036854775807",
          "1e-10",
          "NaN",
          ".inf",
          "null",
          "true",
          "[]",
          "{}",
          "[[1]]",
          "*rates",
          "&a",
          "!!int",
          "<<",
          "\"",
          "\\ud800",
          "\\u0000",
          "\"\\U99999999\"",
          "|",
          ",",
          ";",
          "\n",
          "\t",
          "x".repeat(200));

  @ParameterizedTest
  @EnumSource(CheckedParser.class)
  void mutatedInputIsReadFaithfullyOrClearlyRefused(CheckedParser parser) {
    SplittableRandom random = new SplittableRandom(7);
    List<byte[]> samples = parser.samples();
    assertThat(samples).allMatch(parser::reads);
    Set<Boolean> outcomes = new HashSet<>();
    for (int mutant = 0; mutant < MUTANTS; mutant++) {
      String text = new String(samples.get(mutant % samples.size()), ISO_8859_1);
      for (int changes = 1 + random.nextInt(2); changes > 0 && !text.isEmpty(); changes--) {
        text = mutate(text, random);
      }
      try {
        outcomes.add(parser.reads(text.getBytes(ISO_8859_1)));
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError(e + " from mutant " + mutant + ":\n" + text, e);
      }
    }
    assertThat(outcomes).containsExactlyInAnyOrder(true, false);
  }

  @Test
  void anyQuoteSurvivesJson() {
    SplittableRandom random = new SplittableRandom(7);
    for (int round = 0; round < MUTANTS; round++) {
      Event quote =
          new Event.Quote(
              Fixtures.nanos(0) + random.nextLong(1L << 60),
              "S" + Character.toString(random.nextInt(0x21, 0xD800)) + "1",
              random.nextLong(1, 1L << 50),
              random.nextDouble(1e6),
              random.nextLong(1, 1L << 30),
              random.nextInt(1, 1_000),
              random.nextLong(1L << 40),
              0);

      assertThat(EventJson.parse(EventJson.write(quote))).isEqualTo(quote);
    }
  }

  /** The text has one character for each byte. */
  private static String mutate(String text, SplittableRandom random) {
    int from = random.nextInt(text.length());
    int to = Math.min(text.length(), from + 1 + random.nextInt(12));
    Matcher word = WORD.matcher(text);
    return switch (random.nextInt(8)) {
      case 0 -> text.substring(0, from);
      case 1 -> text.substring(0, from) + text.substring(to);
      case 2 -> text.substring(0, to) + text.substring(from);
      case 3 -> text.substring(0, from) + (char) random.nextInt(256) + text.substring(from + 1);
      default ->
          word.find(from)
              ? text.substring(0, word.start())
                  + AWKWARD.get(random.nextInt(AWKWARD.size()))
                  + text.substring(word.end())
              : text;
    };
  }
}

package rebateadvisor.precompute.modelfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Fees;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Numerics;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.RebateTerms;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.RiskLimit;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.SpreadJumps;

class ModelFileTest {
  @TempDir Path directory;

  @Test
  void readsRatesIntoTheirCellsAndStates() {
    Model model = SampleModels.model("pair");

    assertThat(model.fillRate(new Cell(1, Side.ASK, 2))).isEqualTo(new FillRate(0.13, 0.7));
    assertThat(model.fillRate(new Cell(0, Side.BID, 1))).isEqualTo(new FillRate(0.08, 0.5));
    assertThat(((SpreadJumps) model.spreads()).jumps())
        .hasSize(8)
        .contains(new SpreadJumps.Jump(0, 2, 4.9));
    assertThat(model.book().options().get(1))
        .isEqualTo(
            new Option("PUT", new BigDecimal("-0.25"), null, null, Regime.IMPROVE, Regime.TOUCH));
    assertThat(model.book().fees()).isEqualTo(new Fees(0.004, 0.0005));
  }

  @Test
  void readsEveryOptionalKey() {
    Book book = SampleModels.model("every-key").book();

    assertThat(book.options().get(0))
        .isEqualTo(
            new Option(
                "005930",
                new BigDecimal("0.5"),
                new BigDecimal(3),
                new BigDecimal("0.1"),
                Regime.TOUCH,
                Regime.TOUCH));
    assertThat(book.maker().vega()).isEqualTo(new RiskLimit(new BigDecimal(12), 0.02, 0.05));
    assertThat(book.maker().takesInstantly()).isTrue();
    assertThat(book.ladder().stepOf(3_100_000_000L)).isEqualTo(61);
    assertThat(book.rebate())
        .isEqualTo(new RebateTerms(List.of(0.0, 0.01, 0.02), 1e-5, RebateTerms.TwoTick.ONE_SIDE));
    assertThat(book.numerics())
        .isEqualTo(
            new Numerics(100, new BigDecimal("0.05"), BigDecimal.ONE, Numerics.Method.AVERAGED));
    assertThat(book.lotSize()).isEqualTo(10);
    assertThat(book.multiplier()).isEqualByComparingTo("100");
  }

  @ParameterizedTest
  @ValueSource(strings = {"pair", "every-key"})
  void roundTripsThroughAFileAndJson(String name) throws IOException {
    Model model = SampleModels.model(name);
    Path file = directory.resolve("model.yaml");
    ModelFile.write(model, file, "From a.csv\nbook: not a key\u0085tick: nor this");
    DefaultPrettyPrinter tabs =
        new DefaultPrettyPrinter().withObjectIndenter(new DefaultIndenter("\t", "\n"));

    assertThat(ModelFile.read(file)).isEqualTo(model);
    assertThat(directory.toFile().list()).containsExactly("model.yaml");
    assertThat(ModelFile.parse(ModelFile.toJson(model).toString(), "json")).isEqualTo(model);
    assertThat(
            ModelFile.parse(
                new ObjectMapper().writer(tabs).writeValueAsString(ModelFile.toJson(model)),
                "json"))
        .isEqualTo(model);
  }

  @Test
  void roundTripsAnyRateAndName() {
    Model pair = SampleModels.model("pair");
    List<String> pieces =
        List.of(
            "null", "#", ": ", "\"", "\\", "'", "*a", "- ", "[", "é", "📈", "\u2028", " ", "1e3");
    Random random = new Random(7);
    for (int i = 0; i < 200; i++) {
      String symbol = pieces.get(i % pieces.size()) + pieces.get(random.nextInt(pieces.size() - 3));
      Book book =
          pair.book()
              .withOptions(
                  List.of(
                      Option.of(symbol, Decimals.shortest(random.nextGaussian())),
                      pair.book().options().get(1)));
      List<FillRate> rates =
          random
              .doubles(book.cellCount())
              .mapToObj(u -> new FillRate(0, Math.scalb(u, random.nextInt(2000) - 1000)))
              .toList();
      Model model = new Model(book, rates, pair.spreads());

      assertThat(ModelFile.parse(ModelFile.toYaml(model), "yaml")).isEqualTo(model);
      assertThat(ModelFile.parse(ModelFile.toJson(model).toString(), "json")).isEqualTo(model);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsFilesAsWindowsSavesThem(String charset) throws IOException {
    String text = "\ufeff" + SampleModels.text("pair").replace("\n", "\r\n");
    Path file = Files.write(directory.resolve("model.yaml"), text.getBytes(charset));

    assertThat(ModelFile.read(file)).isEqualTo(SampleModels.model("pair"));
  }

  @Test
  void saysThatAFileIsEmpty() {
    assertThatThrownBy(() -> ModelFile.parse("", "f")).hasMessage("f:1: the file is empty");
  }

  @Test
  void anUncalibratedBookIsABookButNotAModel() throws IOException {
    String text = SampleModels.text("pair").replaceAll("(?m)^ +(fill_rates|bid|ask):.*\n", "");
    Path file = Files.writeString(directory.resolve("book.yaml"), text);

    assertThat(ModelFile.readBook(file)).isEqualTo(SampleModels.model("pair").book());
    assertThatThrownBy(() -> ModelFile.read(file))
        .hasMessageContaining(
            "book.yaml:6: options[0] has no fill_rates; run `rebate-advisor calibrate`");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          max_take: 2      | maxtake: 2        | 20: unknown key "maxtake" in maker; did you mean "max_take"?
          horizon_seconds  | horizon           | 18: unknown key "horizon" in maker; did you mean "horizon_seconds"?
          max_take: 2      | max_take: 2.5     | 20: maker.max_take must be a whole number
          max_take: 2      | max_take: -1      | 20: maker: max_take must be from 0 to 1000, but is -1
          max_take: 2      | max_take:         | 17: maker.max_take is missing
          take_rate: 2     | take_rate: .inf   | 21: maker.take_rate must be a number or instant, but is ".inf"
          take_rate: 2     | max_take: 2       | 21: the key "max_take" is already given on line 20
          delta: 0.5       | delta: 0,5        | 7: options[0].delta must be a number, such as 2, 0.05 or 1e-6, but is "0,5"
          delta: 0.5       | delta: 1e-9999999 | 7: options[0].delta must be a number
          spread_levels: 2 | spread_levels: 1  | 4: spread_levels must be from 2 to 100, but is 1
          [0.08, 0.09]     | [0.08]            | 9: options[0].fill_rates.bid.touch must be a list of 2 numbers
          [0.08, 0.09]     | [0.08, 0.3]       | 9: options[0].fill_rates.bid: the touch fill rate must not exceed
          ask: touch       | ask: aside        | 13: options[1].target.ask must be improve or touch, but is "aside"
          "1,2": 1,        | "1,3": 1,         | 27: spread_jumps.1,1.1,3 is not a spread state
          "1,2": 1,        | "1,1": -5.9,      | 27: spread_jumps.1,1.1,1 must be left out
          "1,2": 1,        | "1,2": -1,        | 27: spread_jumps.1,1.1,2 must be 0 or more, but is "-1"
          "1,2": 1,        | "2 1": 1,         | 26: spread_jumps: the jump from 1,1 to 2,1 must be given once
          target: {ask: touch} | spread_shares: [1, 0] | 13: options[1].spread_shares is used only with
          book: PAIR       | format: 2         | 2: format 2 is newer than this program, which reads format 1
          """)
  void namesTheLineKeyRuleAndValue(String piece, String replacement, String message) {
    assertThatThrownBy(() -> SampleModels.pairWith(piece, replacement))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageStartingWith("pair.yaml:" + message);
  }

  @Test
  void damagedTextIsReadOrRefusedButNeverCrashes() {
    Random random = new Random(11);
    String characters = "{}[]:,-#&*!|>'\"%@\\ \n\t0e.\0";
    int refused = 0;
    for (int i = 0; i < 2000; i++) {
      StringBuilder text = new StringBuilder(SampleModels.text(i % 2 == 0 ? "pair" : "every-key"));
      for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
        text.setCharAt(
            random.nextInt(text.length()), characters.charAt(random.nextInt(characters.length())));
      }
      try {
        ModelFile.parse(text.toString(), "damaged.yaml");
      } catch (InvalidInputException e) {
        assertThat(e).hasMessageStartingWith("damaged.yaml:");
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(1000);
  }
}

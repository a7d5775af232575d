package rebateadvisor.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Model;

class GreeksCommandTest {
  private static final Path EXAMPLE = Path.of("../examples/heston.yaml");
  private static final String REST =
      """
      book: B
      tick: 0.05
      spread_levels: 2
      maker:
        horizon_seconds: 5
        delta: {limit: 3, running_penalty: 0.05, terminal_penalty: 0.05}
        max_take: 2
        take_rate: 1
      fees: {per_contract: 0.001, per_order: 0}
      rebate: {target_rate: [0, 0.001]}
      """;

  /** At a volatility of 20%, the call is worth 100 × (2N(0.1) − 1) and its delta is N(0.1). */
  private static final String QUOTED =
      """
      pricing: {model: black_scholes, spot: 100, as_of: 2025-01-15T21:00Z, expiry: 2026-01-15T21:00Z}
      options:
        - {symbol: "XYZ   260115C00100000", price: 7.965567455}
        - {symbol: P, type: put, strike: 100, volatility: 0.2, expiry: 2025-04-17T03:00Z}
        - {symbol: TYPED, delta: 0.25}
      """;

  private static final String LSV =
      """
      pricing:
        {model: lsv, spot: 100, as_of: 2025-01-15T21:00Z, expiry: 2025-02-15T21:00Z, rate: 0.03, dividend: 0.01,
         volatility: 0.2, mean_reversion: 2, long_variance: 0.05, vol_of_vol: 0.4, correlation: -0.6,
         leverage: {spots: [80, 120], slices: [{at: 2025-01-15T21:00Z, values: [1.2, 0.9]}]}}
      options: [{symbol: P, type: put, strike: 98}]
      """;

  @TempDir Path directory;

  private Path book(String keys) throws IOException {
    return Files.writeString(directory.resolve("book.yaml"), keys + REST);
  }

  @Test
  void printsEachOptionAtTheFilesMarketOrAnother() throws IOException {
    assertThat(Cli.run("greeks", book(QUOTED)).out())
        .containsPattern("C00100000 +7.965567 +0.539828 +99.238137 +0.200000 +priced")
        .containsPattern("P +3.987761 +-0.480061 ")
        .containsPattern("TYPED +- +0.250000 +- +- +typed");
    // The quote's volatility stays with the option: its price would be an arbitrage at this spot.
    assertThat(Cli.run("greeks", book(QUOTED), "--spot", 120, "--at", "2025-06-01T00:00Z").out())
        .containsPattern("C00100000 +2\\d\\.\\d+ +0\\.89.* 0.200000 +priced")
        .containsPattern("P +- .* expired");
    assertThat(Cli.run("greeks", EXAMPLE, "--variance", 0.09).out())
        .contains("priced")
        .isNotEqualTo(Cli.run("greeks", EXAMPLE).out());
    assertThat(Cli.run("greeks", EXAMPLE, "--at", "2030-01-01T00:00Z").err())
        .contains("all have expired");
    assertThat(Cli.run("greeks", EXAMPLE, "--spot", "NaN").err()).contains("spot must be");
    assertThat(Cli.run("greeks", "../examples/spxw.yaml").err()).contains("has no pricing block");
  }

  @Test
  void termsSurviveCalibrateAndAnEditedTermIsPricedAnew() throws IOException {
    for (String keys : List.of(QUOTED, LSV)) {
      Path book = book(keys);
      StringBuilder data =
          new StringBuilder("ts,symbol,type,bid,bid_size,ask,ask_size,price,size,aggressor\n");
      for (int second = 0; second < 20; second++) {
        for (var option : ModelFile.readBook(book).options()) {
          data.append(
              "%s,%s,quote,1.00,5,%s,5,,,\n"
                  .formatted(
                      1_736_974_800 + second, option.symbol(), second % 2 == 0 ? "1.05" : "1.10"));
          data.append(
              "%s.5,%s,trade,,,,,1.00,9,sell\n".formatted(1_736_974_800 + second, option.symbol()));
        }
      }
      Path out = directory.resolve("model.yaml");
      Cli run =
          Cli.run(
              "calibrate",
              book,
              Files.writeString(directory.resolve("data.csv"), data),
              "--out",
              out);
      assertThat(run.exitCode()).as(run.err()).isZero();
      Model model = ModelFile.read(out);
      assertThat(model.book()).isEqualTo(ModelFile.readBook(book));
      assertThat(ModelFile.parse(ModelFile.toJson(model).toString(), "json")).isEqualTo(model);

      Book edited =
          ModelFile.parse(Files.readString(out).replace("spot: 100", "spot: 101"), "edited").book();
      assertThat(edited.options())
          .isNotEqualTo(model.book().options())
          .isEqualTo(ModelFile.readBook(book(keys.replace("spot: 100", "spot: 101"))).options());
    }
  }

  @Test
  void theVersionIdIsTheSameOnEveryJdk() {
    assertThat(ModelVersion.of(ModelFile.read(EXAMPLE))).isEqualTo("d73cca60892c4a8d");
  }

  @Test
  void badTermsAreRefusedByLineAndRule() throws IOException {
    refuses(
        QUOTED.replace("7.965567455", "101"),
        "book.yaml:3",
        "price must be above 0 and below 100, or there is an arbitrage");
    refuses(QUOTED.replace("2025-04-17", "2025-01-10"), "book.yaml:4", "expiry must be after");
    refuses(QUOTED.replace("2025-04-17T03:00Z", "2025-04-17"), "book.yaml:4", "with its zone");
    refuses(QUOTED.replace("volatility: 0.2", "volatility: 20"), "book.yaml:4", "22% is 0.22");
    refuses(QUOTED.replace("volatility: 0.2,", ""), "book.yaml:1", "P has none of its own");
    refuses(QUOTED.replace("price:", "delta: 0.5, price:"), "book.yaml:3", "has both");
    refuses(
        QUOTED.replace("price:", "type: put, price:"), "book.yaml:3", "call, as the symbol says");
    refuses(
        QUOTED.replace("2026-01-15T", "2026-02-15T"),
        "book.yaml:1",
        "within a day of the date in the symbol");
    refuses(QUOTED.replaceFirst("pricing.*", ""), "book.yaml:3", "needs a pricing block");
    refuses(LSV.replace("[1.2, 0.9]", "[1.2]"), "book.yaml:4", "one entry for each of the 2 spots");
    refuses(LSV.replace("[80, 120]", "[120, 80]"), "book.yaml:4", "spots must rise");
    refuses(LSV.replace("-0.6", "-1"), "book.yaml:3", "correlation must be above -1");
    refuses(LSV.replace("lsv", "heston"), "book.yaml:4", "unknown key \"leverage\"");
    refuses(LSV.replace("strike: 98", "strike: 98, price: 2"), "pricing", "be left out under lsv");
  }

  private void refuses(String keys, String... words) throws IOException {
    Cli run = Cli.run("greeks", book(keys));
    assertThat(run.err()).contains(words);
    assertThat(run.exitCode()).isEqualTo(2);
  }
}

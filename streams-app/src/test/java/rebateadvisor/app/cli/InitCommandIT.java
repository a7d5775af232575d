package rebateadvisor.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.model.Contract;
import rebateadvisor.solver.model.Prices;
import rebateadvisor.solver.model.Pricing;
import rebateadvisor.solver.model.TickLadder;
import rebateadvisor.solver.pricing.OptionValue;
import rebateadvisor.solver.pricing.Pricer;

/**
 * A simulated chain at a volatility of 40% round a forward of 100, a month from expiry, whose true
 * deltas are known.
 */
class InitCommandIT {
  private static final long EXPIRY_NANOS = Fixtures.nanos(32 * 86_400.0);

  @TempDir Path directory;
  private final Map<String, Double> deltas = new TreeMap<>();

  private enum Layout {
    PLAIN(
        "ts,symbol,type,bid,bid_size,ask,ask_size,price,size,aggressor",
        null,
        "%1$d,%2$s,quote,%3$s,5,%4$s,5,,,",
        "%1$d,%2$s,trade,,,,,%4$s,2,buy"),
    POLYGON(
        "ticker,ask_exchange,ask_price,ask_size,bid_exchange,bid_price,bid_size,sequence_number,sip_timestamp",
        "ticker,conditions,correction,exchange,participant_timestamp,price,sip_timestamp,size",
        "O:%2$s,1,%4$s,5,1,%3$s,5,1,%1$d",
        "O:%2$s,209,0,1,%1$d,%4$s,%1$d,2"),
    TARDIS(
        "exchange,symbol,timestamp,local_timestamp,ask_amount,ask_price,bid_price,bid_amount",
        "exchange,symbol,timestamp,local_timestamp,id,side,price,amount",
        "deribit,%2$s,%1$d,%1$d,5,%4$s,%3$s,5",
        "deribit,%2$s,%1$d,%1$d,%1$d,buy,%4$s,2");

    final String quotesHeader;
    final String tradesHeader;
    final String quote;
    final String trade;

    Layout(String quotesHeader, String tradesHeader, String quote, String trade) {
      this.quotesHeader = quotesHeader;
      this.tradesHeader = tradesHeader;
      this.quote = quote;
      this.trade = trade;
    }
  }

  /** Deribit's prices are in the coin, so a hundredth of the others'. */
  private List<Path> chain(Layout layout, BiFunction<Contract.Type, Integer, String> symbolOf)
      throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    TickLadder ladder =
        new TickLadder(
            List.of(
                new TickLadder.Band(3_000_000_000L, 10_000_000),
                new TickLadder.Band(TickLadder.UNBOUNDED, 50_000_000)));
    List<String> quotes = new ArrayList<>(List.of(layout.quotesHeader));
    List<String> trades =
        layout.tradesHeader == null ? quotes : new ArrayList<>(List.of(layout.tradesHeader));
    for (int step = 0; step < 6_000; step++) {
      Contract contract =
          new Contract(
              Contract.Type.values()[step % 2], 90 + 5 * (step / 2 % 5), EXPIRY_NANOS, 0.4, null);
      String symbol = symbolOf.apply(contract.type(), (int) contract.strike());
      long tsNanos = Fixtures.nanos(step * 0.1);
      OptionValue value =
          Pricer.value(
              new Pricing(
                  Pricing.Kind.BLACK,
                  100 + 0.2 * Math.sin(step / 300.0),
                  tsNanos,
                  0,
                  0,
                  null,
                  null,
                  null,
                  Map.of(symbol, contract)),
              contract);
      deltas.put(symbol, value.delta());
      long tick = value.price() < 3 ? 10_000_000 : 50_000_000;
      long middle = ladder.stepOf(Math.round(value.price() * 1e9 / (double) tick) * tick);
      int shift = layout == Layout.TARDIS ? 2 : 0;
      Object[] cells = {
        layout == Layout.TARDIS ? tsNanos / 1_000 : tsNanos,
        symbol,
        Prices.fromNanos(ladder.priceNanosAt(middle - random.nextInt(1, 3))).movePointLeft(shift),
        Prices.fromNanos(ladder.priceNanosAt(middle + random.nextInt(1, 3))).movePointLeft(shift)
      };
      quotes.add(layout.quote.formatted(cells));
      if (random.nextInt(10) == 0 && contract.strike() < 110) {
        cells[0] = (long) cells[0] + 1;
        trades.add(layout.trade.formatted(cells));
      }
    }
    Path file = Files.write(directory.resolve("quotes.csv"), quotes);
    return layout.tradesHeader == null
        ? List.of(file)
        : List.of(file, Files.write(directory.resolve("trades.csv"), trades));
  }

  private static String osi(Contract.Type type, int strike) {
    return "XYZ231124%s%05d000".formatted(type.name().charAt(0), strike);
  }

  private Cli init(List<Path> data, Object... flags) {
    return Cli.run(
        Stream.of(
                Stream.of("init", "--out", directory.resolve("out")),
                data.stream(),
                Stream.of(flags))
            .flatMap(words -> words)
            .toArray());
  }

  private void assertFound(Cli init, String book, String ticks) {
    assertThat(init.exitCode()).as(init.err()).isZero();
    assertThat(init.out())
        .containsPattern(book + " +8 +" + ticks + " +4")
        .contains(
            "2 left out",
            "under 10 trades",
            "rebate-advisor serve --tables " + directory.resolve("out/" + book + "-tables"));
    Path file = directory.resolve("out/" + book + ".yaml");
    assertThat(file).content().contains("ASSUMED");
    assertThat(ModelFile.read(file).book().options())
        .allSatisfy(
            option ->
                assertThat(option.delta().doubleValue())
                    .isCloseTo(deltas.get(option.symbol()), within(0.02)));
    try (Tables tables = Tables.open(directory.resolve("out/" + book + "-tables"))) {
      assertThat(tables.version()).isEqualTo(ModelVersion.of(ModelFile.read(file)));
    }
    assertThat(ServiceConfig.read(directory.resolve("out/service.yaml")).ledger().verifyQuotes())
        .isTrue();
  }

  @Test
  void aPlainFileGivesAModelThatSolvesAsPayable() throws IOException {
    List<Path> data = chain(Layout.PLAIN, InitCommandIT::osi);

    assertFound(init(data), "XYZ", "0.01, 0.05");

    assertThat(
            Cli.run(
                    "solve",
                    directory.resolve("out/XYZ.yaml"),
                    "--out",
                    directory.resolve("tables"))
                .out())
        .containsPattern("Verdict +payable");
    assertThat(init(data).err()).contains("new or empty");
  }

  @Test
  @Tag("slow")
  void polygonsFiles() throws IOException {
    assertFound(init(chain(Layout.POLYGON, InitCommandIT::osi)), "XYZ", "0.01, 0.05");
  }

  @Test
  @Tag("slow")
  void deribitsPricesAreInTheCoin() throws IOException {
    assertFound(
        init(
            chain(
                Layout.TARDIS,
                (type, strike) -> "BTC-24NOV23-%s-%s".formatted(strike, type.name().charAt(0)))),
        "BTC",
        "0.0001, 0.0005");
  }

  @Test
  @Tag("slow")
  void otherSymbolsNeedAListing() throws IOException {
    List<Path> data = chain(Layout.PLAIN, (type, strike) -> type + "_" + strike);
    assertThat(init(data).err()).contains("10 left out", "in no listing");
    List<String> rows =
        new ArrayList<>(List.of("\uFEFFsep=;\r", "Expiry;Symbol;Underlying;Right;Strike\r"));
    deltas
        .keySet()
        .forEach(
            symbol ->
                rows.add("2023-11-24;%s;ABC;%s\r".formatted(symbol, symbol.replace('_', ';'))));
    Path listing = directory.resolve("listing.csv");

    assertThat(
            init(
                    data,
                    "--listing",
                    Files.write(listing, List.of(rows.get(1), "2023-11-24;A;ABC;both;1")))
                .err())
        .contains("listing.csv, line 2", "right must be call or put");
    assertFound(init(data, "--listing", Files.write(listing, rows)), "ABC", "0.01, 0.05");
  }
}

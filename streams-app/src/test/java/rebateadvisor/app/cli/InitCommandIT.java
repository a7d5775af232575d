package rebateadvisor.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.market.LotShare;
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
        "deribit,%2$s,%1$d,%1$d,%1$d,buy,%4$s,2"),
    DATABENTO(
        "ts_recv,ts_event,rtype,publisher_id,instrument_id,action,side,price,size,flags,ts_in_delta,bid_px_00,ask_px_00,bid_sz_00,ask_sz_00,bid_pb_00,ask_pb_00,symbol",
        null,
        "%1$d,%1$d,177,30,7,A,N,%3$s,5,194,0,%3$s,%4$s,5,5,22,26,%2$s",
        "%1$d,%1$d,177,22,7,T,N,%4$s,2,194,0,%3$s,%4$s,5,5,22,26,%2$s"),
    THETADATA(
        "symbol,expiration,strike,right,timestamp,bid_size,bid_exchange,bid,bid_condition,ask_size,ask_exchange,ask,ask_condition",
        "symbol,expiration,strike,right,timestamp,sequence,ext_condition1,ext_condition2,ext_condition3,ext_condition4,condition,size,exchange,price",
        "%2$s,%1$s,5,5,%3$s,50,5,9,%4$s,50",
        "%2$s,%1$s,1,255,255,255,255,18,2,22,%4$s");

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

    Object time(long nanos) {
      return switch (this) {
        case TARDIS -> nanos / 1_000;
        case THETADATA ->
            LocalDateTime.ofInstant(Instant.EPOCH.plusNanos(nanos), ZoneId.of("America/New_York"))
                .format(DateTimeFormatter.ISO_LOCAL_DATE_TIME);
        default -> nanos;
      };
    }

    String symbol(String symbol, Contract contract) {
      return switch (this) {
        case DATABENTO -> symbol.substring(0, 3) + "   " + symbol.substring(3);
        case THETADATA ->
            symbol.substring(0, 3)
                + ",2023-11-24,"
                + contract.strike()
                + "00,"
                + contract.type().name();
        default -> symbol;
      };
    }

    /** Deribit's prices are in the coin, so a hundredth of the others'. */
    Object price(long nanos) {
      return this == DATABENTO
          ? nanos
          : Prices.fromNanos(nanos).movePointLeft(this == TARDIS ? 2 : 0);
    }
  }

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
      Object[] cells = {
        layout.time(tsNanos),
        layout.symbol(symbol, contract),
        layout.price(ladder.priceNanosAt(middle - random.nextInt(1, 3))),
        layout.price(ladder.priceNanosAt(middle + random.nextInt(1, 3)))
      };
      quotes.add(layout.quote.formatted(cells));
      if (random.nextInt(10) == 0 && contract.strike() < 110) {
        cells[0] = layout.time(tsNanos + 1_000_000);
        trades.add(layout.trade.formatted(cells));
      }
    }
    Path file = Files.write(directory.resolve(layout + "-quotes.csv"), quotes);
    return layout.tradesHeader == null
        ? List.of(file)
        : List.of(file, Files.write(directory.resolve(layout + "-trades.csv"), trades));
  }

  private static BiFunction<Contract.Type, Integer, String> osi(String root) {
    return (type, strike) -> "%s231124%s%05d000".formatted(root, type.name().charAt(0), strike);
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
            "under 10 trades",
            "rebate-advisor serve",
            " --tables " + directory.resolve("out/" + book + "-tables"));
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
    List<Path> data = chain(Layout.PLAIN, osi("XYZ"));

    Cli init =
        init(
            data,
            "--feed-includes-makers",
            "--max-gap-seconds=900",
            "--sort",
            "--columns=ts=ts,bid=bid",
            "--zone=UTC");

    assertFound(init, "XYZ", "0.01, 0.05");
    assertThat(init.out())
        .contains("2 left out", " --zone=UTC --columns=ts=ts,bid=bid --sort --bootstrap");
    ServiceConfig config = ServiceConfig.read(directory.resolve("out/service.yaml"));
    assertThat(config.ledger().share()).isEqualTo(LotShare.TIME);
    assertThat(config.ledger().pay().maxWidth())
        .as("twice four ticks of 0.05")
        .isEqualByComparingTo("0.4");
    List<Double> perTick =
        Pattern.compile("per (?:second|contract): .*, or (\\S+) a tick")
            .matcher(init.out())
            .results()
            .map(found -> Double.valueOf(found.group(1)))
            .toList();
    assertThat(perTick).hasSize(2);
    assertThat(init.out())
        .contains(
            "XYZ is paid per " + (perTick.get(0) <= perTick.get(1) ? "second" : "contract"),
            "maker.delta.limit: 5",
            "multiplier: 100",
            "running_penalty: 0.001",
            "numerics.method: averaged",
            "max_width: 0.4");
    assertThat(config.feedIncludesMakers()).isTrue();
    assertThat(config.maxGap()).hasSeconds(900);
    assertThat(config.ledger().zone()).hasToString("America/New_York");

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

  /** One underlying for each vendor, so that one service does for all. */
  @Test
  @Tag("slow")
  void thePrintedCommandsGiveAdviceFromEachVendorsFiles() throws Exception {
    List<Path> data = new ArrayList<>(chain(Layout.POLYGON, osi("POL")));
    data.addAll(chain(Layout.DATABENTO, osi("DAT")));
    data.addAll(chain(Layout.THETADATA, osi("THE")));
    data.addAll(
        chain(
            Layout.TARDIS,
            (type, strike) -> "BTC-24NOV23-%s-%s".formatted(strike, type.name().charAt(0))));

    Cli init = init(data);

    Stream.of("POL", "DAT", "THE").forEach(book -> assertFound(init, book, "0.01, 0.05"));
    assertFound(init, "BTC", "0.0001, 0.0005");
    assertThat(init.out()).contains("8 left out");
    Path log = directory.resolve("log");
    Process serve =
        new ProcessBuilder(
                Cli.processWords(List.of(), printed(init, "serve", "9092", "0 --http-port 0")))
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      await()
          .atMost(TopicReader.PATIENCE)
          .until(() -> Files.readString(log), text -> text.contains("Advising"));
      String bootstrap =
          Files.readString(log).replaceFirst("(?s).*Advising. Kafka: (\\S+).*", "$1");
      Cli replay = Cli.run(printed(init, "replay", "127.0.0.1:9092", bootstrap));
      assertThat(replay.exitCode()).as(replay.err()).isZero();
      try (TopicReader advice = new TopicReader(new Cluster(bootstrap, Map.of()), Topics.ADVICE)) {
        for (String symbol :
            List.of(
                "POL231124P00100000",
                "DAT231124P00100000",
                "THE231124P00100000",
                "BTC-24NOV23-100-P")) {
          assertThat(
                  advice
                      .awaitNewest(
                          "TRIAL|" + symbol, json -> json.path("status").asText().equals("ok"))
                      .has("bid"))
              .isTrue();
        }
      }
    } finally {
      serve.destroy();
      if (!serve.waitFor(60, TimeUnit.SECONDS)) {
        serve.destroyForcibly();
      }
    }
  }

  /** A command that init printed, with another last word. */
  private static Object[] printed(Cli init, String command, String last, String instead) {
    String line =
        init.out()
            .lines()
            .filter(each -> each.contains("rebate-advisor " + command))
            .findFirst()
            .orElseThrow();
    assertThat(line).endsWith(" " + last);
    return Stream.of(
            (line.substring(0, line.length() - last.length()) + instead).strip().split(" "))
        .skip(1)
        .toArray();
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
    assertFound(
        init(data, "--listing", Files.write(listing, rows), "--delta-limit=7", "--per=contract"),
        "ABC",
        "0.01, 0.05");
    assertThat(directory.resolve("out/ABC.yaml")).content().contains("limit: 7,", "per: contract");
  }
}

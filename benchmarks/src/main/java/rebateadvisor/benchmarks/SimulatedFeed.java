package rebateadvisor.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.calibration.Counts;
import rebateadvisor.solver.calibration.MarketCounter;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Side;

/**
 * A shape of market data file, written from a seed. Its rows are quotes and, one in ten, trades.
 *
 * @param options of the book, which is averaged if they are more than two
 * @param symbols in the file, the book's among them
 */
record SimulatedFeed(String name, int options, int symbols, int rowsPerSecond, Set<Trait> traits) {
  private static final long START_NANOS = Timestamps.parse("2026-01-05T14:30:00Z");
  private static final long NANOS_PER_CENT = 10_000_000;
  private static final int SPREAD_LEVELS = 6;
  private static final int BLOCK_ROWS = 100;

  /** A way to differ from a plain file in time order, with ISO times and unpadded symbols. */
  enum Trait {
    EPOCH_TIMES,
    PADDED_SYMBOLS,
    GZIPPED,
    /** Each block of rows is in random order. */
    SHUFFLED
  }

  /** A written file, and what a counter that was handed its events directly made of them. */
  record Sample(Path file, int rows, long rowsOfBook, Counts counts) {}

  Book book() throws IOException {
    Path file = Files.createTempFile("simulated", ".yaml");
    try {
      return ModelFile.readBook(Files.writeString(file, bookYaml()));
    } finally {
      Files.delete(file);
    }
  }

  private String bookYaml() {
    String list =
        IntStream.range(0, options)
            .mapToObj(option -> "{symbol: " + symbol(option) + ", delta: 0.5}")
            .collect(Collectors.joining(", "));
    return """
    book: SIMULATED
    tick: 0.01
    spread_levels: %s
    options: [%s]
    maker:
      horizon_seconds: 10
      delta: {limit: 5, running_penalty: 0.05, terminal_penalty: 0.05}
      max_take: 3
      take_rate: 1
    fees: {per_contract: 0.001, per_order: 0.00001}
    rebate: {target_rate: [0, 0.001, 0.002, 0.003, 0.004, 0.005]}
    numerics: {method: %s}
    """
        .formatted(SPREAD_LEVELS, list, options > 2 ? "averaged" : "joint");
  }

  Sample write(Book book, int rows, Path file) throws IOException {
    Random random = new Random(1);
    Random shuffler = new Random(2);
    List<String> names = IntStream.range(0, symbols).mapToObj(SimulatedFeed::symbol).toList();
    MarketCounter counter = new MarketCounter(book, MarketCounter.DEFAULT_MAX_GAP);
    List<String> block = new ArrayList<>();
    long tsNanos = START_NANOS;
    long rowsOfBook = 0;
    try (Writer out = open(file)) {
      out.write("ts,symbol,type,bid,bid_size,ask,ask_size,price,size,aggressor\n");
      for (int row = 1; row <= rows; row++) {
        tsNanos += 1 + random.nextInt(2_000_000_000 / rowsPerSecond);
        int symbol = random.nextInt(symbols);
        Event.OfOption event = event(tsNanos, names.get(symbol), 50 + symbol % 200 * 25, random);
        counter.accept(event);
        rowsOfBook += symbol < options ? 1 : 0;
        block.add(line(event));
        if (block.size() == BLOCK_ROWS || row == rows) {
          if (traits.contains(Trait.SHUFFLED)) {
            Collections.shuffle(block, shuffler);
          }
          out.write(String.join("", block));
          block.clear();
        }
      }
    }
    counter.finish();
    return new Sample(file, rows, rowsOfBook, counter.takeCounts());
  }

  private Writer open(Path file) throws IOException {
    OutputStream out = Files.newOutputStream(file);
    return new OutputStreamWriter(
        traits.contains(Trait.GZIPPED) ? new GZIPOutputStream(out, 1 << 16) : out, UTF_8);
  }

  private static String symbol(int index) {
    return String.format(
        Locale.ROOT, "SPXW260116%s%08d", index % 2 == 0 ? "C" : "P", 4_000_000 + index / 2 * 5000);
  }

  private static Event.OfOption event(long tsNanos, String symbol, int cents, Random random) {
    long bidNanos = (cents + random.nextInt(3)) * NANOS_PER_CENT;
    if (random.nextInt(10) == 0) {
      Side hit = random.nextBoolean() ? Side.BID : Side.ASK;
      return new Event.Trade(tsNanos, symbol, bidNanos, 1 + random.nextInt(100), hit);
    }
    long askNanos = bidNanos + (1 + random.nextInt(SPREAD_LEVELS)) * NANOS_PER_CENT;
    return new Event.Quote(
        tsNanos, symbol, bidNanos, 1 + random.nextInt(200), askNanos, 1 + random.nextInt(200));
  }

  private String line(Event.OfOption event) {
    String ts =
        traits.contains(Trait.EPOCH_TIMES)
            ? Long.toString(event.tsNanos())
            : Timestamps.format(event.tsNanos());
    String symbol =
        traits.contains(Trait.PADDED_SYMBOLS)
            ? event.symbol().replace("SPXW", "SPXW  ")
            : event.symbol();
    if (event instanceof Event.Quote quote) {
      String bid = priceAndSize(quote.bidNanos(), quote.bidSize());
      String ask = priceAndSize(quote.askNanos(), quote.askSize());
      return ts + "," + symbol + ",quote," + bid + "," + ask + ",,,\n";
    }
    Event.Trade trade = (Event.Trade) event;
    String print = priceAndSize(trade.priceNanos(), trade.size());
    String aggressor = trade.restingSide() == Side.ASK ? "buy" : "sell";
    return ts + "," + symbol + ",trade,,,,," + print + "," + aggressor + "\n";
  }

  private static String priceAndSize(long priceNanos, double size) {
    return BigDecimal.valueOf(priceNanos / NANOS_PER_CENT, 2) + "," + (long) size;
  }
}

package rebateadvisor.benchmarks.streaming;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.precompute.tables.Tables;

/** Runs the streaming studies, each on a fresh broker. */
@Command(
    name = "benchmarks/run streaming",
    description = "Times the live service against a pass-through topology on the same broker.",
    footer = "Example: benchmarks/run streaming advice --quotes 100000 --rounds 1",
    showDefaultValues = true)
public final class StreamingBenchmark implements Callable<Integer> {
  private static final int SCALE = 10;
  private static final int CHAIN_MAKERS = 10;

  private enum Study {
    LOOKUP,
    ADVICE,
    SERVICE,
    SCALE,
    CHAIN
  }

  @Parameters(
      paramLabel = "STUDY",
      description = "lookup, advice, service, scale or chain; all if none.")
  private List<Study> studies = List.of(Study.values());

  @Option(names = "--books", description = "Books served.")
  private int bookCount = 100;

  @Option(names = "--makers", description = "Makers in each book.")
  private int makers = 5;

  @Option(names = "--quotes", description = "Quotes in each backlog.")
  private int quotes = 300_000;

  @Option(names = "--seconds", description = "Length of each round of latency; 0 for none.")
  private int seconds = 5;

  @Option(names = "--rounds", description = "Rounds measured, after one that warms up.")
  private int rounds = 3;

  @Option(names = "--help", usageHelp = true, description = "Shows this help.")
  @SuppressWarnings("UnusedVariable") // Read by picocli.
  private boolean help;

  private final Books books;

  private StreamingBenchmark(Path root) throws IOException {
    books = new Books(root);
  }

  /** The first argument is the project's root. */
  public static void main(String[] args) throws IOException {
    System.exit(
        new CommandLine(new StreamingBenchmark(Path.of(args[0])))
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(Arrays.copyOfRange(args, 1, args.length)));
  }

  @Override
  public Integer call() throws IOException {
    if (bookCount < 1 || makers < 1 || rounds < 1 || seconds < 0 || quotes < 50_000) {
      System.err.println(
          "--books, --makers and --rounds must be at least 1, --seconds 0, and --quotes 50000");
      return 2;
    }
    System.out.printf(
        Locale.ROOT,
        "%d books, %d makers each; Java %s, %d processors%n",
        bookCount,
        makers,
        Runtime.version(),
        Runtime.getRuntime().availableProcessors());
    List<ServedBook> served = books.open(bookCount);
    for (Study study : studies) {
      switch (study) {
        case LOOKUP -> {
          Lookups.report(served);
          Lookups.report(served.subList(0, 1));
        }
        case ADVICE -> advice(served);
        case SERVICE -> service(served, books.directories(bookCount), makers, this::run);
        case CHAIN -> chain();
        case SCALE -> scale(served);
      }
    }
    served.forEach(book -> book.tables().close());
    return 0;
  }

  /** Rounds interleave the two, so that a busy spell slows both. */
  private void advice(List<ServedBook> served) throws IOException {
    try (Rig rig = new Rig();
        Contender passThrough = new PassThrough(rig);
        Contender alone = new AdviceAlone(rig, served)) {
      Race baseline = new Race("pass-through", rig, passThrough, new Feed(served, makers));
      Race advice = new Race("advice", rig, alone, new Feed(served, makers));
      run(List.of(baseline, advice));
      print(baseline, advice);
    }
  }

  /** One after the other, since even an idle service would take time from the baseline. */
  private void service(
      List<ServedBook> served, List<Path> tables, int makersEach, Consumer<List<Race>> rounds)
      throws IOException {
    try (Rig rig = new Rig()) {
      Race baseline;
      try (Contender passThrough = new PassThrough(rig)) {
        baseline = new Race("pass-through", rig, passThrough, new Feed(served, makersEach));
        rounds.accept(List.of(baseline));
      }
      try (Contender whole = new WholeService(rig, tables)) {
        Race service =
            new Race("advice with ledger and drift", rig, whole, new Feed(served, makersEach));
        rounds.accept(List.of(service));
        print(baseline, service);
      }
    }
  }

  /** One book of 200 options, where a maker's new position rewrites all her advice. */
  private void chain() throws IOException {
    Path tables = books.chain();
    try (Tables open = Tables.open(tables)) {
      service(
          List.of(new ServedBook(open)),
          List.of(tables),
          CHAIN_MAKERS,
          races -> {
            races.forEach(Race::open);
            drain(races, feed -> feed.positions(quotes));
          });
    }
  }

  private void drain(List<Race> races, Function<Feed, Feed.Batch> backlog) {
    describe(races.stream().map(race -> race.drain(backlog)).toList().get(0));
    for (int round = 0; round < rounds; round++) {
      races.forEach(race -> race.drain(backlog));
    }
  }

  private void run(List<Race> races) {
    drain(races, feed -> feed.quotes(quotes));
    for (int round = 0; seconds > 0 && round <= rounds; round++) {
      races.forEach(race -> race.pace(seconds));
    }
  }

  private static void describe(Feed.Batch batch) {
    double count = batch.inputs().size();
    System.err.printf(
        Locale.ROOT,
        "%.1f%% of events change the advice: %.2f records an event, of %d bytes%n",
        100 * batch.inputs().stream().filter(input -> !input.answers().isEmpty()).count() / count,
        batch.advice().records / count,
        batch.advice().bytes / batch.advice().records);
  }

  private void print(Race baseline, Race product) {
    baseline.printThroughput(baseline);
    product.printThroughput(baseline);
    if (product.hasLatency()) {
      baseline.printLatency(baseline);
      product.printLatency(baseline);
    }
  }

  private record Cost(double startSeconds, double seconds, double heapBytes, double tableBytes) {}

  /** The whole service, with as many quotes for each book. */
  private void scale(List<ServedBook> served) throws IOException {
    List<ServedBook> few = served.subList(0, Math.max(1, bookCount / SCALE));
    // These only warm up. With one alone, the JIT compiler would slow whichever came next.
    cost(served, makers);
    cost(few, makers);
    Cost base = cost(few, makers);
    Cost manyBooks = cost(served, makers);
    Cost manyMakers = cost(few, SCALE * makers);
    printCost(few.size(), makers, base, base);
    printCost(bookCount, makers, manyBooks, base);
    printCost(few.size(), SCALE * makers, manyMakers, base);
  }

  private Cost cost(List<ServedBook> served, int makersEach) throws IOException {
    int count = (int) ((long) quotes * served.size() / bookCount);
    // Each rate is measured over as much advice, since a short
    // burst ends before the ledger is busy.
    int measured = (int) ((long) quotes * makers / makersEach);
    List<Path> tables = books.directories(served.size());
    try (Rig rig = new Rig()) {
      long heapBefore = liveHeapBytes();
      long startNanos = System.nanoTime();
      try (Contender whole = new WholeService(rig, tables)) {
        double startSeconds = (System.nanoTime() - startNanos) / 1e9;
        double rate =
            ledgerRate(new Race("service", rig, whole, new Feed(served, makersEach)), measured);
        return new Cost(
            startSeconds,
            count / rate,
            (double) (liveHeapBytes() - heapBefore),
            (double) books.tableBytes(served.size()));
      }
    }
  }

  private double ledgerRate(Race race, int count) {
    for (int round = 0; round <= rounds; round++) {
      race.drain(feed -> feed.quotes(count));
    }
    return race.ledgerRate();
  }

  private static long liveHeapBytes() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  private static void printCost(int books, int makers, Cost cost, Cost base) {
    System.out.printf(
        Locale.ROOT,
        "%4d books %3d makers: start %4.1f s, backlog %5.2f s %4.1fx, heap %4.0f MB %4.1fx, tables"
            + " %4.0f MB %4.1fx%n",
        books,
        makers,
        cost.startSeconds(),
        cost.seconds(),
        cost.seconds() / base.seconds(),
        cost.heapBytes() / 1e6,
        cost.heapBytes() / base.heapBytes(),
        cost.tableBytes() / 1e6,
        cost.tableBytes() / base.tableBytes());
  }
}

package rebateadvisor.benchmarks.streaming;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.reader.CsvReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import rebateadvisor.app.kafka.EventSender;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.statement.AccrualIndexer;
import rebateadvisor.app.ledger.topic.LedgerTopics;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.market.Event;

/**
 * Times {@code explain}, {@code settle} and {@code statement} against an earlier release, on a day
 * and a month of a {@link FollowedChain} with a small book beside it. This tree's service pays the
 * day, and the month's other days are copies of its accruals. Both must print the same money.
 */
public final class PastBenchmark {
  private static final LocalDate DAY = LocalDate.parse("2023-10-23");
  private static final int CHAIN_QUOTES = 400_000;
  private static final int SMALL_QUOTES = 1_200;

  /** The ledger is kept this many rounds behind the feed at most. */
  private static final int ROUNDS_AHEAD = 2;

  private record Book(Path tables, String name, List<String> symbols, int quotes) {
    static Book of(Path tables, int quotes) {
      try (Tables open = Tables.open(tables)) {
        return new Book(tables, open.model().book().name(), new ServedBook(open).symbols(), quotes);
      }
    }
  }

  private final Launcher ours;
  private final Launcher release;
  private final Book chain;
  private final Book small;
  private final int rounds;
  private final int days;

  private PastBenchmark(Path root, Path releaseRoot, int minutes, int days) throws Exception {
    ours = new Launcher(root);
    release = new Launcher(releaseRoot);
    chain = Book.of(release.chainTables(root), CHAIN_QUOTES);
    small = Book.of(release.smallTables(root), SMALL_QUOTES);
    rounds = Math.max(1, minutes / 10);
    this.days = days;
  }

  /** The arguments are the project's root, the release's, a day's minutes and the month's days. */
  public static void main(String[] args) throws Exception {
    new PastBenchmark(
            Path.of(args[0]),
            Path.of(args[1]),
            Integer.parseInt(args[2]),
            Integer.parseInt(args[3]))
        .run();
  }

  private void run() throws Exception {
    Map<String, Launcher.Printed> alone = new LinkedHashMap<>();
    Map<String, Launcher.Printed> beside = new LinkedHashMap<>();
    Map<String, Launcher.Printed> now = new LinkedHashMap<>();
    Map<String, Launcher.Printed> before = new LinkedHashMap<>();
    try (Rig rig = new Rig()) {
      pay(rig, List.of(small));
      timeSmallBook(rig, alone);
    }
    try (Rig paid = new Rig()) {
      pay(paid, List.of(chain, small));
      try (Rig rig = new Rig(paid)) {
        timeDay(release, rig, before);
      }
      try (Rig rig = new Rig(paid)) {
        timeDay(ours, rig, now);
      }
      try (Rig rig = new Rig(paid)) {
        timeSmallBook(rig, beside);
        time(ours, rig, now, "the month's statement", statement(chain));
        time(release, rig, before, "the month's statement", statement(chain));
      }
    }
    report("The chain", "the release", before, "this tree", now);
    report("The small book", "alone", alone, "beside it", beside);
  }

  private void pay(Rig rig, List<Book> books) throws Exception {
    try (Serving serve = ours.serve(rig, books.stream().map(Book::tables).toList(), "")) {
      for (int round = 0; round < rounds; round++) {
        long startNanos = FollowedChain.FIRST_NANOS + round * FollowedChain.LENGTH_NANOS;
        List<Event> events = new ArrayList<>();
        for (Book book : books) {
          FollowedChain next = new FollowedChain(book.symbols, book.quotes, startNanos);
          events.addAll(next.opening);
          events.addAll(next.backlog);
          if (round == rounds - 1) {
            events.add(next.closing());
          }
        }
        events.sort(Comparator.comparingLong(Event::tsNanos));
        serve.send(events, 1);
        if (round > ROUNDS_AHEAD && books.contains(chain)) {
          serve.awaitLedger(startNanos - ROUNDS_AHEAD * FollowedChain.LENGTH_NANOS);
        }
      }
      serve.awaitLedger(
          FollowedChain.FIRST_NANOS
              + rounds * FollowedChain.LENGTH_NANOS
              + TimeUnit.MINUTES.toNanos(1)
              + 1);
    }
    index(rig);
  }

  private void timeDay(Launcher tree, Rig rig, Map<String, Launcher.Printed> times)
      throws Exception {
    int last = 10 * rounds - 7;
    time(tree, rig, times, "explain minute 3", explain(chain, 3));
    time(tree, rig, times, "explain minute " + last, explain(chain, last));
    time(tree, rig, times, "settle", "settle", "--day=" + DAY, "--book=" + chain.name);
    time(tree, rig, times, "explain minute 3, settled", explain(chain, 3));
    time(tree, rig, times, "explain minute " + last + ", settled", explain(chain, last));
  }

  private void timeSmallBook(Rig rig, Map<String, Launcher.Printed> times) throws Exception {
    time(ours, rig, times, "explain", explain(small, 5 * rounds + 1));
    copyDay(rig);
    time(ours, rig, times, "the month's statement", statement(small));
  }

  private static String[] explain(Book book, int minute) {
    long fromNanos = FollowedChain.FIRST_NANOS + TimeUnit.MINUTES.toNanos(minute);
    return new String[] {
      "explain",
      "--book=" + book.name,
      "--symbol=" + book.symbols.get(0),
      "--maker=MM0",
      "--format=csv",
      "--from=" + Timestamps.format(fromNanos),
      "--to=" + Timestamps.format(fromNanos + TimeUnit.MINUTES.toNanos(1))
    };
  }

  private static String[] statement(Book book) {
    return new String[] {
      "statement", "--month=" + YearMonth.from(DAY), "--book=" + book.name, "--format=csv"
    };
  }

  private static void time(
      Launcher tree, Rig rig, Map<String, Launcher.Printed> times, String name, String... words)
      throws Exception {
    String[] all =
        Stream.concat(Stream.of(words), Stream.of("--bootstrap=" + rig.cluster().bootstrap()))
            .toArray(String[]::new);
    Launcher.Printed printed =
        tree.run(Map.of("JAVA_OPTS", words[0].equals("settle") ? "-Xmx512m" : ""), all);
    System.err.printf(
        Locale.ROOT, "  %s of %s: %.1f s%n", name, tree.tree().getFileName(), printed.seconds());
    times.put(name, printed);
  }

  private void copyDay(Rig rig) {
    try (KafkaTopicStore topics = new KafkaTopicStore(rig.cluster());
        EventSender sender =
            new EventSender(rig.cluster().with("batch.size", "262144").with("linger.ms", "50"))) {
      List<TopicStore.Span> day = topics.spans(Topics.ACCRUALS);
      for (int date = 1; date < days; date++) {
        String other = DAY.withDayOfMonth(date) + "T";
        day.forEach(
            span ->
                topics.read(
                    span,
                    record ->
                        sender.send(
                            Topics.ACCRUALS,
                            record.key(),
                            new String(record.value(), UTF_8)
                                .replace(DAY + "T", other)
                                .getBytes(UTF_8))));
      }
      sender.flush();
    }
    index(rig);
  }

  /** As the service does all the time. */
  private static void index(Rig rig) {
    long startNanos = System.nanoTime();
    try (KafkaTopicStore topics = new KafkaTopicStore(rig.cluster())) {
      List<TopicStore.Span> spans = topics.spans(Topics.ACCRUALS);
      spans.parallelStream()
          .forEach(
              span -> {
                try (KafkaTopicStore own = new KafkaTopicStore(rig.cluster())) {
                  AccrualIndexer.index(own, span, LedgerTopics.readTerms(own, Instant.EPOCH));
                }
              });
      System.err.printf(
          Locale.ROOT,
          "  indexed up to %,d accruals in %.0f s%n",
          spans.stream().mapToLong(TopicStore.Span::to).sum(),
          (System.nanoTime() - startNanos) / 1e9);
    }
  }

  private static void report(
      String title,
      String firstName,
      Map<String, Launcher.Printed> first,
      String secondName,
      Map<String, Launcher.Printed> second) {
    System.out.printf(Locale.ROOT, "%-32s %12s %12s%n", title, firstName, secondName);
    first.forEach(
        (name, one) -> {
          Launcher.Printed other = requireNonNull(second.get(name));
          System.out.printf(
              Locale.ROOT,
              "  %-30s %10.1f s %10.1f s %7.2fx%n",
              name,
              one.seconds(),
              other.seconds(),
              one.seconds() / other.seconds());
          if (name.equals("settle")
              ? !Stream.of(one, other)
                  .allMatch(each -> each.text().contains("No correction is needed"))
              : rebates(one).isEmpty() || !rebates(one).equals(rebates(other))) {
            throw new IllegalStateException(name + " gave " + one.text() + " and " + other.text());
          }
        });
  }

  private static List<BigDecimal> rebates(Launcher.Printed csv) {
    try (var rows = CsvReader.builder().ofNamedCsvRecord(csv.text())) {
      return rows.stream()
          .map(row -> new BigDecimal(row.getField("rebate")).stripTrailingZeros())
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

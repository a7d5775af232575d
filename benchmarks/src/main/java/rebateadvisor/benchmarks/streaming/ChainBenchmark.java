package rebateadvisor.benchmarks.streaming;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.app.state.Json;
import rebateadvisor.precompute.tables.Tables;

/**
 * Times {@code serve} on a {@link FollowedChain} against an earlier release. Each runs as its users
 * start it, on a fresh broker in this process, and must give the release's last advice and sums.
 */
public final class ChainBenchmark {
  private static final int BUNDLE_EVENTS = 500;

  private static final String SAFEGUARDS =
      "ledger: {positions: fills, min_rest_seconds: 1, verify_quotes: true}";

  private static final long ROUND_NANOS = FollowedChain.LENGTH_NANOS + TimeUnit.MINUTES.toNanos(2);

  private final Path tables;

  /**
   * The JIT compiler takes half of two cores for a service's first minute, so that is not timed.
   */
  private static final int WARM_UP_ROUNDS = 3;

  private final List<FollowedChain> rounds;

  private final FollowedChain chain;

  private record Run(
      double seconds,
      long adviceRecords,
      Map<String, String> advice,
      Map<String, BigDecimal> rebates) {}

  private ChainBenchmark(Path tables, int quotes) {
    this.tables = tables;
    try (Tables open = Tables.open(tables)) {
      List<String> symbols = new ServedBook(open).symbols();
      rounds =
          IntStream.rangeClosed(0, WARM_UP_ROUNDS)
              .mapToObj(
                  round ->
                      new FollowedChain(
                          symbols, quotes, FollowedChain.FIRST_NANOS + round * ROUND_NANOS))
              .toList();
      rounds.forEach(round -> round.backlog.add(round.closing()));
      chain = rounds.get(WARM_UP_ROUNDS);
    }
  }

  /** The arguments are the project's root, the release's, and the number of quotes. */
  public static void main(String[] args) throws Exception {
    Path root = Path.of(args[0]);
    Path release = Path.of(args[1]);
    Path tables = new Launcher(release).chainTables(root);
    ChainBenchmark benchmark = new ChainBenchmark(tables, Integer.parseInt(args[2]));
    for (String safeguards : List.of("", SAFEGUARDS)) {
      System.out.println(safeguards.isEmpty() ? "Safeguards off" : "Safeguards on");
      Run baseline = benchmark.run(release, safeguards, 1);
      benchmark.report("the release", baseline, baseline);
      benchmark.report("this tree", benchmark.run(root, safeguards, 1), baseline);
      benchmark.report(
          "this tree, in bundles", benchmark.run(root, safeguards, BUNDLE_EVENTS), baseline);
    }
  }

  private void report(String name, Run run, Run baseline) {
    System.out.printf(
        Locale.ROOT,
        "  %-22s %5.1f s %,7.0f events/s %5.2fx %,10d advice records%n",
        name,
        run.seconds,
        chain.backlog.size() / run.seconds,
        baseline.seconds / run.seconds,
        run.adviceRecords);
    if (run.rebates.isEmpty() || !run.rebates.equals(baseline.rebates)) {
      throw new IllegalStateException(
          "the rebates are " + run.rebates + ", not " + baseline.rebates);
    }
    if (run.advice.isEmpty() || !run.advice.equals(baseline.advice)) {
      throw new IllegalStateException("the last advice is not the release's");
    }
  }

  private Run run(Path tree, String safeguards, int bundleEvents) throws Exception {
    try (Rig rig = new Rig();
        Serving serve =
            new Launcher(tree)
                .serve(rig, List.of(tables), "max_buffered_events: 5000000\n" + safeguards)) {
      long startMillis = 0;
      long recordsBefore = 0;
      for (FollowedChain round : rounds) {
        serve.send(round.opening, 1);
        recordsBefore = serve.awaitQuiet();
        startMillis = serve.send(round.backlog, bundleEvents);
        serve.awaitLedger(round.endNanos());
        System.err.printf(
            Locale.ROOT,
            "    the ledger took %.1f s%n",
            (System.currentTimeMillis() - startMillis) / 1e3);
      }
      return result(serve, startMillis, System.currentTimeMillis(), recordsBefore);
    }
  }

  private Run result(Serving serve, long startMillis, long ledgerMillis, long recordsBefore)
      throws IOException, InterruptedException {
    KafkaTopicStore topics = serve.topics;
    long records = serve.awaitQuiet() - recordsBefore;
    AtomicLong endMillis = new AtomicLong(ledgerMillis);
    Map<String, byte[]> last = new HashMap<>();
    for (TopicStore.Span span : topics.spans(Topics.ADVICE)) {
      topics.read(
          span,
          record -> {
            last.put(record.key(), record.value());
            endMillis.accumulateAndGet(record.timestamp(), Math::max);
          });
    }
    Map<String, String> advice = new HashMap<>();
    last.forEach((key, json) -> advice.put(key, terms(Json.read(json, JsonNode.class))));

    Map<String, BigDecimal> rebates = new TreeMap<>();
    for (TopicStore.Span span : topics.spans(Topics.ACCRUALS)) {
      topics.read(
          span,
          record -> {
            Accrual accrual = Accrual.read(record.value());
            if (accrual.minute().isBefore(Instant.EPOCH.plusNanos(chain.endNanos()))) {
              rebates.merge(
                  accrual.maker(), accrual.tally().get(AccrualMeasure.REBATE), BigDecimal::add);
            }
          });
    }
    rebates.replaceAll((maker, money) -> money.stripTrailingZeros());
    return new Run((endMillis.get() - startMillis) / 1e3, records, advice, rebates);
  }

  /** Without the fields that were added after the release. */
  private static String terms(JsonNode advice) {
    return Stream.of(
            "/ts",
            "/status",
            "/bid/regime",
            "/bid/price",
            "/bid/improve_rebate",
            "/ask/regime",
            "/ask/price",
            "/ask/improve_rebate")
        .map(field -> advice.at(field).asText())
        .collect(Collectors.joining(" "));
  }
}

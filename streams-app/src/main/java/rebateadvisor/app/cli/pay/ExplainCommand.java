package rebateadvisor.app.cli.pay;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import rebateadvisor.app.cli.options.ConfigOption;
import rebateadvisor.app.cli.options.DataFormatOptions;
import rebateadvisor.app.cli.options.TimeFlags;
import rebateadvisor.app.cli.output.PrintingCommand;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.ledger.accrual.Stretch;
import rebateadvisor.app.ledger.past.FileLedger;
import rebateadvisor.app.ledger.past.StretchQuery;
import rebateadvisor.app.ledger.past.StretchRow;
import rebateadvisor.app.ledger.settle.AccrualCheck;
import rebateadvisor.app.ledger.settle.ClusterPast;
import rebateadvisor.app.ledger.settle.Explainer;
import rebateadvisor.app.ledger.terms.Days;
import rebateadvisor.solver.model.InvalidInputException;

@Command(
    name = "explain",
    description =
        "Prints each stretch of a maker's time with its quote, market, position, class, rate and"
            + " money, from files or from a cluster.",
    footer = {
      "%nExample:",
      "  rebate-advisor explain --maker MM1 --bootstrap 127.0.0.1:9092 \\",
      "    --from 2023-10-23T14:05Z --to 2023-10-23T14:06Z"
    })
public final class ExplainCommand extends PrintingCommand {
  @Option(
      names = "--maker",
      required = true,
      paramLabel = "NAME",
      description = "Whose time it is.")
  private String maker;

  @Option(
      names = "--from",
      required = true,
      paramLabel = "TIME",
      description = "The start, in ISO 8601. Without an offset it is in the ledger's zone.")
  private String from;

  @Option(names = "--to", required = true, paramLabel = "TIME", description = "The end.")
  private String to;

  @Option(names = "--symbol", paramLabel = "SYMBOL", description = "Only this option.")
  private @Nullable String symbol;

  @Option(names = "--book", paramLabel = "NAME", description = "Only this book.")
  private @Nullable String book;

  @Option(
      names = "--format",
      paramLabel = "table|csv|json",
      description = "The table rounds; CSV and JSON are exact. Default: table.")
  private TextFormat format = TextFormat.TABLE;

  @Option(
      names = "--bootstrap",
      paramLabel = "HOST:PORT",
      description = "The Kafka cluster, in place of DATA and --tables.")
  private @Nullable String bootstrap;

  @Parameters(arity = "0..*", paramLabel = "DATA", description = DataFormatOptions.FILES)
  private List<Path> data = new ArrayList<>();

  @Mixin private TablesOption tables;
  @Mixin private ConfigOption config;
  @Mixin private TrustOptions trust;
  @Mixin private DataFormatOptions dataFormat = new DataFormatOptions();

  @Override
  protected void run() throws IOException {
    if (bootstrap == null ? data.isEmpty() : !data.isEmpty() || !tables.isEmpty()) {
      throw new InvalidInputException("give either DATA with --tables, or --bootstrap");
    }
    ServiceConfig settings = config.read();
    StretchQuery query = query(Days.by(settings.ledger().days()));
    StretchPrinter printer = new StretchPrinter(format, out());
    if (bootstrap == null) {
      try (SolvedTables solved = new SolvedTables();
          FileLedger ledger = tables.read(data, dataFormat, settings, solved, this)) {
        StretchQuery.Sink sink = new StretchQuery.Sink(each -> printer.add(StretchRow.of(each)));
        warnAll(ledger.run(query.minuteEndNanos(), accrual -> {}, alert -> {}, query.into(sink)));
      }
    } else {
      fromCluster(new Cluster(bootstrap, settings.kafka()), settings, query.fromNanos(), printer);
    }
    if (printer.finish() == 0) {
      note("no time of this maker's counts in that period");
    }
  }

  private void fromCluster(
      Cluster cluster, ServiceConfig settings, long nearNanos, StretchPrinter printer)
      throws IOException {
    try (SolvedTables solved = new SolvedTables();
        KafkaTopicStore topics = new KafkaTopicStore(cluster)) {
      ClusterPast past =
          new ClusterPast(
              topics, settings, book, Instant.EPOCH.plusNanos(nearNanos), solved::schedule);
      StretchQuery query = query(past.terms().days(book));
      warnAll(past.terms().disagreement(past.terms().settingsBefore(query.toNanos())));
      AccrualCheck check = new AccrualCheck(trust.log(topics), query);
      Consumer<Stretch> shown = stretch -> printer.add(StretchRow.of(stretch));
      StretchQuery.Sink sink = new StretchQuery.Sink(shown.andThen(check::explained));
      warnAll(new Explainer(past, trust.mayBeTrimmed()).explain(query, sink));
      check.exclusions().forEach(exclusion -> printer.add(StretchRow.ofExclusion(exclusion)));
      warnAll(check.warning().stream().toList());
    }
  }

  private StretchQuery query(Days days) {
    return new StretchQuery(
        maker,
        TimeFlags.nanos("--from", from, days),
        TimeFlags.nanos("--to", to, days),
        book,
        symbol);
  }
}

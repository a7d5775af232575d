package rebateadvisor.app.cli.serve;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import rebateadvisor.app.cli.options.ClusterOptions;
import rebateadvisor.app.cli.options.DataFormatOptions;
import rebateadvisor.app.cli.options.ListingOption;
import rebateadvisor.app.cli.options.SpeedConverter;
import rebateadvisor.app.cli.output.PrintingCommand;
import rebateadvisor.app.cli.output.ReadProgress;
import rebateadvisor.app.input.InputLines;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.EventSender;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.kafka.replay.Replay;
import rebateadvisor.precompute.marketdata.EventFiles;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Rules;

@Command(
    name = "replay",
    description = "Sends market data files to the input topics, merged by time.",
    footer = {
      "%nExample:",
      "  rebate-advisor replay day.csv.gz --bootstrap 127.0.0.1:9092 --speed 60"
    })
public final class ReplayCommand extends PrintingCommand {
  @Parameters(arity = "1..*", paramLabel = "DATA", description = DataFormatOptions.FILES)
  private List<Path> data;

  @Option(
      names = "--speed",
      paramLabel = "FACTOR|max",
      converter = SpeedConverter.class,
      defaultValue = "max",
      description = "A multiple of real time. Default: ${DEFAULT-VALUE}.")
  private double speed;

  @Option(
      names = "--bundle",
      paramLabel = "N",
      description =
          "Put up to N events in a record, one a line, which costs Kafka less. Default:"
              + " ${DEFAULT-VALUE}.")
  private int bundleEvents = 1;

  @Mixin private DataFormatOptions format = new DataFormatOptions();

  @Mixin private ListingOption listing = new ListingOption();
  @Mixin private ClusterOptions options;

  @Override
  protected void run() throws InterruptedException {
    Rules.between("--bundle", bundleEvents, 1, InputLines.MAX_LINES);
    Cluster cluster = options.cluster();

    List<Event.Listing> listings = listing.events(data, format, err());
    Replay.Sent sent;
    long leftOut;
    try (ReadProgress progress = ReadProgress.of(data, err());
        EventFiles files = format.open(data, progress)) {
      Topics.ensure(cluster, Topics.INPUTS, options.config().partitions());
      try (EventSender sender = new EventSender(cluster, bundleEvents)) {
        sent = Replay.send(files, listings, speed, sender);
      }
      leftOut = files.leftOutRows();
      files.warnings().forEach(this::warn);
    }
    out().printf(Locale.ROOT, "Sent %d events.%n", sent.events());
    if (leftOut > 0) {
      out()
          .printf(
              Locale.ROOT,
              "Left out %d cancelled, repeated, auction, complex-order or other irregular"
                  + " trades.%n",
              leftOut);
    }
    if (sent.badLines() > 0) {
      err()
          .printf(
              Locale.ROOT,
              "warning: lines that are no event, sent as they stand for the service to reject:"
                  + " %d. The first: %s%n",
              sent.badLines(),
              sent.firstProblem());
    }
  }
}

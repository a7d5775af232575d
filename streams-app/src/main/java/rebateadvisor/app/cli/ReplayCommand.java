package rebateadvisor.app.cli;

import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import rebateadvisor.app.broker.Cluster;
import rebateadvisor.app.broker.EventSender;
import rebateadvisor.app.broker.Topics;
import rebateadvisor.app.replay.Pacer;
import rebateadvisor.app.replay.Replay;
import rebateadvisor.precompute.marketdata.EventFiles;

@Command(
    name = "replay",
    description = "Sends market data files to the input topics, merged by time.",
    footer = {
      "%nExample:",
      "  rebate-advisor replay day.csv.gz --bootstrap 127.0.0.1:9092 --speed 60"
    })
final class ReplayCommand implements Callable<Integer> {
  @Parameters(
      arity = "1..*",
      paramLabel = "DATA",
      description = "Plain market CSV, or events as JSON Lines; either may be gzipped.")
  private List<Path> data;

  @Option(
      names = "--speed",
      paramLabel = "FACTOR|max",
      converter = Speed.class,
      defaultValue = "max",
      description = "A multiple of real time. Default: ${DEFAULT-VALUE}.")
  private double speed;

  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      description = "The zone of CSV times that have none, such as America/New_York.")
  private @Nullable ZoneId zone;

  @Mixin private ClusterOptions options;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws InterruptedException {
    Cluster cluster = options.cluster();
    try (EventFiles files = EventFiles.open(data, zone)) {
      Topics.ensure(cluster, Topics.INPUTS, options.config().partitions());
      try (EventSender sender = new EventSender(cluster)) {
        Replay.Sent sent = Replay.send(files, new Pacer(speed), sender);
        spec.commandLine().getOut().printf(Locale.ROOT, "Sent %d events.%n", sent.events());
        if (sent.badLines() > 0) {
          spec.commandLine()
              .getErr()
              .printf(
                  Locale.ROOT,
                  "warning: lines that are no event, sent as they stand for the service to reject:"
                      + " %d. The first: %s%n",
                  sent.badLines(),
                  sent.firstProblem());
        }
      }
    }
    return ExitCode.OK;
  }
}

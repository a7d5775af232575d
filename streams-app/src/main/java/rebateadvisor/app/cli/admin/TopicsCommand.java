package rebateadvisor.app.cli.admin;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import rebateadvisor.app.cli.options.ConfigOption;
import rebateadvisor.app.cli.output.StrictOutput;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.TopicCatalog;
import rebateadvisor.app.kafka.TopicSpec;

@Command(
    name = "topics",
    description =
        "Prints every Kafka topic that serve needs, with its partitions and settings. Needs no"
            + " broker.",
    footer = {"%nExample:", "  rebate-advisor topics --config service.yaml --json"})
public final class TopicsCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Mixin private ConfigOption config;

  @Option(names = "--json", description = "Print JSON in place of the table.")
  private boolean json;

  @Override
  public Integer call() throws IOException {
    ServiceConfig settings = config.read();
    List<TopicSpec> topics = new TopicCatalog(settings.partitions(), settings.kafka()).all();
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      TopicsReport.json(topics, out);
    } else {
      TopicsReport.table(topics, out);
    }
    StrictOutput.finish(out);
    return ExitCode.OK;
  }
}

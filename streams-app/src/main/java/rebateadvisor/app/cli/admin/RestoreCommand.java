package rebateadvisor.app.cli.admin;

import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import rebateadvisor.app.cli.options.ClusterOptions;
import rebateadvisor.app.cli.output.PrintingCommand;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.EventSender;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.service.backup.BackupManifest;
import rebateadvisor.app.service.backup.Restorer;

@Command(
    name = "restore",
    description =
        "Checks a backup, and puts it into a cluster that has no accruals. The service may be"
            + " running there, but its feeds must not.",
    footer = {"%nExample:", "  rebate-advisor restore /backups/rebates --bootstrap 127.0.0.1:9092"})
public final class RestoreCommand extends PrintingCommand {
  @Parameters(paramLabel = "DIR", description = "As backup wrote it.")
  private Path directory;

  @Mixin private ClusterOptions options;

  @Override
  protected void run() throws InterruptedException {
    BackupManifest backup = BackupManifest.readChecked(directory);
    Cluster cluster = options.cluster();
    backup
        .partitions()
        .forEach(
            (topic, partitions) -> {
              if (Topics.INPUTS.contains(topic) || topic.equals(Topics.FIX_SESSIONS)) {
                Topics.ensure(cluster, List.of(topic), partitions);
              }
            });
    Topics.ensure(cluster, Topics.ALL, options.config().partitions());
    try (KafkaTopicStore topics = options.topics();
        EventSender sender = new EventSender(cluster)) {
      new Restorer(directory, backup, topics, sender).restore(ClusterOptions.user());
    }
    out()
        .printf(
            "Restored the backup of %s. Start the feeds with the events that were sent after"
                + " that.%n",
            backup.ts());
  }
}

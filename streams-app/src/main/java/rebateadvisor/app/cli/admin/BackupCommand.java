package rebateadvisor.app.cli.admin;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import rebateadvisor.app.cli.options.ClusterOptions;
import rebateadvisor.app.cli.output.OutputFiles;
import rebateadvisor.app.cli.output.PrintingCommand;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.service.backup.BackupManifest;
import rebateadvisor.app.service.backup.BackupWriter;

@Command(
    name = "backup",
    description =
        "Saves all that is needed to pay and to explain, while the service runs. Given the same"
            + " directory again, it adds only what is new.",
    footer = {
      "%nExample:",
      "  rebate-advisor backup --bootstrap 127.0.0.1:9092 --out /backups/rebates"
    })
public final class BackupCommand extends PrintingCommand {
  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "A new directory, or this cluster's backup.")
  private Path directory;

  @Option(
      names = "--allow-trimmed",
      description = "Go on although old records of a topic have been deleted.")
  private boolean mayBeTrimmed;

  @Mixin private ClusterOptions options;

  @Override
  protected void run() throws IOException {
    OutputFiles.requireDirectory(directory);
    try (KafkaTopicStore topics = options.topics()) {
      BackupWriter writer = new BackupWriter(topics, directory, mayBeTrimmed);
      BackupManifest backup = writer.write(Instant.now());
      warnAll(writer.warnings());
      out()
          .printf(
              "Saved %s new records. %s now has %s, as of %s.%n",
              writer.copied(), directory, backup.records(), backup.ts());
    }
  }
}

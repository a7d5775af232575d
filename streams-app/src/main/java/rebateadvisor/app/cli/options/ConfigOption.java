package rebateadvisor.app.cli.options;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import rebateadvisor.app.config.ServiceConfig;

/** The {@code --config} flag of every command that talks to Kafka. */
public final class ConfigOption {
  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Settings and Kafka client properties, in YAML.")
  private @Nullable Path file;

  public ServiceConfig read() {
    return file == null ? ServiceConfig.defaults() : ServiceConfig.read(file);
  }
}

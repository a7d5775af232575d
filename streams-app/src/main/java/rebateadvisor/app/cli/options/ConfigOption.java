package rebateadvisor.app.cli.options;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import rebateadvisor.app.cli.output.TextTable;
import rebateadvisor.app.config.ServiceConfig;

/** The {@code --config} flag of every command that talks to Kafka. */
public final class ConfigOption {
  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Settings and Kafka client properties, in YAML.")
  private @Nullable Path file;

  @Spec private CommandSpec spec;
  private boolean warned;

  public ServiceConfig read() {
    if (file == null) {
      return ServiceConfig.defaults();
    }
    ServiceConfig config = ServiceConfig.read(file);
    if (!warned) {
      warned = true;
      ServiceConfig.warnings(file)
          .forEach(
              warning ->
                  spec.commandLine().getErr().println("warning: " + TextTable.plain(warning)));
    }
    return config;
  }
}

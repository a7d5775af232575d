package rebateadvisor.app.cli.serve;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import rebateadvisor.app.cli.options.ConfigOption;
import rebateadvisor.app.cli.options.HttpHostOption;
import rebateadvisor.app.cli.options.PortConverter;
import rebateadvisor.app.cli.output.PrintingCommand;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.service.Role;
import rebateadvisor.app.service.Service;
import rebateadvisor.app.service.StateDirectory;
import rebateadvisor.app.web.HttpAccess;

@Command(
    name = "serve",
    description = "Turns quotes and positions on Kafka into live advice, until stopped.",
    footer = {"%nExample:", "  rebate-advisor serve --tables spxw-tables --embedded-kafka 9092"})
public final class ServeCommand extends PrintingCommand {
  private static final Logger LOG = LoggerFactory.getLogger(ServeCommand.class);

  @Option(
      names = "--tables",
      paramLabel = "TABLES",
      description =
          "A directory that solve wrote. Repeat it for each book. Books already on the cluster need"
              + " none.")
  private List<Path> tables = new ArrayList<>();

  @ArgGroup(multiplicity = "1")
  private BrokerOptions broker;

  @Option(
      names = "--http-port",
      paramLabel = "N",
      converter = PortConverter.class,
      defaultValue = "8080",
      description = "The HTTP port; 0 takes any free one. Default: ${DEFAULT-VALUE}.")
  private int httpPort;

  @Mixin private HttpHostOption httpHost;

  @Option(
      names = "--state-dir",
      paramLabel = "DIR",
      description =
          "Where to keep local state, and the embedded broker's topics. Default: a temporary"
              + " directory, removed on exit.")
  private @Nullable Path stateDirectory;

  @Option(
      names = "--role",
      paramLabel = "advice|ledger|all",
      description =
          "Run advice or the ledger alone, so that each can have cores of its own. Default: all.")
  private Role role = Role.ALL;

  @Mixin private ConfigOption config;

  private static final class BrokerOptions {
    @Option(
        names = "--bootstrap",
        paramLabel = "HOST:PORT",
        description = "A Kafka cluster to use.")
    private @Nullable String bootstrap;

    @Option(
        names = "--embedded-kafka",
        paramLabel = "PORT",
        converter = PortConverter.class,
        description = "Start a Kafka broker in this process, on 127.0.0.1.")
    private int embeddedPort;

    Service.Broker choice() {
      return bootstrap != null
          ? new Service.Broker.External(bootstrap)
          : new Service.Broker.Embedded(embeddedPort);
    }
  }

  @Override
  protected void run() throws IOException, InterruptedException {
    ServiceConfig settings = config.read();
    HttpAccess http = httpHost.access(httpPort);
    try (StopSignal stop = new StopSignal();
        StateDirectory state = StateDirectory.claim(stateDirectory);
        Service service = Service.start(tables, broker.choice(), http, state, settings, role)) {
      if (stateDirectory == null && broker.bootstrap == null) {
        LOG.info("Without --state-dir, the embedded broker's topics are gone when it stops");
      }
      boolean wasReady = false;
      while (!stop.await(Duration.ofMillis(100))) {
        service.throwIfFailed();
        if (!wasReady && service.notReadyBecause().isEmpty()) {
          wasReady = true;
          LOG.info(
              "{}. Kafka: {}  HTTP: http://{}:{}",
              role == Role.LEDGER ? "Keeping the ledger" : "Advising",
              service.cluster().bootstrap(),
              http.host(),
              service.httpPort());
        }
      }
      LOG.info("Stopping");
    }
  }
}

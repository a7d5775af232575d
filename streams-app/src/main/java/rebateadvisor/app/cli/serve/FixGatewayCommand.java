package rebateadvisor.app.cli.serve;

import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import rebateadvisor.app.cli.options.ClusterOptions;
import rebateadvisor.app.cli.options.HttpHostOption;
import rebateadvisor.app.cli.options.PortConverter;
import rebateadvisor.app.cli.output.PrintingCommand;
import rebateadvisor.app.gateway.session.FixGateway;
import rebateadvisor.app.gateway.session.SessionFile;
import rebateadvisor.app.web.HttpAccess;
import rebateadvisor.app.web.ProbeServer;

@Command(
    name = "fix-gateway",
    description = "Turns a venue's FIX drop copy into makers' events on Kafka, until stopped.",
    footer = {
      "%nExample:",
      "  rebate-advisor fix-gateway --sessions venue.cfg --bootstrap 127.0.0.1:9092"
    })
public final class FixGatewayCommand extends PrintingCommand {
  private static final Logger LOG = LoggerFactory.getLogger(FixGatewayCommand.class);
  private static final Duration COMMIT_INTERVAL = Duration.ofMillis(10);

  @Option(
      names = "--sessions",
      required = true,
      paramLabel = "FILE",
      description = "A QuickFIX session file, for FIX 4.2 or 4.4.")
  private Path sessions;

  @Option(
      names = "--http-port",
      paramLabel = "N",
      converter = PortConverter.class,
      description =
          "The port of /metrics, /health and /ready; 0 takes any free one. Default: none.")
  private @Nullable Integer httpPort;

  @Mixin private HttpHostOption httpHost;

  @Mixin private ClusterOptions options;

  @Override
  protected void run() throws IOException, InterruptedException {
    SessionFile file = SessionFile.read(sessions, System.getenv());
    HttpAccess http = httpPort == null ? null : httpHost.access(httpPort);
    PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    try (StopSignal stop = new StopSignal();
        FixGateway gateway =
            FixGateway.start(file, options.cluster(), options.config().partitions(), registry);
        ProbeServer probes =
            http == null ? null : new ProbeServer(http, gateway::notReadyBecause, registry)) {
      String url =
          http == null || probes == null
              ? ""
              : " HTTP: http://" + http.host() + ":" + probes.port();
      LOG.info("Taking the drop copy.{}", url);
      while (!stop.await(COMMIT_INTERVAL)) {
        gateway.commit();
      }
      LOG.info("Stopping");
    }
  }
}

package rebateadvisor.app.cli.options;

import picocli.CommandLine.Option;
import rebateadvisor.app.web.HttpAccess;

/** Where a long-running command listens for HTTP. */
public final class HttpHostOption {
  @Option(
      names = "--http-host",
      paramLabel = "ADDRESS",
      defaultValue = HttpAccess.DEFAULT_HOST,
      description =
          "The address that HTTP listens on. Any but loopback needs a token in the environment"
              + " variable "
              + HttpAccess.TOKEN_VARIABLE
              + ". Default: ${DEFAULT-VALUE}.")
  private String host = HttpAccess.DEFAULT_HOST;

  public HttpAccess access(int port) {
    return HttpAccess.of(host, port, System.getenv(HttpAccess.TOKEN_VARIABLE));
  }
}

package rebateadvisor.app.web;

import io.javalin.Javalin;
import io.javalin.http.HttpStatus;
import io.javalin.util.JavalinBindException;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Supplier;

/** Answers {@code /health}, {@code /ready} and {@code /metrics} on 127.0.0.1. */
public final class WebServer implements AutoCloseable {
  private static final String HOST = "127.0.0.1";

  private final Javalin javalin;

  /** Starts listening; port 0 takes any free port. */
  public WebServer(
      int port, Supplier<Optional<String>> notReadyBecause, PrometheusMeterRegistry registry)
      throws IOException {
    javalin =
        Javalin.create(
            config -> {
              config.startup.showJavalinBanner = false;
              config.startup.showOldJavalinVersionWarning = false;
              config.routes.get("/health", http -> http.result("up\n"));
              config.routes.get(
                  "/ready",
                  http ->
                      notReadyBecause
                          .get()
                          .ifPresentOrElse(
                              cause ->
                                  http.status(HttpStatus.SERVICE_UNAVAILABLE)
                                      .result("not ready: " + cause + "\n"),
                              () -> http.result("ready\n")));
              config.routes.get(
                  "/metrics",
                  http ->
                      http.contentType("text/plain; version=0.0.4; charset=utf-8")
                          .result(registry.scrape()));
            });
    try {
      javalin.start(HOST, port);
    } catch (JavalinBindException e) {
      throw new IOException(
          "cannot listen on " + HOST + ":" + port + "; choose another --http-port");
    }
  }

  public int port() {
    return javalin.port();
  }

  @Override
  public void close() {
    javalin.stop();
  }
}

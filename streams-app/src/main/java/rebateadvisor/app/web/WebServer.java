package rebateadvisor.app.web;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.app.state.Json;
import rebateadvisor.app.web.view.ClusterView;

/** Answers the probes, {@code /metrics}, the JSON API, the dashboard and the firms' page. */
public final class WebServer implements AutoCloseable {
  private final ProbeServer server;

  /** Starts listening. */
  public WebServer(
      HttpAccess access,
      Supplier<Optional<String>> notReadyBecause,
      PrometheusMeterRegistry registry,
      ClusterView view,
      Function<String, @Nullable ServedBook> leaseTables,
      PastAnswers past,
      FirmAccess firms)
      throws IOException {
    server =
        new ProbeServer(
            access,
            notReadyBecause,
            registry,
            firms::admit,
            config -> {
              config.jetty.modifyServletContextHandler(
                  context ->
                      context.addFilter(
                          releasing(firms), "/*", EnumSet.of(DispatcherType.REQUEST)));
              RoutesConfig routes = config.routes;

              new Api(view, leaseTables, notReadyBecause)
                  .routes()
                  .forEach(
                      (path, answer) ->
                          routes.get(path, http -> send(http, answer.apply(new Query(http)))));
              PastApi pastApi = new PastApi(view, past);
              routes.get("/api/statement", http -> send(http, pastApi.statement(new Query(http))));
              routes.get(
                  "/api/statement.csv", http -> send(http, pastApi.download(new Query(http))));
              routes.get("/api/timeline", http -> send(http, pastApi.timeline(new Query(http))));
              firms.addRoutes(routes);
              routes.get(
                  "/",
                  http -> Assets.send(FirmAccess.isFirms(http) ? "firm.html" : "index.html", http));
              routes.get("/assets/{name}", http -> Assets.send(http.pathParam("name"), http));
              routes.get("/api/openapi.json", http -> Assets.send("openapi.json", http));
            });

    firms.start();
  }

  /** A filter, as Javalin's own last step comes before the answer is written. */
  private static Filter releasing(FirmAccess firms) {
    return (request, response, chain) -> {
      try {
        chain.doFilter(request, response);
      } finally {
        firms.release(request);
      }
    };
  }

  /** As JSON, unless it is a {@link Download}. */
  static void send(Context http, Object answer) {
    if (answer instanceof Download file) {
      http.contentType("text/csv; charset=utf-8")
          .header("Content-Disposition", "attachment; filename=" + file.fileName())
          .result(file.csv());
    } else {
      http.contentType("application/json").result(Json.write(answer));
    }
  }

  /** Every route's path, from the router itself. */
  List<String> paths() {
    return server.paths();
  }

  public int port() {
    return server.port();
  }

  @Override
  public void close() {
    server.close();
  }
}

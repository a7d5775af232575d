package rebateadvisor.app.web;

import io.javalin.Javalin;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.javalin.util.JavalinBindException;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.app.state.Json;
import rebateadvisor.app.web.view.ClusterView;

/** Answers the probes, {@code /metrics}, the JSON API, the dashboard and the firms' page. */
public final class WebServer implements AutoCloseable {
  private static final Set<String> OPEN_PATHS = Set.of("/health", "/ready");
  private static final Map<String, String> HEADERS =
      Map.of(
          "Content-Security-Policy",
          "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src"
              + " 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
              + " require-trusted-types-for 'script'",
          "X-Content-Type-Options",
          "nosniff",
          "Cross-Origin-Resource-Policy",
          "same-origin",
          "Referrer-Policy",
          "no-referrer",
          "Cache-Control",
          "no-store");

  private final Javalin javalin;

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
    javalin =
        Javalin.create(
            config -> {
              config.startup.showJavalinBanner = false;
              config.startup.showOldJavalinVersionWarning = false;
              // Jetty would otherwise take a token in another case for one
              // it has seen on the connection.
              config.jetty.modifyHttpConfiguration(http -> http.setHeaderCacheCaseSensitive(true));
              config.jetty.modifyServletContextHandler(
                  context ->
                      context.addFilter(
                          releasing(firms), "/*", EnumSet.of(DispatcherType.REQUEST)));
              RoutesConfig routes = config.routes;
              routes.before(http -> guard(access, firms, http));
              routes.exception(Refusal.class, WebServer::refuse);
              routes.get("/health", http -> http.result("up\n"));
              routes.get("/ready", http -> ready(notReadyBecause.get(), http));
              routes.get(
                  "/metrics",
                  http ->
                      http.contentType("text/plain; version=0.0.4; charset=utf-8")
                          .result(registry.scrape()));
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
    try {
      javalin.start(access.host(), access.port());
    } catch (JavalinBindException e) {
      throw new IOException(
          "cannot listen on "
              + access.host()
              + ":"
              + access.port()
              + "; choose another --http-port"
              + (access.host().equals(HttpAccess.DEFAULT_HOST) ? "" : " or --http-host"));
    }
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

  private static void guard(HttpAccess access, FirmAccess firms, Context http) {
    HEADERS.forEach(http::header);
    if (OPEN_PATHS.contains(http.path())) {
      return;
    }
    if (!access.acceptsHost(http.header("Host"))) {
      throw new Refusal(
          HttpStatus.FORBIDDEN,
          "without "
              + HttpAccess.TOKEN_VARIABLE
              + ", the Host header must be localhost or a loopback address");
    }
    String authorization = http.header("Authorization");
    if (!access.acceptsCredentials(authorization)
        && !firms.admit(HttpAccess.offered(authorization), http)) {
      http.header("WWW-Authenticate", "Basic realm=\"Rebate Advisor\"");
      throw new Refusal(
          HttpStatus.UNAUTHORIZED,
          "give the service's token as `Authorization: Bearer TOKEN`, or in a browser as the"
              + " password");
    }
  }

  private static void ready(Optional<String> notReadyBecause, Context http) {
    notReadyBecause.ifPresentOrElse(
        cause -> http.status(HttpStatus.SERVICE_UNAVAILABLE).result("not ready: " + cause + "\n"),
        () -> http.result("ready\n"));
  }

  private static void refuse(Refusal refusal, Context http) {
    send(http.status(refusal.status()), Map.of("error", String.valueOf(refusal.getMessage())));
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
    return javalin.unsafe.internalRouter.allHttpHandlers().stream()
        .filter(route -> route.endpoint.method.isHttpMethod())
        .map(route -> route.endpoint.path)
        .toList();
  }

  public int port() {
    return javalin.port();
  }

  @Override
  public void close() {
    javalin.stop();
  }
}

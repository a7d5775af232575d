package rebateadvisor.app.web;

import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.javalin.util.JavalinBindException;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import rebateadvisor.app.state.Json;

/**
 * The HTTP server of any long-running command: {@code /health}, {@code /ready} and {@code
 * /metrics}, and the guard of host and token that covers all routes but the first two.
 */
public sealed class ProbeServer implements AutoCloseable permits WebServer {
  private static final String METRICS = "text/plain; version=0.0.4; charset=utf-8";
  private static final String PAGE_HEADER = "X-Rebate-Page";
  private static final Set<String> OPEN_PATHS = Set.of("/health", "/ready");
  private static final Map<String, String> HEADERS =
      Map.ofEntries(
          Map.entry(
              "Content-Security-Policy",
              "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src"
                  + " 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
                  + " require-trusted-types-for 'script'"),
          Map.entry("X-Content-Type-Options", "nosniff"),
          Map.entry("Cross-Origin-Resource-Policy", "same-origin"),
          Map.entry("Referrer-Policy", "no-referrer"),
          Map.entry("Cache-Control", "no-store"));

  private final Javalin javalin;

  /** Starts listening, with no other routes. */
  public ProbeServer(
      HttpAccess access,
      Supplier<Optional<String>> notReadyBecause,
      PrometheusMeterRegistry registry)
      throws IOException {
    this(access, notReadyBecause, registry, http -> false, config -> {});
  }

  /**
   * @param admits whether a request may be made without the operators' token
   */
  ProbeServer(
      HttpAccess access,
      Supplier<Optional<String>> notReadyBecause,
      PrometheusMeterRegistry registry,
      Predicate<Context> admits,
      Consumer<JavalinConfig> moreRoutes)
      throws IOException {
    javalin =
        Javalin.create(
            config -> {
              config.startup.showJavalinBanner = false;
              config.startup.showOldJavalinVersionWarning = false;
              // Jetty would otherwise take a token in another case for one
              // it has seen on the connection.
              config.jetty.modifyHttpConfiguration(http -> http.setHeaderCacheCaseSensitive(true));
              RoutesConfig routes = config.routes;
              routes.before(http -> guard(access, admits, http));
              routes.exception(Refusal.class, ProbeServer::refuse);
              routes.get("/health", http -> http.result("up\n"));
              routes.get("/ready", http -> ready(notReadyBecause.get(), http));
              routes.get("/metrics", http -> http.contentType(METRICS).result(registry.scrape()));
              moreRoutes.accept(config);
            });
    try {
      javalin.start(access.host(), access.port());
    } catch (JavalinBindException e) {
      String flags =
          access.host().equals(HttpAccess.DEFAULT_HOST)
              ? "--http-port"
              : "--http-port or --http-host";
      throw new IOException(
          "cannot listen on %s:%s; choose another %s"
              .formatted(access.host(), access.port(), flags));
    }
  }

  private static void guard(HttpAccess access, Predicate<Context> admits, Context http)
      throws IOException {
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
    if (!access.acceptsCredentials(authorization) && !admits.test(http)) {
      boolean opensPage =
          http.path().equals("/")
              && Objects.toString(http.header("Accept"), "").contains("text/html");
      // A browser would answer Basic with a box of its own, in place of the sign-in page.
      http.header(
          "WWW-Authenticate",
          (opensPage || http.header(PAGE_HEADER) != null ? "Bearer" : "Basic")
              + " realm=\"Rebate Advisor\"");
      if (opensPage) {
        Assets.send("sign-in.html", http.status(HttpStatus.UNAUTHORIZED));
        http.skipRemainingHandlers();
        return;
      }
      throw new Refusal(
          HttpStatus.UNAUTHORIZED,
          "give a token as `Authorization: Bearer TOKEN`, or in a browser sign in with it");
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
      http.contentType(
              file.fileName().endsWith(".html")
                  ? "text/html; charset=utf-8"
                  : "text/csv; charset=utf-8")
          .header("Content-Disposition", "attachment; filename=" + file.fileName())
          .result(file.text());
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

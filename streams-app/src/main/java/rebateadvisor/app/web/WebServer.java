package rebateadvisor.app.web;

import io.javalin.config.JavalinConfig;
import io.javalin.config.RoutesConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import java.io.IOException;
import java.time.InstantSource;
import java.util.EnumSet;

/** Answers the probes, {@code /metrics}, the JSON API, the dashboard and the firms' page. */
public final class WebServer extends ProbeServer {

  /** Starts listening. */
  public WebServer(
      HttpAccess access,
      PrometheusMeterRegistry registry,
      ServiceView service,
      PastAnswers past,
      FirmAccess firms)
      throws IOException {
    this(access, registry, service, past, firms, new Writes(InstantSource.system()));
  }

  private WebServer(
      HttpAccess access,
      PrometheusMeterRegistry registry,
      ServiceView service,
      PastAnswers past,
      FirmAccess firms,
      Writes writes)
      throws IOException {
    super(
        access,
        service.notReadyBecause(),
        registry,
        new SignIn(access, firms, writes)::admits,
        config -> {
          addRoutes(config, new Api(service, past), firms);
          new SignIn(access, firms, writes).addRoutes(config.routes);
          new CaseApi(service, firms, writes).addRoutes(config.routes);
        });
  }

  private static void addRoutes(JavalinConfig config, Api api, FirmAccess firms) {
    config.jetty.modifyServletContextHandler(
        context -> context.addFilter(releasing(firms), "/*", EnumSet.of(DispatcherType.REQUEST)));
    RoutesConfig routes = config.routes;
    api.routes()
        .forEach(
            (path, answer) -> routes.get(path, http -> send(http, answer.apply(new Query(http)))));
    firms.addRoutes(routes);
    routes.get(
        "/", http -> Assets.send(FirmAccess.isFirms(http) ? "firm.html" : "index.html", http));
    routes.get("/assets/{name}", http -> Assets.send(http.pathParam("name"), http));
    routes.get("/api/openapi.json", http -> Assets.send("openapi.json", http));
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
}

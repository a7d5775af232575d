package rebateadvisor.app.web;

import io.javalin.http.Context;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;

/** The dashboard's files, from the class path. */
final class Assets {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final Map<String, String> LIBRARIES =
      Map.of("uplot.js", UPLOT + "uPlot.esm.js", "uplot.css", UPLOT + "uPlot.min.css");
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html; charset=utf-8",
          "js", "text/javascript; charset=utf-8",
          "css", "text/css; charset=utf-8",
          "svg", "image/svg+xml",
          "json", "application/json");

  private Assets() {}

  static void send(String name, Context http) throws IOException {
    String type =
        name.matches("[a-z-]+\\.[a-z]+") ? TYPES.get(name.substring(name.indexOf('.') + 1)) : null;
    try (InputStream file =
        type == null
            ? null
            : Assets.class.getResourceAsStream(LIBRARIES.getOrDefault(name, "/web/" + name))) {
      if (type == null || file == null) {
        throw Refusal.notFound("there is no such file");
      }
      http.contentType(type).result(file.readAllBytes());
    }
  }
}

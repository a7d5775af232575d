package rebateadvisor.app.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static rebateadvisor.app.Fixtures.CALL;
import static rebateadvisor.app.web.Site.BOOK;
import static rebateadvisor.app.web.Site.MARKUP;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.advice.Advice;
import rebateadvisor.app.advice.Adviser;
import rebateadvisor.app.models.ModelEntry;
import rebateadvisor.precompute.tables.GridSlice;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.Prices;
import rebateadvisor.solver.scheme.RiskGrid;

/** Every answer here is also checked against the OpenAPI description that the server gives. */
class ApiTest {
  private static final String VEGA_MODEL =
      Fixtures.MODEL
          .replace("delta: 0.5\n", "delta: 0.5\n    vega: 1\n")
          .replace("delta: -0.25\n", "delta: -0.25\n    vega: 1\n")
          .replace(
              "  max_take",
              "  vega: {limit: 6, running_penalty: 0.01, terminal_penalty: 0.01}\n  max_take");

  @TempDir Path directory;
  private Site site;
  private JsonNode description;

  @BeforeEach
  void start() throws Exception {
    site = new Site(HttpAccess.loopback(0));
    description = Fixtures.json(site.get("/api/openapi.json").body().getBytes(UTF_8));
    // Clients must allow new fields, but this release may send none that is not described.
    closeObjects(description);
  }

  @AfterEach
  void stop() {
    site.close();
  }

  @Test
  void everyRouteIsDescribed() {
    assertThat(description.get("paths").fieldNames())
        .toIterable()
        .containsExactlyInAnyOrderElementsOf(
            site.server.paths().stream()
                .filter(path -> path.startsWith("/api/") && !path.equals("/api/openapi.json"))
                .distinct()
                .toList());
  }

  @Test
  void booksMakersAndAlertsJoinTheTopics() throws Exception {
    site.populate(Fixtures.MODEL, directory);
    JsonNode book = get("/api/books", 200).at("/books/0");
    assertThat(book.get("rebate").decimalValue()).isEqualByComparingTo("12.75");
    assertThat(book.get("options_quoted").asInt()).isEqualTo(1);
    assertThat(book.get("worst_alert").asText()).isEqualTo("critical");

    JsonNode makers = get("/api/makers", 200).get("makers");
    assertThat(makers).map(maker -> maker.get("maker").asText()).containsExactly(MARKUP, "MM1");
    assertThat(makers).map(maker -> maker.get("delta").asDouble()).containsExactly(-4.0, 1.5);
    assertThat(makers).map(maker -> maker.get("alerts").size()).containsExactly(2, 0);

    JsonNode alerts = get("/api/alerts", 200);
    assertThat(alerts.get("standing").findValuesAsText("kind"))
        .containsExactly("over_limit", "off_target");
    assertThat(alerts.get("recent").findValuesAsText("state"))
        .containsExactly("cleared", "raised", "raised", "raised");
    assertThat(get("/api/models?book=" + BOOK, 200).get("drift").findValuesAsText("score"))
        .containsExactly("0.25", "0.5");
  }

  @Test
  void aMakerWithAProfileIsShownAgainstHerOwnLimitAndCurve() throws Exception {
    site.populate(Fixtures.MODEL + Fixtures.ROSTER.replace("SHY", "MM1"), directory);

    JsonNode curve = get("/api/curve?profile=cautious&book=" + BOOK, 200);

    assertThat(curve.get("points")).hasSize(17);
    assertThat(curve.get("makers")).hasSize(1);
    assertThat(curve.at("/makers/0/at/delta").asDouble()).isEqualTo(1.5);
    assertThat(get("/api/curve?book=" + BOOK, 200).findValuesAsText("maker"))
        .hasSize(1)
        .doesNotContain("MM1");
    assertThat(get("/api/makers", 200).findValuesAsText("delta_limit")).containsExactly("3", "2");
    get("/api/curve?profile=bold&book=" + BOOK, 404);
  }

  @Test
  void adviceAndTheCurveAgreeWithWhatTheMakerWasTold() throws Exception {
    Adviser adviser = site.populate(Fixtures.MODEL, directory);
    List<Advice> told = new ArrayList<>();
    adviser.adviseAll(true, withdrawn -> {});
    adviser.adviseAll(false, told::add);
    Advice.SideAdvice ask =
        told.stream()
            .filter(advice -> advice.key().equals("MM1|" + CALL))
            .findFirst()
            .orElseThrow()
            .quoting()
            .ask();

    JsonNode snapshot = get("/api/advice?maker=MM1&book=" + BOOK, 200).get("snapshot");
    assertThat(snapshot.at("/options/0/ask").decimalValue()).isEqualByComparingTo("1.15");
    assertThat(snapshot.at("/options/1/status").asText()).isEqualTo("no_quote");
    assertThat(snapshot.at("/makers/0/advice")).isEmpty();
    JsonNode shown = snapshot.at("/makers/1/advice/" + CALL + "/ask");
    assertThat(shown.get("price").decimalValue())
        .isEqualByComparingTo(Prices.fromNanos(ask.priceNanos()));
    assertThat(shown.get("touch_rebate").asDouble()).isEqualTo(ask.rates().touch().perSecond());

    JsonNode curve = get("/api/curve?spread_ticks=3&book=" + BOOK, 200);
    assertThat(curve.get("points")).hasSize(25).contains(curve.at("/makers/1/at"));
    assertThat(curve.at("/makers/1/at/ask/lub").asDouble()).isEqualTo(ask.rates().lub());
    assertThat(curve.at("/makers/0/at/delta").asDouble()).isEqualTo(-3);
    assertThat(curve.at("/points/24").has("bid")).isFalse();
  }

  @Test
  void aSliceTakesTheNearestVegaAndThinningKeepsTheEnds() throws Exception {
    RiskGrid grid = site.populate(VEGA_MODEL, directory).served().tables().grid();
    JsonNode points = get("/api/curve?vega=2.2&book=" + BOOK, 200).get("points");
    assertThat(points)
        .hasSize((int) IntStream.range(0, grid.nodes()).mapToObj(grid::delta).distinct().count());
    for (JsonNode point : points) {
      double least =
          IntStream.range(0, grid.nodes())
              .filter(node -> grid.delta(node).doubleValue() == point.get("delta").asDouble())
              .mapToDouble(node -> Math.abs(grid.vega(node).doubleValue() - 2.2))
              .min()
              .orElseThrow();
      assertThat(Math.abs(point.get("vega").asDouble() - 2.2)).isEqualTo(least);
    }
    GridSlice thin = GridSlice.of(grid, 0, 4);
    assertThat(thin.thinned()).isTrue();
    assertThat(thin.nodes())
        .map(node -> grid.delta(node).doubleValue())
        .containsExactly(-3.0, -1.5, 0.0, 1.5, 3.0);
    assertThat(get("/api/makers", 200).at("/makers/1/vega").asDouble()).isEqualTo(3);
  }

  @Test
  void aBookSaysWhenItCannotBeTrusted() throws Exception {
    Adviser adviser = site.populate(Fixtures.MODEL, directory);
    site.publish(adviser, true, 0);
    assertThat(get("/api/status", 200).at("/stale_books/0").asText()).isEqualTo(BOOK);
    assertThat(get("/api/advice?book=" + BOOK, 200).findValues("regime")).isEmpty();
    site.publish(adviser, false, 60_000);
    assertThat(get("/api/status", 200).at("/silent_books/0").asText()).isEqualTo(BOOK);
    Event close = new Event.Status(Fixtures.nanos(9), CALL, TradingState.CLOSED);
    site.state.apply(close);
    adviser.follow(close, advice -> {});
    site.publish(adviser, true, 0);
    assertThat(get("/api/status", 200).get("stale_books")).isEmpty();
    assertThat(get("/api/books", 200).at("/books/0/state").asText()).isEqualTo("closed");

    site.model(BOOK, ModelEntry.Action.RETIRED, "any");
    assertThat(get("/api/advice?book=" + BOOK, 200).toString())
        .isEqualTo("{\"state\":\"retired\"}");
    assertThat(get("/api/makers", 200).get("makers")).isEmpty();
  }

  @Test
  void badRequestsNameTheirCause() throws Exception {
    site.populate(Fixtures.MODEL, directory);
    site.model("A/B", ModelEntry.Action.LIVE, "any");
    String curve = "/api/curve?book=" + BOOK;
    assertThat(get("/api/advice", 400).toString()).contains("book must be given");
    assertThat(get("/api/makers?book=X", 404).toString()).contains("no book X");
    assertThat(get(curve + "&symbol=X", 404).toString()).contains("no option X");
    assertThat(get(curve + "&vega=NaN", 400).toString()).contains("vega must be a number");
    for (String ticks : List.of("1", "4", "2.5", "1e99")) {
      assertThat(get(curve + "&spread_ticks=" + ticks, 400).toString()).contains("from 2 to 3");
    }
    assertThat(get("/api/statement?period=2023-13", 400).toString())
        .contains("period must be a day");
    assertThat(
            get(
                    "/api/timeline?maker=A&symbol=B&from=2023-10-23T10:00Z&to=2023-10-23T11:01Z&book="
                        + BOOK,
                    400)
                .toString())
        .contains("at most an hour");
    assertThat(get("/api/curve?book=A%2FB", 503).toString()).contains("no tables for A/B");
  }

  private JsonNode get(String path, int status) throws Exception {
    HttpResponse<String> response = site.get(path);
    assertThat(response.statusCode()).as(response.body()).isEqualTo(status);
    JsonNode described =
        description.get("paths").get(response.uri().getPath()).at("/get/responses/" + status);
    if (described.has("$ref")) {
      described = description.at(described.get("$ref").asText().substring(1));
    }
    ObjectNode schema = described.get("content").get("application/json").get("schema").deepCopy();
    schema.set("components", description.get("components"));
    JsonNode body = Fixtures.json(response.body().getBytes(UTF_8));
    assertThat(
            JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012)
                .getSchema(schema)
                .validate(body))
        .isEmpty();
    return body;
  }

  static void closeObjects(JsonNode node) {
    node.forEach(ApiTest::closeObjects);
    if (node.has("properties") && !node.has("additionalProperties")) {
      ((ObjectNode) node).put("additionalProperties", false);
    }
  }
}

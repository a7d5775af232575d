package rebateadvisor.app.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.LotFixtures;
import rebateadvisor.app.cli.Cli;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.exchange.Performance;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.simulation.MarketSimulator;

/** Writes reports with the command, and opens one in Chromium. */
class ReportPageIT {
  private static final String MARKUP = "</script><img src=x>";

  @TempDir Path directory;

  @Test
  void everyFigureIsDrawnFromTheFileAloneAndNamesStayText() throws IOException {
    Path model =
        write(
            "model.yaml",
            Fixtures.MODEL
                .replace("book: SPY-270115", "book: '" + MARKUP + "'")
                .replace(Fixtures.PUT, "'" + MARKUP + "'"));
    Path data =
        write(
            "day.csv",
            """
            ts,symbol,type,bid,bid_size,ask,ask_size,price,size,aggressor
            1698067800,SPY270115C00600000,quote,1.00,5,1.10,5,,,
            1698067830,SPY270115C00600000,quote,1.00,5,1.15,5,,,
            1698067840,SPY270115C00600000,quote,1.00,5,1.05,5,,,
            """);
    Path page = directory.resolve("report.html");

    Cli run = Cli.run("report", model, data, "--out", page, "--hours-per-day", 2);

    assertThat(run.exitCode()).as(run.err()).isZero();
    Design design = Fixtures.design(Fixtures.MODEL);
    try (Browser browser = Browser.start()) {
      browser.driver().get(page.toUri().toString());
      browser.awaitText("h1", MARKUP);
      browser.awaitText(
          "#what-it-buys",
          "No rebates",
          String.format(
              Locale.ROOT,
              "%,d",
              Math.round(Performance.of(design).rebatesPerSecond() * 7200 * 21)));
      browser.awaitText("#what-the-forecast-rests-on", "How fast the maker can hedge");
      assertFitsA4(browser);
      assertThat(browser.count("#lub-by-spread canvas")).isEqualTo(4);
      assertThat(browser.count("#spreads canvas")).isEqualTo(4);
      assertThat(browser.count("canvas")).isEqualTo(browser.count("[data-chart]"));
      assertThat(browser.count("#transitions table")).isEqualTo(3);
      assertThat(browser.count("#policy .strip .improves_for_rebate")).isPositive();
      JsonNode shares = chart(browser, "#spreads figure:nth-child(2) .chart");
      assertThat(shares.at("/series/1/y")).map(JsonNode::asDouble).containsExactly(0.0, 75.0, 25.0);
      assertThat(chart(browser, "#lub-by-spread .chart").at("/series/0/y/0").asDouble())
          .isCloseTo(design.row(new Cell(0, Side.BID, 2), 0).lub(), withinPercentage(1e-3));
      assertThat(browser.count("img")).isZero();
      assertThat(browser.complaints()).isEmpty();
    }
  }

  @Test
  void withTradesItDrawsTheValidationAndTheMarkoutCurves() throws IOException {
    StringBuilder day = new StringBuilder();
    new MarketSimulator(ModelFile.parse(Fixtures.PAYABLE_MODEL, "market"), 1, Fixtures.nanos(0))
        .runUntil(
            Fixtures.nanos(20_000),
            event ->
                day.append(new String(EventJson.write(event), StandardCharsets.UTF_8))
                    .append('\n'));
    Path page = directory.resolve("report.html");

    Cli run =
        Cli.run(
            "report",
            write("model.yaml", Fixtures.PAYABLE_MODEL),
            write("day.jsonl", day.toString()),
            "--out",
            page,
            "--no-sensitivity");

    assertThat(run.exitCode()).as(run.err()).isZero();
    try (Browser browser = Browser.start()) {
      browser.driver().get(page.toUri().toString());
      browser.awaitText("#validation", "held on 1 of 1 days", "2023-10-23", "foreseen");
      assertThat(browser.count("#validation canvas")).isEqualTo(6);
      assertThat(browser.count("#adverse-selection canvas")).isEqualTo(8);
      JsonNode improving =
          chart(browser, "#adverse-selection .panels + .panels figure:nth-child(2) .chart");
      assertThat(improving.at("/series/0/y/0").asDouble())
          .as("ticks lost at once")
          .isBetween(0.9, 1.1);
      assertThat(browser.complaints()).isEmpty();
    }
  }

  @Test
  void badFlagsAreRefusedByName() throws IOException {
    Path model = write("model.yaml", Fixtures.MODEL);
    Path page = directory.resolve("report.html");

    assertThat(Cli.run("report", model, "--out", page, "--symbol", "X").err())
        .contains("--symbol must be an option of SPY-270115");
    assertThat(Cli.run("report", model, "--out", model).err()).contains("would overwrite");
    assertThat(Cli.run("report", model, "--out", page, "--profile", "x").exitCode()).isEqualTo(2);
    assertThat(page).doesNotExist();
  }

  @Test
  void aPlansPagesAndAReviewKeepNamesAsTextAndFitA4() throws IOException {
    Path model =
        write("model.yaml", LotFixtures.PER_CONTRACT.replace("SPY-270115", "'" + MARKUP + "'"));
    Path plan = directory.resolve("plan");
    Path data =
        write(
            "day.jsonl",
            LotFixtures.market(0, 1200).stream()
                .map(EventJson::text)
                .collect(Collectors.joining("\n")));
    assertThat(Cli.run("plan", model, "--budget=300000", "--hours=100", "--out", plan).exitCode())
        .isZero();
    assertThat(
            Cli.run(
                    "review",
                    data,
                    "--from=2023-10-23T13:40Z",
                    "--out",
                    plan.resolve("review.html"))
                .exitCode())
        .isZero();

    try (Browser browser = Browser.start()) {
      for (List<String> page :
          List.of(
              List.of("board", "1", MARKUP, "It is expected to cost"),
              List.of("filing", "0", MARKUP, "a contract"),
              List.of("review", "4", "cannot tell", "Depth"))) {
        browser.driver().get(plan.resolve(page.get(0) + ".html").toUri().toString());
        browser.awaitText("body", page.get(2), page.get(3));
        assertThat(browser.count("canvas")).isEqualTo(Integer.parseInt(page.get(1)));
        assertThat(browser.count("img")).isZero();
        assertFitsA4(browser);
        assertThat(browser.complaints()).isEmpty();
      }
    }
  }

  /**
   * Lays the page out for print at the width inside A4's margins, where nothing may stick out or
   * scroll.
   */
  private static void assertFitsA4(Browser browser) {
    browser.driver().executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", "print"));
    browser
        .driver()
        .executeCdpCommand(
            "Emulation.setDeviceMetricsOverride",
            Map.of("width", 680, "height", 1000, "deviceScaleFactor", 1, "mobile", false));
    browser.eventually(
        () ->
            assertThat(
                    (List<?>)
                        browser
                            .driver()
                            .executeScript(
                                "return [...document.querySelectorAll('table, canvas,"
                                    + " p')].filter(each => each.getBoundingClientRect().right >"
                                    + " 681).map(each => each.closest('section')?.id)"))
                .isEmpty());
    browser.driver().executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", ""));
    browser.driver().executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
  }

  private static JsonNode chart(Browser browser, String selector) {
    return Fixtures.json(
        browser.element(selector).getDomAttribute("data-chart").getBytes(StandardCharsets.UTF_8));
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(directory.resolve(name), text);
  }
}

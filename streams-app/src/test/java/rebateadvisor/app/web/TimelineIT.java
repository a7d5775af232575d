package rebateadvisor.app.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TestVenue;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.cli.Cli;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.EventSender;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.app.service.Service;
import rebateadvisor.app.service.StateDirectory;
import rebateadvisor.app.service.Teardown;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;

/** Drives the timeline and the statement in Chromium, over a real service and broker. */
class TimelineIT {
  @TempDir Path directory;
  private final Teardown teardown = new Teardown();

  @AfterEach
  void stop() {
    teardown.close();
  }

  @Test
  void oneClickLeadsFromAnAlertOrAMakerToHerTimeline() throws Exception {
    Browser browser = teardown.add(Browser.start());
    ServedBook served = Fixtures.served(Fixtures.PAYABLE_MODEL, directory.resolve("tables"));
    List<Event> events =
        TestVenue.events(served, 1, 200, TestVenue.Trick.OBEDIENT, TestVenue.Trick.PHANTOM);
    served.tables().close();
    Service service =
        teardown.add(
            Service.start(
                List.of(directory.resolve("tables")),
                new Service.Broker.Embedded(0),
                0,
                teardown.add(StateDirectory.claim(null)),
                ServiceConfig.parse(
                    TestVenue.SETTINGS.replace("}", ", fill_tolerance_seconds: 0}")
                        + "partitions: 1\nstale_after_seconds: 3600")));
    EventSender sender = teardown.add(new EventSender(service.cluster()));
    events.forEach(
        event ->
            sender.send(
                Topics.of(event),
                null,
                new String(EventJson.write(event), UTF_8)
                    .replace("PHANTOM", Site.MARKUP)
                    .getBytes(UTF_8)));
    sender.flush();
    String site = "http://127.0.0.1:" + service.httpPort();
    teardown
        .add(new TopicReader(service.cluster(), Topics.STATUS))
        .awaitNewest(
            LedgerStatus.key(Site.BOOK),
            status -> status.path("accrued_to_nanos").asLong() > Fixtures.nanos(190));

    browser.driver().get(site + "/#alerts");
    browser.awaitText(".standing", "traded through", "Money at stake");
    browser.eventually(() -> browser.element(".standing a[href^='#timeline']").click());
    browser.awaitText("h2", Site.MARKUP, "2023-10-23 13:28:00 to 13:33:00 UTC");
    browser.awaitText(".stretches", "improve", "traded through");
    browser.awaitText(".facts", "with 0 fills of hers");
    assertThat(browser.count(".chart canvas")).isEqualTo(3);
    browser.click("Later");
    browser.awaitText("h2", "13:33:00 to 13:38:00");

    browser.click("Makers");
    browser.awaitText(".makers", "Withheld");
    browser.click("OBEDIENT");
    browser.awaitText("h2", "OBEDIENT", "13:33:20");
    assertThat(browser.element(".facts").getText()).containsPattern("Withheld\\s+0.00");

    assertThat(
            Cli.run(
                    "exclude",
                    Site.BOOK,
                    "--from=2023-10-23T13:30Z",
                    "--to=2023-10-23T13:31Z",
                    "--reason=" + Site.MARKUP + " outage",
                    "--bootstrap=" + service.cluster().bootstrap())
                .exitCode())
        .isZero();
    browser.click("Statement");
    browser.awaitText(".statement", "OBEDIENT", Site.MARKUP + " outage");
    assertThat(get(browser.element("a[download]").getDomProperty("href")))
        .isEqualTo(
            Cli.run(
                    "statement",
                    "--day=2023-10-23",
                    "--format=csv",
                    "--bootstrap=" + service.cluster().bootstrap())
                .out());
    assertThat(browser.count("body script, body img")).isZero();
    assertThat(browser.complaints()).isEmpty();

    JsonNode description = Fixtures.json(get(site + "/api/openapi.json").getBytes(UTF_8));
    Map.of(
            "Timeline",
            "timeline?book=" + Site.BOOK + "&maker=OBEDIENT&symbol=" + Fixtures.CALL,
            "Statement",
            "statement?period=2023-10&by=firm")
        .forEach(
            (name, path) -> {
              ObjectNode schema = description.at("/components/schemas/" + name).deepCopy();
              schema.set("components", description.get("components"));
              browser.eventually(
                  () ->
                      assertThat(
                              JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012)
                                  .getSchema(schema)
                                  .validate(
                                      Fixtures.json(get(site + "/api/" + path).getBytes(UTF_8))))
                          .isEmpty());
            });
  }

  private static String get(String url) {
    try (InputStream body = URI.create(url).toURL().openStream()) {
      return new String(body.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

package rebateadvisor.app.web;

import static org.assertj.core.api.Assertions.assertThat;
import static rebateadvisor.app.Fixtures.CALL;
import static rebateadvisor.app.Fixtures.PUT;
import static rebateadvisor.app.web.Site.BOOK;
import static rebateadvisor.app.web.Site.MARKUP;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.advice.Adviser;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.models.ModelEntry;

/** Drives the dashboard in Chromium. */
class DashboardIT {
  private static final String TOKEN = "0123456789abcdef";

  @TempDir Path directory;
  private Browser browser;

  @BeforeEach
  void startBrowser() {
    browser = Browser.start();
  }

  @AfterEach
  void stopBrowser() {
    if (browser != null) {
      browser.close();
    }
  }

  @Test
  void everyViewShowsTheClusterAndNamesStayText() throws IOException {
    try (Site site = new Site(HttpAccess.loopback(0))) {
      browser.driver().get(site.url("/"));
      browser.awaitText("main", "No book is in service");
      browser.click("Books");
      site.populate(Fixtures.MODEL, directory);
      browser.awaitText(".books", BOOK, "12.75", "50.0%");
      browser.awaitText(".advice", CALL, "1.15", "no quote", "over limit", "stand aside", MARKUP);
      assertNoMarkup();

      browser.click("Makers");
      browser.awaitText(
          ".makers tbody tr:nth-child(1)", MARKUP, "20.0%", "−4.00 / ±3", "off target", "0.25");
      browser.awaitText(
          ".makers tbody tr:nth-child(2)", "MM1", "90.0%", "+1.50 / ±3", "none", "12.50");
      assertNoMarkup();
      browser.element("[data-param=order] [value=rebate]").click();
      browser.awaitText(".makers tbody tr:nth-child(1)", "MM1");
      browser.element("[data-param=find]").sendKeys("script");
      browser.eventually(() -> assertThat(browser.count(".makers tbody tr")).isEqualTo(1));

      browser.click("LUB curve");
      browser.awaitText(".markers", MARKUP, "closed", "MM1");
      assertThat(browser.count(".chart canvas")).isEqualTo(2);
      String call = browser.element(".markers").getText();
      browser.element("[data-param=symbol] [value=" + PUT + "]").click();
      browser.eventually(
          () -> assertThat(browser.element(".markers").getText()).isNotEqualTo(call));
      assertNoMarkup();

      browser.click("Models");
      browser.awaitText(".history", "publish", "Because " + MARKUP);
      assertThat(browser.count(".chart canvas")).isEqualTo(1);
      assertNoMarkup();

      browser.click("Alerts");
      browser.awaitText(".standing", "critical", "over limit", "About " + MARKUP);
      browser.awaitText(".recent", "flicker", "cleared");
      assertNoMarkup();
      site.alert(AlertKind.OVER_LIMIT, Alert.State.CLEARED, MARKUP);
      browser.eventually(() -> assertThat(browser.count(".standing tbody tr")).isEqualTo(1));
      assertThat(browser.complaints()).isEmpty();
    }
  }

  @Test
  void afterLoggingInItSaysWhenItsFiguresAreOldAndRecovers() throws IOException {
    int port;
    try (Site site = new Site(HttpAccess.of("127.0.0.1", 0, TOKEN))) {
      port = site.server.port();
      Adviser adviser = site.populate(Fixtures.MODEL, directory);
      browser.driver().get(site.url("/#books"));
      browser.signIn(TOKEN);
      browser.awaitText(".health", "Connected");
      site.publish(adviser, true, 0);
      browser.awaitText("#notices", "Feed stale", BOOK);
      assertThat(browser.element(".advice tbody").getText())
          .contains("stale")
          .doesNotContain("improve");
      site.publish(adviser, false, 60_000);
      browser.awaitText("#notices", "No recent report");
      site.alert(AlertKind.LEDGER_STALLED, Alert.State.RAISED, "host:1");
      browser.awaitText("#notices", "About host:1");

      site.notReadyBecause = Optional.of("Kafka does not answer");
      browser.awaitText("#notices", "not ready: Kafka does not answer");
    }
    browser.awaitText("#notices", "Connection lost", "The figures below are from");
    browser.awaitText("main.old", BOOK);

    try (Site site = new Site(HttpAccess.of("127.0.0.1", port, TOKEN))) {
      for (int book = 0; book < 250; book++) {
        site.model("B" + book, ModelEntry.Action.LIVE, "any");
      }
      browser.awaitText("main:not(.old) .pager", "1 to 200 of 250 rows");
      browser.click("Next");
      browser.awaitText(".pager", "201 to 250");
      assertThat(browser.element("#notices").getText()).isEmpty();
    }
  }

  private void assertNoMarkup() {
    assertThat(browser.count("body script, body img")).isZero();
  }
}

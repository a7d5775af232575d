package rebateadvisor.app.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium from the PATH, which can reach nothing but 127.0.0.1. */
record Browser(ChromeDriver driver) implements AutoCloseable {

  /** With both programs named, Selenium downloads nothing and reports nothing. */
  static Browser start() {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(find("chromium", "chromium-browser", "google-chrome"))
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-dev-shm-usage",
                "--no-proxy-server",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--window-size=1400,900");
    if ("root".equals(System.getProperty("user.name"))) {
      // Chromium refuses to start its sandbox as root.
      options.addArguments("--no-sandbox");
    }
    return new Browser(
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(find("chromedriver")).build(),
            options));
  }

  private static File find(String... names) {
    Optional<File> found =
        Stream.of(names)
            .flatMap(
                name ->
                    Stream.of(System.getenv("PATH").split(File.pathSeparator))
                        .map(folder -> new File(folder, name)))
            .filter(File::canExecute)
            .findFirst();
    String missing = "the browser test needs " + names[0] + " on the PATH";
    if (found.isEmpty() && System.getenv("REBATE_REQUIRE_TOOLS") != null) {
      throw new AssertionError(missing);
    }
    return found.orElseGet(
        () -> {
          System.err.println("Skipped: " + missing);
          return abort(missing);
        });
  }

  WebElement element(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  int count(String selector) {
    return driver.findElements(By.cssSelector(selector)).size();
  }

  void click(String linkText) {
    driver.findElement(By.partialLinkText(linkText)).click();
  }

  void awaitText(String selector, String... texts) {
    eventually(() -> assertThat(element(selector).getText()).contains(texts));
  }

  void eventually(Runnable check) {
    await().atMost(Duration.ofSeconds(30)).ignoreExceptions().untilAsserted(check::run);
  }

  /**
   * Script errors, failed loads and breaches of the content security policy, since the last call.
   */
  List<String> complaints() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .toList();
  }

  @Override
  public void close() {
    driver.quit();
  }
}

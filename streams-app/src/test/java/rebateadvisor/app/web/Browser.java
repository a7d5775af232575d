package rebateadvisor.app.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import rebateadvisor.app.Programs;

/** Headless Chromium from the PATH, which can reach nothing but 127.0.0.1. */
record Browser(ChromeDriver driver) implements AutoCloseable {

  /** With both programs named, Selenium downloads nothing and reports nothing. */
  static Browser start() {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(Programs.find("chromium", "chromium-browser", "google-chrome"))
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
            new ChromeDriverService.Builder()
                .usingDriverExecutable(Programs.find("chromedriver"))
                .build(),
            options));
  }

  WebElement element(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  /** As a person would, with time for the page to be drawn again between two keys. */
  void type(String selector, String text) throws InterruptedException {
    element(selector).click();
    for (int key = 0; key < text.length(); key++) {
      new Actions(driver).sendKeys(text.substring(key, key + 1)).perform();
      Thread.sleep(120);
    }
  }

  void signIn(String token) {
    eventually(() -> element("#token").sendKeys(token + Keys.ENTER));
    awaitText("header", "Sign out");
  }

  /**
   * Writes a picture if -Dpictures.to names a directory, and says whether the page fits the width.
   */
  boolean fits(int widthPixels, String name) throws IOException, InterruptedException {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", widthPixels, "height", 1000, "deviceScaleFactor", 1, "mobile", false));
    driver.executeScript("dispatchEvent(new Event('hashchange'))");
    Thread.sleep(300);
    String pictures = System.getProperty("pictures.to");
    if (pictures != null) {
      Files.write(
          Path.of(pictures, name + "-" + widthPixels + ".png"),
          driver.getScreenshotAs(OutputType.BYTES));
    }
    return Boolean.TRUE.equals(
        driver.executeScript(
            "return [document.documentElement, ...document.querySelectorAll('.scroll')].every(box"
                + " => box.scrollWidth <= box.clientWidth)"));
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

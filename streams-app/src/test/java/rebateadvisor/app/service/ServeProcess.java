package rebateadvisor.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.broker.EmbeddedKafka;
import rebateadvisor.app.cli.Cli;

/** {@code serve} in a process of its own. */
record ServeProcess(Process process, Path log, Path state) implements AutoCloseable {
  static ServeProcess start(EmbeddedKafka kafka, String config, Path directory) throws IOException {
    return start(
        Cli.processWords(List.of()), "--bootstrap=" + kafka.bootstrap(), config, directory);
  }

  /** With the words that start the program, the flag that says where Kafka is, and any others. */
  static ServeProcess start(
      List<String> launcher, String broker, String config, Path directory, String... flags)
      throws IOException {
    Path log = Files.createDirectories(directory).resolve("log");
    Path state = directory.resolve("state");
    List<String> command = new ArrayList<>(launcher);
    Collections.addAll(
        command,
        "serve",
        broker,
        "--http-port=0",
        "--state-dir=" + state,
        "--config=" + Files.writeString(directory.resolve("config.yaml"), config));
    Collections.addAll(command, flags);
    return new ServeProcess(
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start(),
        log,
        state);
  }

  String logged() throws IOException {
    return Files.readString(log);
  }

  /** Waits for the instance to have been ready once. */
  String get(String path) throws IOException {
    await()
        .pollDelay(Duration.ZERO)
        .atMost(TopicReader.PATIENCE)
        .untilAsserted(() -> assertThat(logged()).containsPattern("HTTP: \\S+\\s"));
    Matcher address = Pattern.compile("HTTP: (\\S+)").matcher(logged());
    assertThat(address.find()).isTrue();
    try (InputStream body = URI.create(address.group(1) + path).toURL().openStream()) {
      return new String(body.readAllBytes(), UTF_8);
    }
  }

  /** Sends SIGKILL. */
  void kill() {
    process.destroyForcibly().onExit().join();
  }

  /** Sends SIGTERM, and gives the exit code. */
  int terminate() throws InterruptedException {
    process.destroy();
    assertThat(process.waitFor(TopicReader.PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
    return process.exitValue();
  }

  @Override
  public void close() {
    kill();
  }
}

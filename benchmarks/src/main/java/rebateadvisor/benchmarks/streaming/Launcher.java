package rebateadvisor.benchmarks.streaming;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/** The command line of one source tree, run as its users run it. */
record Launcher(Path tree) {
  private static final String CONFIG = "stale_after_seconds: 3600\nmodels: {mode: pinned}\n";

  /** What a command printed, and how long it took. */
  record Printed(String text, double seconds) {}

  Printed run(Map<String, String> environment, String... words)
      throws IOException, InterruptedException {
    Path errors = Files.createTempFile("rebate-benchmark-", ".err");
    try {
      ProcessBuilder builder = command(Stream.of(words)).redirectError(errors.toFile());
      builder.environment().putAll(environment);
      long startNanos = System.nanoTime();
      Process process = builder.start();
      String text = new String(process.getInputStream().readAllBytes(), UTF_8);
      if (process.waitFor() != 0) {
        throw new IOException(String.join(" ", words) + " failed: " + Files.readString(errors));
      }
      return new Printed(text, (System.nanoTime() - startNanos) / 1e9);
    } finally {
      Files.delete(errors);
    }
  }

  /** The chain's tables. Have the release solve them, as it could not open a later one's. */
  Path chainTables(Path root) throws IOException, InterruptedException {
    try (InputStream yaml =
        new GZIPInputStream(
            Files.newInputStream(root.resolve("benchmarks/models/chain-200.yaml.gz")))) {
      return tables(root, "chain", new String(yaml.readAllBytes(), UTF_8));
    }
  }

  /** Those of a book of two options, whose symbols the chain does not have. */
  Path smallTables(Path root) throws IOException, InterruptedException {
    return tables(
        root,
        "small",
        Files.readString(root.resolve("examples/spxw.yaml")).replace("SPXW", "SMALL"));
  }

  private Path tables(Path root, String name, String yaml)
      throws IOException, InterruptedException {
    Path tables = root.resolve("benchmarks/target/release-" + name + "-tables");
    if (!Files.exists(tables)) {
      run(
          Map.of(),
          "solve",
          Files.writeString(tables.resolveSibling(name + ".yaml"), yaml).toString(),
          "--out=" + tables);
    }
    return tables;
  }

  /** Starts {@code serve}, with these lines of config more, and waits until its models are live. */
  Serving serve(Rig rig, List<Path> tables, String config) throws IOException {
    return serve(rig, tables, config, Map.of());
  }

  Serving serve(Rig rig, List<Path> tables, String config, Map<String, String> environment)
      throws IOException {
    Path log = rig.directory().resolve("serve.log");
    Stream<String> words =
        Stream.of(
            "serve",
            "--bootstrap=" + rig.cluster().bootstrap(),
            "--http-port=0",
            "--state-dir=" + rig.directory().resolve("state"),
            "--config="
                + Files.writeString(rig.directory().resolve("config.yaml"), CONFIG + config));
    ProcessBuilder serve =
        command(Stream.concat(words, tables.stream().map(each -> "--tables=" + each)))
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    serve.environment().putAll(environment);
    return new Serving(rig, serve.start(), log, tables.size());
  }

  private ProcessBuilder command(Stream<String> words) {
    return new ProcessBuilder(
        Stream.concat(Stream.of(tree.resolve("rebate-advisor").toString()), words).toList());
  }
}

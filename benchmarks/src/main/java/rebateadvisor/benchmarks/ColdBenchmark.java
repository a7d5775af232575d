package rebateadvisor.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.RebateTerms;

/** Times whole commands at the shell, each in a new process, against the first release. */
public final class ColdBenchmark {
  private static final int EXPIRIES = 10;

  private final Path work;
  private final String launcher;
  private final String released;
  private final int rounds;

  private ColdBenchmark(Path work, String launcher, String released, int rounds) {
    this.work = work;
    this.launcher = launcher;
    this.released = released;
    this.rounds = rounds;
  }

  /** Takes the roots of the project and of the release, and the rounds. */
  public static void main(String[] args) throws IOException, InterruptedException {
    Path work = Files.createTempDirectory("rebate-cold");
    try {
      new ColdBenchmark(
              work,
              args[0] + "/rebate-advisor",
              args[1] + "/rebate-advisor",
              Integer.parseInt(args[2]))
          .run(Path.of(args[0]));
    } finally {
      FileUtils.deleteQuietly(work.toFile());
    }
  }

  private void run(Path root) throws IOException, InterruptedException {
    String spxw = root.resolve("examples/spxw.yaml").toString();
    Path chainFile = root.resolve("benchmarks/models/chain-200.yaml.gz");
    Model chain = ModelFile.read(chainFile);
    // Once untimed, so that the launcher has made its archive of classes.
    time(launcher, null, "solve", spxw, "--out", "OUT");
    System.out.printf(
        Locale.ROOT, "%-24s %10s %10s %8s%n", "median seconds", "release", "now", "faster");
    compare("solve SPXW", null, "solve", spxw, "--out", "OUT");
    compare("export value", null, "export", "OUT", "value");
    compare("report SPXW", null, "report", spxw, "--out", "OUT.html");
    compare("demo, to first advice", "Dashboard:", "demo", "--seconds", "1", "--http-port", "0");
    TimedProcess small =
        compare("solve 200 options", null, "solve", chainFile.toString(), "--out", "OUT");
    System.out.printf(
        Locale.ROOT,
        "  tables %.0f MB against %.0f MB; peak memory %.0f MB%n",
        megabytes(launcher),
        megabytes(released),
        small.peakMegabytes());
    Book book = chain.book();
    solve(
        "the same, payable",
        ModelFile.toYaml(
            chain.withBook(book.withRebate(RebateTerms.payable(book.rebate().targetRates())))),
        small);
    solve("2,000 options", withMoreExpiries(chain), small);
  }

  private TimedProcess compare(String name, @Nullable String awaited, String... words)
      throws IOException, InterruptedException {
    List<TimedProcess> before = new ArrayList<>();
    List<TimedProcess> now = new ArrayList<>();
    for (int round = 0; round < rounds; round++) {
      before.add(time(released, awaited, words));
      now.add(time(launcher, awaited, words));
    }
    double then = median(before).seconds();
    System.out.printf(
        Locale.ROOT,
        "%-24s %10.2f %10.2f %7.2fx%n",
        name,
        then,
        median(now).seconds(),
        then / median(now).seconds());
    return median(now);
  }

  private void solve(String name, String model, TimedProcess small)
      throws IOException, InterruptedException {
    TimedProcess own =
        time(
            launcher,
            null,
            "solve",
            Files.writeString(work.resolve("model.yaml"), model).toString(),
            "--out",
            "OUT");
    System.out.printf(
        Locale.ROOT,
        "%-24s %.1f s, %.1f times the chain of 200; peak memory %.0f MB, %.1f times; tables %.0f"
            + " MB%n",
        name,
        own.seconds(),
        own.seconds() / small.seconds(),
        own.peakMegabytes(),
        own.peakMegabytes() / small.peakMegabytes(),
        megabytes(launcher));
  }

  /** Each copy of the chain has its own fill rates, from 0.55 to 1.45 times the chain's. */
  private static String withMoreExpiries(Model chain) {
    ObjectNode model = (ObjectNode) ModelFile.toJson(chain);
    JsonNode options = model.remove("options");
    ArrayNode all = model.putArray("options");
    for (int expiry = 0; expiry < EXPIRIES; expiry++) {
      for (JsonNode option : options) {
        ObjectNode copy = option.deepCopy();
        all.add(copy.put("symbol", option.get("symbol").asText() + "E" + expiry));
        for (JsonNode side : copy.get("fill_rates")) {
          for (JsonNode rates : side) {
            for (int level = 0; level < rates.size(); level++) {
              ((ArrayNode) rates).set(level, (0.55 + 0.1 * expiry) * rates.get(level).asDouble());
            }
          }
        }
      }
    }
    return model.toString();
  }

  /** {@code OUT} in a word stands for a path of the program's own. */
  private TimedProcess time(String program, @Nullable String awaited, String... words)
      throws IOException, InterruptedException {
    return TimedProcess.run(
        Stream.concat(
                Stream.of(program),
                Arrays.stream(words)
                    .map(word -> word.startsWith("OUT") ? out(program) + word.substring(3) : word))
            .toList(),
        awaited,
        work.resolve("log"));
  }

  private Path out(String program) {
    return work.resolve(program.equals(released) ? "released" : "now");
  }

  private double megabytes(String program) {
    return FileUtils.sizeOfDirectory(out(program).toFile()) / 1e6;
  }

  private static TimedProcess median(List<TimedProcess> runs) {
    return runs.stream()
        .sorted(Comparator.comparingDouble(TimedProcess::seconds))
        .toList()
        .get(runs.size() / 2);
  }
}

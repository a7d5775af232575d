package rebateadvisor.app.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Runs a command in this JVM and keeps what it printed. */
public record Cli(int exitCode, String out, String err) {
  public static Cli run(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = Arrays.stream(args).map(String::valueOf).toArray(String[]::new);
    int exitCode = Main.run(new PrintWriter(out), new PrintWriter(err), words);
    return new Cli(exitCode, out.toString(), err.toString());
  }

  /** What runs a command in a JVM of its own, with the quick compiler alone for a fast start. */
  public static List<String> processWords(List<String> jvmFlags, Object... args) {
    List<String> words = new ArrayList<>();
    words.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    // Only the opened packages carry over: the program must silence Chronicle by itself.
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(flag -> flag.startsWith("--") && !flag.startsWith("--add-modules"))
        .forEach(words::add);
    if (Runtime.version().feature() >= 23) {
      // As the launcher does.
      words.add("--sun-misc-unsafe-memory-access=allow");
    }
    words.addAll(jvmFlags);
    Collections.addAll(
        words,
        "-XX:TieredStopAtLevel=1",
        "-cp",
        System.getProperty("java.class.path"),
        Main.class.getName());
    Arrays.stream(args).map(String::valueOf).forEach(words::add);
    return words;
  }
}

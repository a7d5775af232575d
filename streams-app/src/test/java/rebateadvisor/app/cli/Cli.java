package rebateadvisor.app.cli;

import java.io.File;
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

  /** What runs a command in a JVM of its own. */
  public static List<String> processWords(List<String> jvmFlags, Object... args) {
    List<String> words = javaWords();
    // Only the opened packages carry over: the program must silence Chronicle by itself.
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(flag -> flag.startsWith("--") && !flag.startsWith("--add-modules"))
        .forEach(words::add);
    if (Runtime.version().feature() >= 23) {
      // As the launcher does.
      words.add("--sun-misc-unsafe-memory-access=allow");
    }
    words.addAll(jvmFlags);
    words.add(Main.class.getName());
    Arrays.stream(args).map(String::valueOf).forEach(words::add);
    return words;
  }

  /** What starts a JVM with this one's classes, tuned for a short life. */
  public static List<String> javaWords() {
    List<String> words = new ArrayList<>();
    Collections.addAll(
        words,
        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        "-XX:TieredStopAtLevel=1",
        "-XX:ReservedCodeCacheSize=240m",
        "-XX:+UseSerialGC");
    String classPath = System.getProperty("java.class.path");
    String archive = System.getProperty("class.archive");
    if (archive != null) {
      words.add("-XX:SharedArchiveFile=" + archive);
      // An archive serves only a class path that starts as the one it was made with.
      classPath = System.getProperty("class.archive.jar") + File.pathSeparator + classPath;
    }
    Collections.addAll(words, "-cp", classPath);
    return words;
  }
}

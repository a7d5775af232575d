package rebateadvisor.app.cli.design;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** The commands that lead from what {@code init} wrote to advice, as a shell takes them. */
public final class NextCommands {
  /** {@code replay} needs these to read the data as {@code init} did. */
  private static final List<String> FORMAT_FLAGS =
      List.of("--zone", "--date-order", "--data-symbol", "--columns", "--sort", "--venue");

  private NextCommands() {}

  static void print(
      PrintWriter out, List<Path> tables, Path config, List<Path> data, ParseResult flags) {

    List<String> replay = new ArrayList<>(List.of("replay"));
    data.forEach(file -> replay.add(word(file)));
    for (String flag : FORMAT_FLAGS) {
      OptionSpec given = flags.matchedOption(flag);
      if (given != null) {
        for (String value : given.originalStringValues()) {
          replay.add(flag.equals("--sort") && value.equals("true") ? flag : flag + "=" + value);
        }
      }
    }
    replay.addAll(List.of("--bootstrap", "127.0.0.1:9092"));
    out.printf(
        "%nWhat is assumed is marked so in the files; after changing a model, solve it again."
            + " Next:%n  %s%nOnce it logs Advising, replay the data with a trial maker, and see her"
            + " advice at http://127.0.0.1:8080/:%n  %s%nTo keep to a budget, give the models to"
            + " plan, and serve what it writes.%n",
        serve(tables, config), line(replay));
  }

  public static String serve(List<Path> tables, @Nullable Path config) {
    List<String> serve = new ArrayList<>(List.of("serve"));
    tables.forEach(each -> serve.addAll(List.of("--tables", word(each))));
    if (config != null) {
      serve.addAll(List.of("--config", word(config)));
    }
    serve.addAll(List.of("--embedded-kafka", "9092"));
    return line(serve);
  }

  private static String word(Path path) {
    return (path.toString().matches("(?s)[-@].*") ? "./" : "") + path;
  }

  /** In a checkout the launcher is not on the path. */
  private static String line(List<String> words) {
    return (Files.isRegularFile(Path.of("rebate-advisor")) ? "./" : "")
        + "rebate-advisor "
        + words.stream()
            .map(
                word ->
                    word.matches("[\\w./:=,+-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
            .collect(Collectors.joining(" "));
  }
}

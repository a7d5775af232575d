package rebateadvisor.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

class HelpTest {
  private static final Pattern EXAMPLE = Pattern.compile("rebate-advisor ([^>|)#\\n]*)");
  private static final Pattern WORD = Pattern.compile("'[^']*'|\"[^\"]*\"|\\S+");

  static Stream<String> commands() {
    return withDescendants(program())
        .filter(command -> !command.getCommandSpec().helpCommand())
        .map(command -> command.getCommandSpec().qualifiedName())
        .distinct();
  }

  @ParameterizedTest
  @MethodSource("commands")
  void hasHelpWithAnExampleOfItsOwnThatParses(String command) {
    Cli help = Cli.run(Arrays.stream((command + " --help").split(" ")).skip(1).toArray());

    assertThat(help.exitCode()).isZero();
    assertThat(help.out()).contains("Usage: " + command, "\nExample");
    String examples = help.out().substring(help.out().indexOf("\nExample")).replace("\\\n", " ");
    assertThat(examples).contains(command + (command.contains(" ") ? "" : " "));
    EXAMPLE
        .matcher(examples)
        .results()
        .forEach(
            example ->
                program()
                    .parseArgs(
                        WORD.matcher(example.group(1))
                            .results()
                            .map(MatchResult::group)
                            .toArray(String[]::new)));
  }

  @Test
  void bashCompletesCommandsAndFlags(@TempDir Path directory) throws Exception {
    Path script = Files.writeString(directory.resolve("completion"), Cli.run("completion").out());

    assertThat(complete(script, "sol")).isEqualTo("solve");
    assertThat(complete(script, "models", "rol")).isEqualTo("rollback");
    assertThat(complete(script, "serve", "--boot")).isEqualTo("--bootstrap");
  }

  private static String complete(Path script, String... words) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                "bash",
                "-c",
                """
                source "$0"
                COMP_WORDS=(rebate-advisor "$@") COMP_CWORD=$# COMP_LINE="rebate-advisor $*"
                _complete_rebate-advisor
                echo "${COMPREPLY[*]}"
                """,
                script.toString()));
    command.addAll(List.of(words));
    return new String(new ProcessBuilder(command).start().getInputStream().readAllBytes(), UTF_8)
        .strip();
  }

  private static CommandLine program() {
    return Main.commandLine();
  }

  private static Stream<CommandLine> withDescendants(CommandLine command) {
    return Stream.concat(
        Stream.of(command),
        command.getSubcommands().values().stream().flatMap(HelpTest::withDescendants));
  }
}

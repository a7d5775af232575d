package rebateadvisor.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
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

  private static CommandLine program() {
    return Main.commandLine();
  }

  private static Stream<CommandLine> withDescendants(CommandLine command) {
    return Stream.concat(
        Stream.of(command),
        command.getSubcommands().values().stream().flatMap(HelpTest::withDescendants));
  }
}

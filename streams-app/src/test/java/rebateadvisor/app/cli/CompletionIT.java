package rebateadvisor.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompletionIT {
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
}

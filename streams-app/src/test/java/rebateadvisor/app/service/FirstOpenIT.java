package rebateadvisor.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.cli.Cli;
import rebateadvisor.app.cli.Main;
import rebateadvisor.precompute.tables.Tables;

/** The first tables that a process opens may be opened by several threads at once. */
class FirstOpenIT {
  @Test
  void eightThreadsOpenAndReadTablesInANewProcess(@TempDir Path directory) throws Exception {
    List<String> command =
        new ArrayList<>(
            Cli.processWords(List.of(), Fixtures.tables(Fixtures.MODEL, directory.resolve("spy"))));
    command.set(command.indexOf(Main.class.getName()), Opener.class.getName());

    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();

    String said = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(said).isZero();
  }

  public static final class Opener {
    private Opener() {}

    public static void main(String[] args) {
      IntStream.range(0, 8)
          .mapToObj(
              number ->
                  CompletableFuture.runAsync(
                      () -> read(Path.of(args[0]), number), task -> new Thread(task).start()))
          .toList()
          .forEach(CompletableFuture::join);
    }

    private static void read(Path directory, int number) {
      // Staggered, so that one thread compiles a class while another compiles a different one.
      LockSupport.parkNanos(number * 60_000_000L);
      try (Tables tables = Tables.open(directory)) {
        tables.newReader();
      }
    }
  }
}

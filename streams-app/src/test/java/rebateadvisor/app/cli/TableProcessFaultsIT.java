package rebateadvisor.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The faults of solve and export that take a process of their own. */
@EnabledOnOs(OS.LINUX)
@Timeout(180)
class TableProcessFaultsIT {
  @TempDir Path directory;
  private Path tables;
  private Path largeModel;
  private String rebatesBefore;
  private Process process;

  @BeforeEach
  void solveOnce() throws IOException {
    tables = directory.resolve("tables");
    Cli.run("solve", OneOptionModel.write(directory), "--out", tables);
    rebatesBefore = Cli.run("export", tables, "rebates").out();
    assertThat(rebatesBefore).hasLineCount(33);
    largeModel =
        OneOptionModel.write(
            directory,
            "limit: 2",
            "limit: 2000",
            "running_penalty: 0.02",
            "running_penalty: 0.00002");
  }

  @AfterEach
  void endTheProcess() throws InterruptedException {
    if (process != null) {
      process.destroyForcibly().waitFor();
    }
  }

  @Test
  void aWriterKilledHalfWayLeavesTheOldTablesAndNoLock() throws Exception {
    process = command("unlimited", "solve", largeModel, "--out", tables).start();
    await()
        .pollInterval(Duration.ofMillis(1))
        .atMost(Duration.ofMinutes(2))
        .until(() -> fileNames().stream().filter(name -> name.startsWith("summary-")).count() == 2);
    process.destroyForcibly().waitFor();

    assertThat(Cli.run("export", tables, "rebates").out()).isEqualTo(rebatesBefore);
    assertThat(Cli.run("solve", largeModel, "--out", tables).exitCode()).isZero();
    assertThat(fileNames()).hasSize(7);
  }

  /** The limit on file size stands in for a full disk, which takes privileges to make. */
  @Test
  void runningOutOfSpaceLeavesTheOldTablesAndNoLeftovers() throws Exception {
    List<String> before = fileNames();
    Path whole = directory.resolve("whole");
    Cli.run("solve", largeModel, "--out", whole);
    long largestKb =
        Stream.of(whole.toFile().listFiles()).mapToLong(File::length).max().orElseThrow() / 1024;
    process = command(Long.toString(largestKb - 1), "solve", largeModel, "--out", tables).start();

    assertThat(errors()).startsWith("error: cannot write tables to " + tables).hasLineCount(1);
    assertThat(process.exitValue()).isEqualTo(1);
    assertThat(fileNames()).isEqualTo(before);
    assertThat(Cli.run("export", tables, "rebates").out()).isEqualTo(rebatesBefore);
  }

  @Test
  void aSecondWriterFailsNamingThePath() throws Exception {
    try (FileChannel lock =
        FileChannel.open(tables.resolve(".rebate-tables.lock"), StandardOpenOption.WRITE)) {
      lock.lock();
      process = command("unlimited", "solve", largeModel, "--out", tables).start();

      assertThat(errors()).startsWith("error: another solve is writing to " + tables);
      assertThat(process.exitValue()).isEqualTo(2);
    }
  }

  @Test
  void exportStopsQuietlyOnAClosedPipe() throws Exception {
    process = command("unlimited", "export", tables, "rebates").start();
    process.getInputStream().close();

    assertThat(errors()).isEmpty();
    assertThat(process.exitValue()).isZero();
  }

  @Test
  void exportFailsWhenItsOutputIsLost() throws Exception {
    process =
        command("unlimited", "export", tables, "rebates")
            .redirectOutput(new File("/dev/full"))
            .start();

    assertThat(errors()).contains("the output is incomplete").hasLineCount(1);
    assertThat(process.exitValue()).isEqualTo(1);
  }

  private ProcessBuilder command(String fileSizeLimitKb, Object... args) {
    List<String> words =
        new ArrayList<>(List.of("bash", "-c", "ulimit -f $0 && exec \"$@\"", fileSizeLimitKb));
    words.addAll(Cli.processWords(List.of(), args));
    return new ProcessBuilder(words).redirectError(directory.resolve("stderr").toFile());
  }

  /** What the finished process wrote to stderr, without the JVM's own warnings. */
  private String errors() throws IOException, InterruptedException {
    process.waitFor();
    return Files.readString(directory.resolve("stderr"))
        .replaceAll("(?m)^(WARNING:|Picked up) .*\n", "");
  }

  private List<String> fileNames() {
    return Stream.of(tables.toFile().list()).sorted().toList();
  }
}

package rebateadvisor.precompute.tables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Side;

class TableFaultsTest {
  private static final Cell CELL = new Cell(0, Side.BID, 2);

  @TempDir Path directory;
  @TempDir Path scratch;

  @BeforeEach
  void writeTables() {
    TableWriter.write(SampleDesigns.PAIR, directory);
  }

  @Test
  void aFlippedByteOrAShortOrMissingFileIsRefusedByName() throws IOException {
    List<Path> files = tableFiles();
    assertThat(files).hasSize(6);
    for (Path file : files) {
      byte[] whole = Files.readAllBytes(file);
      int stride = file.endsWith(Manifest.FILE_NAME) ? 1 : whole.length / 3;
      for (int offset = whole.length - 1; offset >= 0; offset -= stride) {
        byte[] flipped = whole.clone();
        flipped[offset] ^= 1;
        assertRefused(Files.write(file, flipped));
      }
      assertRefused(Files.write(file, Arrays.copyOf(whole, whole.length - 1)));
      assertRefused(Files.write(file, new byte[0]));
      Files.delete(file);
      assertRefused(file);
      Files.write(file, whole);
    }
    assertServes(SampleDesigns.PAIR);
    assertThat(scratch).isEmptyDirectory();
  }

  @Test
  void solvingAgainMendsDamage() throws IOException {
    for (Path file : tableFiles()) {
      Files.writeString(file, "damaged");
    }
    TableWriter.write(SampleDesigns.PAIR, directory);

    assertServes(SampleDesigns.PAIR);
    assertThat(tableFiles()).hasSize(6);
  }

  @Test
  void aNewerFormatIsRefusedByName() throws IOException {
    Files.writeString(directory.resolve(Manifest.FILE_NAME), "format 4\nanything");

    assertThatThrownBy(() -> Tables.open(directory))
        .hasMessageContaining("has table format 4, but this program reads up to format 3");
  }

  @Test
  void tablesSolvedOnAnotherGridAreRefused() throws IOException {
    Manifest manifest = Manifest.read(directory);
    Files.writeString(
        directory.resolve(Manifest.FILE_NAME),
        new Manifest(manifest.format(), manifest.version(), "0".repeat(64), manifest.checksums())
            .text());

    assertThatThrownBy(() -> Tables.open(directory)).hasMessageContaining("solved on another grid");
  }

  @Test
  void replacingTablesRemovesOnlyOurOwnOldFiles() throws IOException {
    List<Path> before = tableFiles();
    Path usersOwn = Files.writeString(directory.resolve("model-old.yaml"), "keep");
    Path leftover = Files.writeString(directory.resolve(Part.POLICY.partialName()), "half a map");

    try (Tables old = Tables.open(directory)) {
      TableWriter.write(SampleDesigns.DEARER_PAIR, directory);
      assertThat(old.newReader().row(CELL, 0)).isEqualTo(SampleDesigns.PAIR.row(CELL, 0));
    }

    assertServes(SampleDesigns.DEARER_PAIR);
    assertThat(usersOwn).hasContent("keep");
    assertThat(leftover).doesNotExist();
    assertThat(before.stream().filter(Files::exists))
        .containsExactly(directory.resolve(Manifest.FILE_NAME));
  }

  @Test
  void aSecondWriterFailsAtOnceNamingThePath() throws IOException {
    try (DirectoryLock held = DirectoryLock.acquire(directory)) {
      assertThatThrownBy(() -> TableWriter.write(SampleDesigns.DEARER_PAIR, directory))
          .hasMessageStartingWith("another solve is writing to " + directory);
      assertServes(SampleDesigns.PAIR);
    }
  }

  @Test
  void readOnlyTablesOpenAndAreLeftUntouched() throws IOException {
    Map<Path, Object> modified = new HashMap<>();
    for (Path file : tableFiles()) {
      Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("r--r--r--"));
      modified.put(file, Files.getLastModifiedTime(file));
    }
    Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("r-xr-xr-x"));
    modified.put(directory, Files.getLastModifiedTime(directory));

    assertServes(SampleDesigns.PAIR);

    // Root may write whatever the permissions say, so look for traces too.
    for (Map.Entry<Path, Object> entry : modified.entrySet()) {
      assertThat(Files.getLastModifiedTime(entry.getKey())).isEqualTo(entry.getValue());
    }
  }

  @Test
  void openingDuringReSolvesAlwaysFindsWholeTables() {
    CompletableFuture<Void> writer =
        CompletableFuture.runAsync(
            () -> {
              for (int i = 0; i < 20; i++) {
                TableWriter.write(
                    i % 2 == 0 ? SampleDesigns.DEARER_PAIR : SampleDesigns.PAIR, directory);
              }
            });
    do {
      try (Tables tables = Tables.open(directory, scratch)) {
        assertOneVersion(tables);
      }
    } while (!writer.isDone());
    writer.join();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  @Tag("slow")
  void aThousandSwapsUnderReadersMixNothingAndReleaseEverything(@TempDir Path other)
      throws Exception {
    TableWriter.write(SampleDesigns.DEARER_PAIR, other);
    AtomicReference<Tables> served = new AtomicReference<>(Tables.open(directory, scratch));
    assertThat(mappings()).isPositive();
    AtomicBoolean stop = new AtomicBoolean();
    Callable<Integer> reader =
        () -> {
          int answers = 0;
          while (!stop.get()) {
            Tables tables = served.get();
            if (tables.retain()) {
              try (tables) {
                assertOneVersion(tables);
                answers++;
                Thread.sleep(1);
              }
            }
          }
          return answers;
        };
    ExecutorService pool = Executors.newFixedThreadPool(2);
    List<Future<Integer>> readers = List.of(pool.submit(reader), pool.submit(reader));
    try {
      for (int swap = 0; swap < 1000; swap++) {
        served.getAndSet(Tables.open(swap % 2 == 0 ? other : directory, scratch)).close();
      }
    } finally {
      stop.set(true);
      pool.shutdown();
    }
    for (Future<Integer> answers : readers) {
      assertThat(answers.get()).isPositive();
    }
    served.get().close();

    assertThat(served.get().retain()).isFalse();
    assertThat(mappings()).isZero();
    assertThat(openFiles()).isZero();
    assertThat(scratch).isEmptyDirectory();
  }

  private long mappings() throws IOException {
    return Files.readAllLines(Path.of("/proc/self/maps")).stream()
        .filter(line -> line.contains(scratch.toString()))
        .count();
  }

  private long openFiles() throws IOException {
    long count = 0;
    try (Stream<Path> descriptors = Files.list(Path.of("/proc/self/fd"))) {
      for (Path descriptor : descriptors.toList()) {
        count +=
            Files.isSymbolicLink(descriptor)
                    && Files.readSymbolicLink(descriptor).startsWith(scratch)
                ? 1
                : 0;
      }
    }
    return count;
  }

  private static void assertOneVersion(Tables tables) {
    Design design =
        tables.model().equals(SampleDesigns.PAIR.model())
            ? SampleDesigns.PAIR
            : SampleDesigns.DEARER_PAIR;
    assertThat(tables.newReader().row(CELL, 0)).isEqualTo(design.row(CELL, 0));
  }

  private void assertServes(Design design) {
    try (Tables tables = Tables.open(directory, scratch)) {
      assertThat(tables.model()).isEqualTo(design.model());
      assertOneVersion(tables);
    }
  }

  private void assertRefused(Path file) {
    assertThatThrownBy(() -> Tables.open(directory, scratch))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(file.toString());
  }

  private List<Path> tableFiles() throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files.filter(file -> !file.endsWith(DirectoryLock.FILE_NAME)).toList();
    }
  }
}

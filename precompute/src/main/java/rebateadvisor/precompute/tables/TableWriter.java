package rebateadvisor.precompute.tables;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.precompute.text.AtomicFiles;
import rebateadvisor.precompute.text.FileErrors;
import rebateadvisor.precompute.text.Sha256;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.internal.work.Parallel;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * Writes a design to a directory. Tables already there stay whole until the new manifest is renamed
 * into place, which is the last step.
 */
public final class TableWriter {
  private static final Logger LOG = LoggerFactory.getLogger(TableWriter.class);

  private TableWriter() {}

  /** Refuses, without creating it, a directory that {@link #write} could not write to now. */
  public static void checkUsable(Path directory) {
    Path existing = directory.toAbsolutePath();
    while (!Files.exists(existing, LinkOption.NOFOLLOW_LINKS)) {
      existing = requireNonNull(existing.getParent());
    }
    if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
      throw new InvalidInputException(
          "cannot write tables to %s: %s is not %s"
              .formatted(
                  directory, existing, Files.isDirectory(existing) ? "writable" : "a directory"));
    }
    if (Files.exists(directory.resolve(DirectoryLock.FILE_NAME))) {
      try {
        DirectoryLock.acquire(directory).close();
      } catch (IOException e) {
        throw cannotWrite(directory, e);
      }
    }
  }

  /** On the caller's thread alone. */
  public static void write(Design design, Path directory) {
    write(design, directory, 1);
  }

  /**
   * Creates the directory if need be, and replaces any tables in it.
   *
   * @throws InvalidInputException if the directory is unusable or another writer has it
   * @throws UncheckedIOException if writing fails, as on a full disk
   */
  public static void write(Design design, Path directory, int threads) {
    checkUsable(directory);
    try {
      Files.createDirectories(directory);
      try (DirectoryLock lock = DirectoryLock.acquire(directory)) {
        removeUnused(directory);
        try {
          publish(design, directory, threads);
          removeOtherProfiles(design, directory);
        } finally {
          removeUnused(directory);
        }
      }
    } catch (IOException e) {
      throw cannotWrite(directory, e);
    }
  }

  private static void publish(Design design, Path directory, int threads) throws IOException {
    for (Design profile : design.profiles().values()) {
      write(profile, Tables.profileDirectory(directory, profile.model()), threads);
    }
    TableLayout layout = new TableLayout(design.model(), design.grid());

    Map<Part, String> checksums = new EnumMap<>(Part.class);
    Parallel.map(
            List.of(Part.values()),
            threads,
            part -> Map.entry(part, writePart(design, layout, part, directory)))
        .forEach(written -> checksums.put(written.getKey(), written.getValue()));
    Manifest manifest =
        new Manifest(
            Manifest.FORMAT, ModelVersion.of(design.model()), layout.gridFingerprint(), checksums);
    Path partial = Files.writeString(directory.resolve(Manifest.PARTIAL_NAME), manifest.text());
    AtomicFiles.moveIntoPlace(partial, directory.resolve(Manifest.FILE_NAME));
  }

  /** Gives its checksum. */
  private static String writePart(Design design, TableLayout layout, Part part, Path directory) {
    Path partial = directory.resolve(part.partialName());
    try {
      // Chronicle would add to a file that it found there.
      Files.deleteIfExists(partial);
      switch (part) {
        case MODEL -> Files.writeString(partial, ModelFile.toYaml(design.model()));
        case SUMMARY ->
            Files.writeString(partial, SummaryJson.of(design.summary()).toPrettyString() + "\n");
        case POLICY -> new DesignRows(design, layout).writePolicy(partial);
        case SCHEDULE -> ScheduleWriter.write(design, layout, partial);
        case VALUE -> new DesignRows(design, layout).writeValue(partial);
      }
      String checksum = Sha256.copying(partial, OutputStream.nullOutputStream());
      AtomicFiles.moveIntoPlace(partial, directory.resolve(part.fileName(checksum)));
      return checksum;
    } catch (IOException e) {
      throw cannotWrite(directory, e);
    }
  }

  private static void removeOtherProfiles(Design design, Path directory) throws IOException {
    List<Path> inUse =
        design.profiles().values().stream()
            .map(profile -> Tables.profileDirectory(directory, profile.model()))
            .toList();
    try (Stream<Path> files = Files.list(directory)) {
      files
          .filter(file -> Tables.isProfileDirectory(file) && !inUse.contains(file))
          .forEach(file -> FileUtils.deleteQuietly(file.toFile()));
    }
  }

  /** Removes superseded parts and what a failed writer left. Failing to do so harms no tables. */
  private static void removeUnused(Path directory) {
    try (Stream<Path> files = Files.list(directory)) {
      Predicate<String> inUse = partsInUse(directory);
      for (Path file : files.toList()) {
        if (isPartial(file) || (!inUse.test(file.getFileName().toString()) && isPart(file))) {
          Files.delete(file);
        }
      }
    } catch (IOException e) {
      LOG.warn("Cannot remove old table files from {}: {}", directory, FileErrors.reason(e));
    }
  }

  private static Predicate<String> partsInUse(Path directory) throws IOException {
    if (Files.notExists(directory.resolve(Manifest.FILE_NAME))) {
      return name -> false;
    }
    try {
      Manifest manifest = Manifest.read(directory);
      return Stream.of(Part.values()).map(manifest::fileName).toList()::contains;
    } catch (InvalidInputException damagedOrNewer) {
      return name -> true;
    }
  }

  private static boolean isPartial(Path file) {
    String name = file.getFileName().toString();
    return name.equals(Manifest.PARTIAL_NAME)
        || Stream.of(Part.values()).map(Part::partialName).anyMatch(name::equals);
  }

  private static boolean isPart(Path file) {
    return Stream.of(Part.values())
        .anyMatch(part -> part.isFileName(file.getFileName().toString()));
  }

  private static UncheckedIOException cannotWrite(Path directory, IOException cause) {
    return FileErrors.failure("cannot write tables to " + directory, cause);
  }
}

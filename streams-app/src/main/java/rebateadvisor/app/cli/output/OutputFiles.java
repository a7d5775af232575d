package rebateadvisor.app.cli.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import rebateadvisor.precompute.text.AtomicFiles;
import rebateadvisor.solver.model.InvalidInputException;

/** The files that commands write. */
public final class OutputFiles {
  private OutputFiles() {}

  public static void write(Path file, String text) {
    AtomicFiles.writeOrRefuse(file, text);
  }

  /**
   * Refuses, before work that can take minutes, a file that cannot be made or is one of {@code
   * others}.
   */
  public static void requireWritable(String flag, Path output, List<Path> others)
      throws IOException {
    Path target = output.toAbsolutePath();
    Path directory = target.getParent();
    if (Files.isDirectory(target) || directory == null || !Files.isDirectory(directory)) {
      throw new InvalidInputException(
          flag + " must be a file in a directory that exists, but is " + output);
    }
    for (Path other : others) {
      if (target.normalize().equals(other.toAbsolutePath().normalize())
          || (Files.exists(target) && Files.exists(other) && Files.isSameFile(target, other))) {
        throw new InvalidInputException(
            flag + " must be a file of its own, but would overwrite " + other);
      }
    }
  }

  /** Makes the directory of {@code --out}, or refuses it. */
  public static void requireDirectory(Path directory) {
    String refusal = "--out must be a directory that can be written, but is " + directory;
    try {
      Files.createDirectories(directory);
    } catch (IOException e) {
      throw new InvalidInputException(refusal, e);
    }
    if (!Files.isWritable(directory)) {
      throw new InvalidInputException(refusal);
    }
  }
}

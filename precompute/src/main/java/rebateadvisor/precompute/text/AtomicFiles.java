package rebateadvisor.precompute.text;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.UUID;

/**
 * Replaces files so that a reader, or a crash, finds the old content or the new and never a part.
 */
public final class AtomicFiles {
  private AtomicFiles() {}

  public static void write(Path file, String text) throws IOException {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      // A pipe or a device, such as /dev/stdout, must be written to and not replaced.
      Files.writeString(file, text);
      return;
    }
    Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
    Path aside = target.resolveSibling("." + UUID.randomUUID() + ".partial");
    try {
      Files.writeString(aside, text, StandardOpenOption.CREATE_NEW);
      moveIntoPlace(aside, target);
    } finally {
      Files.deleteIfExists(aside);
    }
  }

  /** As {@link #write}, for a file that the user named, so that a failure is the user's to mend. */
  public static void writeOrRefuse(Path file, String text) {
    try {
      write(file, text);
    } catch (IOException e) {
      throw FileErrors.refusal("cannot write " + file, e);
    }
  }

  /** Renames a finished file within its directory; both its content and its name reach the disk. */
  public static void moveIntoPlace(Path finished, Path target) throws IOException {
    force(finished);
    Files.move(finished, target, StandardCopyOption.ATOMIC_MOVE);
    force(requireNonNull(target.toAbsolutePath().getParent()));
  }

  private static void force(Path path) throws IOException {
    try (FileChannel channel = FileChannel.open(path)) {
      channel.force(true);
    }
  }
}

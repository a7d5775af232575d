package rebateadvisor.app.service;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.apache.commons.io.file.PathUtils;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * The files of one running instance. All but an embedded broker's topics can be rebuilt from Kafka.
 */
public final class StateDirectory implements AutoCloseable {
  private final Path root;
  private final FileChannel lock;
  private final boolean temporary;

  private StateDirectory(Path root, boolean temporary) throws IOException {
    this.root = root;
    this.temporary = temporary;
    lock =
        FileChannel.open(root.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (!tryLock(lock)) {
      lock.close();
      throw new InvalidInputException(
          "the state directory "
              + root
              + " is in use by another instance; give each its own --state-dir");
    }
  }

  /**
   * Takes the directory for this process alone; null makes a temporary one that closing removes.
   */
  public static StateDirectory claim(@Nullable Path directory) throws IOException {
    if (directory == null) {
      return new StateDirectory(Files.createTempDirectory("rebate-advisor-"), true);
    }
    try {
      return new StateDirectory(Files.createDirectories(directory).toAbsolutePath(), false);
    } catch (IOException e) {
      throw new InvalidInputException(
          "the state directory must be a directory that can be written, but is " + directory, e);
    }
  }

  public Path kafka() {
    return root.resolve("kafka");
  }

  public Path tables() {
    return root.resolve("tables");
  }

  public Path streams() {
    return root.resolve("streams");
  }

  /** Where tables are copied to be mapped. */
  public Path scratch() throws IOException {
    return Files.createDirectories(root.resolve("scratch"));
  }

  @Override
  public void close() throws IOException {
    lock.close();
    if (temporary) {
      PathUtils.deleteDirectory(root);
    }
  }

  private static boolean tryLock(FileChannel channel) throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException heldByThisProcess) {
      return false;
    }
  }
}

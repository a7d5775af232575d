package rebateadvisor.precompute.tables;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.InvalidInputException;

/** Keeps a second writer, in this process or another, out of a directory. Readers take no lock. */
final class DirectoryLock implements Closeable {
  static final String FILE_NAME = ".rebate-tables.lock";

  /** Closing any channel to a file drops the process's lock on it, so no second one is opened. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path file;
  private @Nullable FileChannel channel;

  private DirectoryLock(Path file) {
    this.file = file;
  }

  static DirectoryLock acquire(Path directory) throws IOException {
    Path file = directory.toRealPath().resolve(FILE_NAME);
    if (!HELD.add(file)) {
      throw busy(directory);
    }
    DirectoryLock lock = new DirectoryLock(file);
    try {
      lock.channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (lock.channel.tryLock() == null) {
        throw busy(directory);
      }
      return lock;
    } catch (IOException | RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  private static InvalidInputException busy(Path directory) {
    return new InvalidInputException(
        "another solve is writing to " + directory + "; wait for it, or use another directory");
  }

  @Override
  public void close() throws IOException {
    try {
      if (channel != null) {
        channel.close();
      }
    } finally {
      HELD.remove(file);
    }
  }
}

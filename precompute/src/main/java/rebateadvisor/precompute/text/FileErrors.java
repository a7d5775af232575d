package rebateadvisor.precompute.text;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import rebateadvisor.solver.model.InvalidInputException;

/** Words for I/O failures, whose own messages are often only a path. */
public final class FileErrors {
  private FileErrors() {}

  public static String reason(IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return "no such file or directory";
    } else if (failure instanceof AccessDeniedException) {
      return "permission denied";
    } else if (failure instanceof FileAlreadyExistsException exists) {
      return exists.getFile() + " is in the way";
    } else if (failure instanceof FileSystemException system && system.getReason() != null) {
      return system.getReason();
    }
    return Objects.requireNonNullElse(failure.getMessage(), failure.toString());
  }

  /** Reads "what: reason", for a file that the user named. */
  public static InvalidInputException refusal(String what, IOException cause) {
    return new InvalidInputException(what + ": " + reason(cause), cause);
  }

  /** Likewise where the fault is not in the input, as on a full disk. */
  public static UncheckedIOException failure(String what, IOException cause) {
    return new UncheckedIOException(what + ": " + reason(cause), cause);
  }
}

package rebateadvisor.precompute.tables;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import rebateadvisor.precompute.text.FileErrors;
import rebateadvisor.precompute.text.Sha256;

/** Hands out the parts that one manifest names, each only once its checksum has matched. */
record CheckedParts(Path directory, Manifest manifest, Path scratchDirectory) {
  Path file(Part part) {
    return directory.resolve(manifest.fileName(part));
  }

  String text(Part part) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    copy(part, bytes);
    return bytes.toString(UTF_8);
  }

  /**
   * Maps a private copy, because Chronicle writes to any file that it opens. The copy has no name
   * once mapped, so its space comes back when the map closes or the process ends.
   */
  RowMap map(Part part, int rowBytes) throws IOException {
    Path copy = newScratchFile();
    try {
      try (OutputStream out = Files.newOutputStream(copy)) {
        copy(part, out);
      }
      return new RowMap(copy, manifest.format(), rowBytes);
    } catch (IOException e) {
      String what = "a copy of " + file(part) + " in " + scratchDirectory;
      throw new IOException("cannot map " + what + ": " + FileErrors.reason(e), e);
    } finally {
      Files.delete(copy);
    }
  }

  private Path newScratchFile() throws IOException {
    try {
      return Files.createTempFile(
          Files.createDirectories(scratchDirectory), "rebate-tables-", ".map");
    } catch (IOException e) {
      throw new IOException(
          "cannot use the scratch directory " + scratchDirectory + ": " + FileErrors.reason(e), e);
    }
  }

  private void copy(Part part, OutputStream out) throws IOException {
    try {
      if (!Sha256.copying(file(part), out).equals(manifest.checksum(part))) {
        throw Manifest.damaged(file(part));
      }
    } catch (NoSuchFileException | AccessDeniedException e) {
      throw FileErrors.refusal("cannot read " + file(part), e);
    }
  }
}

package rebateadvisor.app.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.model.Model;

/**
 * The checked-in samples of what format 1 stores. A file of entries has a key, a tab and a value on
 * each line, with any byte outside printable ASCII as %XX.
 */
public final class FormatFiles {
  public static final Path DIRECTORY = Path.of("src/test/resources/formats/1");
  public static final String BOOK = "SPY-270115";
  public static final String CALL = "XYZ231117C04250000";

  private FormatFiles() {}

  public static byte[] bytes(String file) {
    try {
      return Files.readAllBytes(DIRECTORY.resolve(file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Model model() {
    return ModelFile.read(DIRECTORY.resolve("model.yaml"));
  }

  /** In the file's order. A key has one character for each byte. */
  public static Map<String, byte[]> entries(String file) {
    Map<String, byte[]> entries = new LinkedHashMap<>();
    for (String line : new String(bytes(file), UTF_8).lines().toList()) {
      String[] parts = line.split("\t", 2);
      entries.put(new String(unescape(parts[0]), ISO_8859_1), unescape(parts[1]));
    }
    return entries;
  }

  public static void write(Path file, Map<String, byte[]> entries) throws IOException {
    StringBuilder text = new StringBuilder();
    entries.forEach(
        (key, value) ->
            text.append(escape(key.getBytes(ISO_8859_1)))
                .append('\t')
                .append(escape(value))
                .append('\n'));
    Files.writeString(file, text);
  }

  /** Where a writer puts new samples. It must be named, so that none is replaced by accident. */
  public static Path destination() throws IOException {
    return Files.createDirectories(
        Path.of(requireNonNull(System.getProperty("formats.to"), "give -Dformats.to=DIRECTORY")));
  }

  /** A stored value as a later release might write it. */
  public static byte[] withFirstByte(byte[] value, int first) {
    byte[] changed = value.clone();
    changed[0] = (byte) first;
    return changed;
  }

  /** A JSON record as a later release might write it. */
  public static byte[] inFormat2(byte[] json) {
    return ("{\"format\":2," + new String(json, UTF_8).substring(1)).getBytes(UTF_8);
  }

  private static String escape(byte[] bytes) {
    StringBuilder text = new StringBuilder();
    for (byte each : bytes) {
      text.append(
          each >= ' ' && each <= '~' && each != '%'
              ? Character.toString(each)
              : "%" + HexFormat.of().toHexDigits(each));
    }
    return text.toString();
  }

  private static byte[] unescape(String text) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    int at = 0;
    while (at < text.length()) {
      boolean escaped = text.charAt(at) == '%';
      bytes.write(escaped ? HexFormat.fromHexDigits(text, at + 1, at + 3) : text.charAt(at));
      at += escaped ? 3 : 1;
    }
    return bytes.toByteArray();
  }
}

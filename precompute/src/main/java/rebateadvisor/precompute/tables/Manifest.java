package rebateadvisor.precompute.tables;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import rebateadvisor.precompute.text.Sha256;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * The file that says which parts make up the tables. Replacing it is what publishes new ones.
 *
 * @param version the model's version id
 * @param grid {@link TableLayout#gridFingerprint} as the writer saw it
 */
record Manifest(int format, String version, String grid, Map<Part, String> checksums) {
  static final String FILE_NAME = "rebate-tables.manifest";
  static final String PARTIAL_NAME = ".rebate-tables.manifest.partial";

  static final int FORMAT = 3;
  private static final int MAX_BYTES = 4096;
  private static final Pattern FORMAT_LINE = Pattern.compile("format (\\d{1,9})\n");
  private static final Pattern FIELD = Pattern.compile("(?m)^(\\w+) ([0-9a-f]{16,64})$");

  static Manifest read(Path directory) throws IOException {
    Path file = directory.resolve(FILE_NAME);
    String text;
    try (InputStream in = Files.newInputStream(file)) {
      text = new String(in.readNBytes(MAX_BYTES), UTF_8);
    }
    Matcher format = FORMAT_LINE.matcher(text);
    int number = format.lookingAt() ? Math.max(1, Integer.parseInt(format.group(1))) : FORMAT;
    if (number > FORMAT) {
      throw new InvalidInputException(
          "%s has table format %s, but this program reads up to format %s; upgrade Rebate Advisor, or solve again"
              .formatted(file, format.group(1), FORMAT));
    }
    Map<String, String> fields = new HashMap<>();
    FIELD.matcher(text).results().forEach(field -> fields.put(field.group(1), field.group(2)));
    Map<Part, String> checksums = new EnumMap<>(Part.class);
    for (Part part : Part.values()) {
      checksums.put(part, fields.getOrDefault(part.label(), ""));
    }
    Manifest manifest =
        new Manifest(
            number, fields.getOrDefault("version", ""), fields.getOrDefault("grid", ""), checksums);
    // The text ends with its own checksum, so only an undamaged one is written back the same.
    if (!manifest.text().equals(text)) {
      throw damaged(file);
    }
    return manifest;
  }

  static InvalidInputException damaged(Path file) {
    return new InvalidInputException(
        file + " is damaged: its checksum does not match; run `rebate-advisor solve` again");
  }

  String text() {
    StringBuilder text =
        new StringBuilder("format " + format + "\nversion " + version + "\ngrid " + grid + "\n");
    for (Part part : Part.values()) {
      text.append(part.label()).append(' ').append(checksum(part)).append('\n');
    }
    return text + "manifest " + Sha256.of(text.toString().getBytes(UTF_8)) + "\n";
  }

  String checksum(Part part) {
    return requireNonNull(checksums.get(part));
  }

  String fileName(Part part) {
    return part.fileName(checksum(part));
  }
}

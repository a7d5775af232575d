package rebateadvisor.app.service.backup;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.precompute.text.AtomicFiles;
import rebateadvisor.precompute.text.FileErrors;
import rebateadvisor.precompute.text.Sha256;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * What a backup's directory holds. It is written last, so a backup that is stopped leaves the one
 * before whole. Its file has this as a line of JSON, and then that line's SHA-256.
 *
 * @param accrualsId Kafka's id of {@code rebate.accruals}, which stands for the cluster
 * @param inputFromNanos the input is whole from this event time on
 * @param segments each partition's in the order of their offsets
 */
public record BackupManifest(
    String ts,
    String accrualsId,
    long inputFromNanos,
    Map<String, Integer> partitions,
    List<Segment> segments) {
  static final StoredJson<BackupManifest> FORMAT = StoredJson.of("backup", BackupManifest.class);
  static final String FILE = "backup.json";
  private static final long MAX_BYTES = 256L << 20;

  /** Also checks every file against its checksum. */
  public static BackupManifest readChecked(Path directory) {
    BackupManifest manifest = read(directory);
    for (Segment segment : manifest.segments) {
      if (!segment.isWhole(directory)) {
        throw new InvalidInputException(
            "%s is missing, cut short or damaged, so the backup cannot be used"
                .formatted(segment.file(directory)));
      }
    }
    return manifest;
  }

  static BackupManifest read(Path directory) {
    Path file = directory.resolve(FILE);
    try {
      List<String> lines =
          Files.size(file) > MAX_BYTES
              ? List.of()
              : new String(Files.readAllBytes(file), UTF_8).lines().toList();
      if (lines.size() != 2 || !Sha256.of(lines.get(0).getBytes(UTF_8)).equals(lines.get(1))) {
        throw new InvalidInputException(
            file + " is cut short or damaged, so the backup cannot be used");
      }
      return FORMAT.readRecord(lines.get(0).getBytes(UTF_8));
    } catch (IOException e) {
      throw FileErrors.refusal("cannot read the backup's " + file, e);
    }
  }

  void write(Path directory) throws IOException {
    byte[] json = FORMAT.writeRecord(this);
    AtomicFiles.write(
        directory.resolve(FILE), new String(json, UTF_8) + "\n" + Sha256.of(json) + "\n");
  }

  List<Segment> of(String topic, int partition) {
    return segments.stream()
        .filter(each -> each.topic().equals(topic) && each.partition() == partition)
        .toList();
  }

  public long records() {
    return segments.stream().mapToLong(Segment::records).sum();
  }
}

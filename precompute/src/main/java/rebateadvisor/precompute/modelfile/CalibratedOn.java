package rebateadvisor.precompute.modelfile;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.yaml.YamlNode;

/**
 * The key {@code calibrated_on}: the stretches of time that a model was calibrated on. It is a note
 * about the model and no part of it, so it has no say in the version id.
 */
public record CalibratedOn(List<Span> spans) {
  static final String KEY = "calibrated_on";

  /** From the first event of a day's data to its last. */
  public record Span(long fromNanos, long toNanos) {}

  public CalibratedOn {
    spans = List.copyOf(spans);
  }

  /** No spans if the file does not say. */
  public static CalibratedOn read(Path modelFile) {
    List<Span> spans = new ArrayList<>();
    for (YamlNode span : YamlNode.read(modelFile).items(KEY)) {
      span.allowKeys("from", "to");
      spans.add(new Span(ContractKeys.time(span.get("from")), ContractKeys.time(span.get("to"))));
    }
    return new CalibratedOn(spans);
  }

  public boolean overlaps(long fromNanos, long toNanos) {
    return spans.stream().anyMatch(span -> span.fromNanos <= toNanos && fromNanos <= span.toNanos);
  }

  String toYaml() {
    StringBuilder yaml = new StringBuilder(spans.isEmpty() ? "" : KEY + ":\n");
    for (Span span : spans) {
      yaml.append(
          "  - {from: \"%s\", to: \"%s\"}\n"
              .formatted(Timestamps.format(span.fromNanos), Timestamps.format(span.toNanos)));
    }
    return yaml.toString();
  }
}

package rebateadvisor.precompute.tables;

import rebateadvisor.solver.model.Labelled;

/** The files of one set of tables. Each is named by its content, so none is ever changed. */
enum Part implements Labelled {
  MODEL("yaml"),
  SUMMARY("json"),
  POLICY("map"),
  SCHEDULE("map"),
  VALUE("map");

  private static final int NAME_DIGITS = 16;

  private final String extension;

  Part(String extension) {
    this.extension = extension;
  }

  String fileName(String checksum) {
    return label() + "-" + checksum.substring(0, NAME_DIGITS) + "." + extension;
  }

  /** The name under which the file is written, before its checksum is known. */
  String partialName() {
    return ".rebate-tables." + label() + ".partial";
  }

  /** Whether this is a name that {@link #fileName} could give. */
  boolean isFileName(String name) {
    return name.matches(label() + "-[0-9a-f]{" + NAME_DIGITS + "}\\." + extension);
  }
}

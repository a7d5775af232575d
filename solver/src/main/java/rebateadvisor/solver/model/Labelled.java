package rebateadvisor.solver.model;

import java.util.Locale;

/** An enum constant that files and events spell in lower case. */
public interface Labelled {
  String name();

  default String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}

package rebateadvisor.precompute.yaml;

import java.util.List;
import java.util.Map;
import java.util.Set;

/** A parsed value. Scalars stay text, so decimals are exact and a symbol like 005930 is kept. */
sealed interface YamlValue {
  int line();

  /** How many values this stands for once aliases are expanded. */
  long size();

  record Scalar(int line, String text, boolean quoted) implements YamlValue {
    private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");

    boolean isNull() {
      return !quoted && NULLS.contains(text);
    }

    @Override
    public long size() {
      return 1;
    }
  }

  record Sequence(int line, List<YamlValue> items, long size) implements YamlValue {}

  record Mapping(int line, Map<String, Entry> entries, long size) implements YamlValue {}

  /** A mapping's value, with the line of its key. */
  record Entry(int line, YamlValue value) {}
}

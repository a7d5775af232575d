package rebateadvisor.app.config;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rebateadvisor.precompute.yaml.YamlNode;
import rebateadvisor.solver.model.Symbols;

/**
 * Makers who are judged together, and the series that they must quote.
 *
 * @param makers the first one's accruals carry the firm's presence
 * @param symbols canonical; with no books either, the firm is assigned every option
 */
public record Firm(String name, List<String> makers, Set<String> books, Set<String> symbols) {
  public boolean isAssigned(String book, String symbol) {
    return (books.isEmpty() && symbols.isEmpty())
        || books.contains(book)
        || symbols.contains(symbol);
  }

  /** By maker. */
  static Map<String, Firm> readAll(YamlNode node) {
    Map<String, Firm> byMaker = new LinkedHashMap<>();
    for (Map.Entry<String, YamlNode> entry : node.entries().entrySet()) {
      YamlNode terms = entry.getValue().allowKeys("makers", "books", "symbols");
      List<YamlNode> makers = terms.get("makers").items();
      Firm firm =
          new Firm(
              entry.getKey(),
              makers.stream().map(YamlNode::text).toList(),
              texts(terms, "books").collect(Collectors.toSet()),
              texts(terms, "symbols").map(Symbols::canonical).collect(Collectors.toSet()));
      Settings.refuseBlank(terms);
      if (makers.isEmpty()) {
        throw terms.get("makers").mustBe("a list of at least one maker");
      }
      for (YamlNode maker : makers) {
        if (byMaker.put(maker.text(), firm) != null) {
          throw maker.mustBe("in one firm only");
        }
      }
    }
    return Collections.unmodifiableMap(byMaker);
  }

  private static Stream<String> texts(YamlNode terms, String key) {
    List<YamlNode> items = new Settings(terms).items(key);
    if (terms.find(key).isPresent() && items.isEmpty()) {
      throw terms.get(key).mustBe("a list of at least one, or be left out");
    }
    return items.stream().map(YamlNode::text);
  }
}

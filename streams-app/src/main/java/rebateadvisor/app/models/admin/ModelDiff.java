package rebateadvisor.app.models.admin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.text.Words;
import rebateadvisor.solver.design.RebateBounds;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.StationaryShares;
import rebateadvisor.solver.scheme.RiskGrid;

/** What differs between two models of a book, and what that does to the rebates. */
public final class ModelDiff {
  private static final String ABSENT = "-";

  /** The paths of the lists that have an entry for each spread. */
  private static final Pattern BY_SPREAD =
      Pattern.compile(".* (target_rate|spread_shares|touch|improve)|.* fill_basis .*");

  private ModelDiff() {}

  /**
   * Rows of what, before and after. Jump rates are too many to list, so the time at each spread
   * stands for them.
   */
  public static List<List<String>> rows(Model before, Model after) {
    Map<String, String> old = describe(before);
    Map<String, String> now = describe(after);
    Set<String> keys = new LinkedHashSet<>(old.keySet());
    keys.addAll(now.keySet());
    return keys.stream()
        .map(key -> List.of(key, old.getOrDefault(key, ABSENT), now.getOrDefault(key, ABSENT)))
        .filter(row -> !row.get(1).equals(row.get(2)))
        .toList();
  }

  private static Map<String, String> describe(Model model) {
    Map<String, String> facts = new LinkedHashMap<>();
    ObjectNode tree = ModelFile.toJson(model).deepCopy();
    tree.remove("spread_jumps");
    tree.remove("options")
        .forEach(option -> flatten(option.path("symbol").asText(), option, facts));
    flatten("", tree, facts);
    Book book = model.book();
    StationaryShares shares = StationaryShares.of(model);
    for (int option = 0; option < book.options().size(); option++) {
      for (int ticks = 1; ticks <= book.spreadLevels(); ticks++) {
        facts.put(
            "%s time at %s".formatted(book.options().get(option).symbol(), Words.ticks(ticks)),
            String.format(Locale.ROOT, "%.1f%%", 100 * shares.share(option, ticks)));
      }
    }
    RebateBounds bounds = RebateDesigner.bounds(model, 1);
    RiskGrid grid = RiskGrid.of(book);
    for (Cell cell : book.cells()) {
      if (cell.spreadTicks() > 1) {
        String symbol = book.options().get(cell.option()).symbol();
        String key =
            "%s largest MFR, %s, %s"
                .formatted(symbol, cell.side().label(), Words.ticks(cell.spreadTicks()));
        IntStream.range(0, grid.nodes())
            .filter(node -> grid.after(node, cell.option(), cell.side()) >= 0)
            .mapToDouble(node -> bounds.mfr(cell, node))
            .max()
            .ifPresent(mfr -> facts.put(key, String.format(Locale.ROOT, "%.4g", mfr)));
      }
    }
    return facts;
  }

  private static void flatten(String path, JsonNode node, Map<String, String> facts) {
    if (node.isObject()) {
      node.properties()
          .forEach(
              field -> flatten((path + " " + field.getKey()).strip(), field.getValue(), facts));
    } else if (node.isArray() && node.path(0).isNumber() && BY_SPREAD.matcher(path).matches()) {
      for (int level = 0; level < node.size(); level++) {
        facts.put(path + ", " + Words.ticks(level + 1), node.get(level).asText());
      }
    } else {
      facts.put(path, node.isArray() ? node.toString() : node.asText());
    }
  }
}

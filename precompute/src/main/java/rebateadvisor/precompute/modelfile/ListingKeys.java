package rebateadvisor.precompute.modelfile;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.yaml.YamlNode;
import rebateadvisor.solver.model.DeltaRange;
import rebateadvisor.solver.model.HeldRates;
import rebateadvisor.solver.model.ListingTerms;
import rebateadvisor.solver.model.Side;

/**
 * An option's {@code listed}, {@code expires}, {@code borrowed_rates} and {@code held_rates}, read
 * and written.
 */
final class ListingKeys {
  static final String LISTED = "listed";
  static final String EXPIRES = "expires";
  static final String BORROWED = "borrowed_rates";
  static final String HELD = "held_rates";
  static final String LINES = "lines";

  private ListingKeys() {}

  static ListingTerms read(YamlNode option) {
    if (option.find(EXPIRES).isPresent() && ContractKeys.given(option)) {
      throw option
          .get(EXPIRES)
          .mustBe("left out of an option with contract terms, which has an expiry");
    }
    return new ListingTerms(
        option.find(LISTED).map(ContractKeys::time).orElse(0L),
        option.find(EXPIRES).map(ContractKeys::time).orElse(Long.MAX_VALUE),
        option.find(BORROWED).map(YamlNode::bool).orElse(false),
        option.find(HELD).map(ListingKeys::held).orElse(null));
  }

  private static HeldRates held(YamlNode held) {
    held.allowKeys("per", LINES);
    return held.checked(
        () ->
            new HeldRates(
                RebateKeys.per(held.get("per")),
                held.items(LINES).stream().map(ListingKeys::line).toList()));
  }

  private static HeldRates.Line line(YamlNode line) {
    line.allowKeys("profile", "side", "spread_ticks", "from", "to", "improve", "touch");
    return line.checked(
        () ->
            new HeldRates.Line(
                line.find("profile").map(YamlNode::text).orElse(null),
                line.get("side").oneOf(List.of(Side.values())),
                line.get("spread_ticks").integer(),
                new DeltaRange(
                    line.find("from").map(YamlNode::decimal).orElse(null),
                    line.find("to").map(YamlNode::decimal).orElse(null)),
                line.find("improve").map(YamlNode::number).orElse(0.0),
                line.find("touch").map(YamlNode::number).orElse(0.0)));
  }

  static void write(ListingTerms terms, ObjectNode option) {
    if (terms.listedNanos() > 0) {
      option.put(LISTED, Timestamps.format(terms.listedNanos()));
    }
    if (terms.expiresNanos() < Long.MAX_VALUE) {
      option.put(EXPIRES, Timestamps.format(terms.expiresNanos()));
    }
    if (terms.borrowedRates()) {
      option.put(BORROWED, true);
    }
    HeldRates held = terms.held();
    if (held != null) {
      ArrayNode lines = option.putObject(HELD).put("per", held.per().label()).putArray(LINES);
      held.lines().forEach(line -> write(line, lines.addObject()));
    }
  }

  private static void write(HeldRates.Line line, ObjectNode node) {
    if (line.profile() != null) {
      node.put("profile", line.profile());
    }
    node.put("side", line.side().label()).put("spread_ticks", line.spreadTicks());
    ModelTree.put(node, "from", line.deltas().from());
    ModelTree.put(node, "to", line.deltas().to());
    ModelTree.putUnlessDefault(node, "improve", line.improve(), 0);
    ModelTree.putUnlessDefault(node, "touch", line.touch(), 0);
  }
}

package rebateadvisor.precompute.modelfile;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collections;
import java.util.List;
import rebateadvisor.precompute.yaml.YamlNode;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.ExistingSchedule;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.RebateTerms;

/** The key {@code rebate}, read and written. */
final class RebateKeys {
  private RebateKeys() {}

  static RebateTerms read(YamlNode root, List<Option> options) {
    YamlNode rebate =
        root.get("rebate")
            .allowKeys(
                "payable",
                "target_rate",
                "margin",
                "two_tick",
                "confidence",
                "existing",
                "constant",
                "tiers",
                "lift",
                "band",
                "free_to_quote",
                "overrides");
    boolean payable = rebate.find("payable").map(YamlNode::bool).orElse(false);
    RebateTerms defaults = defaults(payable);
    List<Double> targetRates =
        payable && rebate.find("target_rate").isEmpty()
            // The book refuses spread levels outside these bounds, by name.
            ? Collections.nCopies(
                Math.max(0, Math.min(Book.MAX_SPREAD_LEVELS, root.get("spread_levels").integer())),
                0.0)
            : numbers(rebate.get("target_rate"));
    return rebate.checked(
        () ->
            new RebateTerms(
                targetRates,
                rebate.find("margin").map(YamlNode::number).orElse(defaults.margin()),
                rebate
                    .find("two_tick")
                    .map(node -> node.oneOf(List.of(RebateTerms.TwoTick.values())))
                    .orElse(defaults.twoTick()),
                rebate.find("confidence").map(YamlNode::number).orElse(null),
                rebate
                    .find("existing")
                    .map(node -> existing(node, targetRates.size()))
                    .orElse(null),
                KindKeys.read(rebate, defaults.kind(), targetRates.size(), options),
                payable));
  }

  static void write(RebateTerms rebate, ObjectNode node) {
    RebateTerms defaults = defaults(rebate.payable());
    if (rebate.payable()) {
      node.put("payable", true);
    }
    if (!rebate.payable() || rebate.targetRates().stream().anyMatch(rate -> rate != 0)) {
      ModelTree.putNumbers(node, "target_rate", rebate.targetRates());
    }
    if (rebate.margin() != RebateTerms.DEFAULT_MARGIN) {
      node.set("margin", ModelTree.number(rebate.margin()));
    }
    if (rebate.twoTick() != defaults.twoTick()) {
      node.put("two_tick", rebate.twoTick().label());
    }
    if (rebate.confidence() != null) {
      node.set("confidence", ModelTree.number(rebate.confidence()));
    }
    if (rebate.existing() != null) {
      ObjectNode existing = node.putObject("existing").put("per", rebate.existing().per().label());
      ModelTree.putNumbers(existing, "touch", rebate.existing().touch());
      ModelTree.putNumbers(existing, "improve", rebate.existing().improve());
    }
    KindKeys.write(rebate.kind(), defaults.kind(), node);
  }

  /** What stands for the keys that are left out. */
  private static RebateTerms defaults(boolean payable) {
    return payable
        ? RebateTerms.payable(List.of())
        : new RebateTerms(List.of(), RebateTerms.DEFAULT_MARGIN, RebateTerms.TwoTick.BOTH);
  }

  private static ExistingSchedule existing(YamlNode node, int spreadLevels) {
    node.allowKeys("per", "touch", "improve");
    return node.checked(
        () ->
            new ExistingSchedule(
                node.get("per").oneOf(List.of(ExistingSchedule.Per.values())),
                bySpread(node.get("touch"), spreadLevels),
                bySpread(node.get("improve"), spreadLevels)));
  }

  /** One number stands for every spread. */
  static List<Double> bySpread(YamlNode node, int spreadLevels) {
    return node.isList() ? numbers(node) : Collections.nCopies(spreadLevels, node.number());
  }

  private static List<Double> numbers(YamlNode list) {
    return list.items().stream().map(YamlNode::number).toList();
  }
}

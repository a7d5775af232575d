package rebateadvisor.precompute.modelfile;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collections;
import java.util.List;
import rebateadvisor.precompute.yaml.YamlNode;
import rebateadvisor.solver.model.ExistingSchedule;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.RebateTerms;

/** The key {@code rebate}, read and written. */
final class RebateKeys {
  private RebateKeys() {}

  static RebateTerms read(YamlNode rebate, List<Option> options) {
    rebate.allowKeys(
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
    return rebate.checked(
        () ->
            new RebateTerms(
                numbers(rebate.get("target_rate")),
                rebate.find("margin").map(YamlNode::number).orElse(RebateTerms.DEFAULT_MARGIN),
                rebate
                    .find("two_tick")
                    .map(node -> node.oneOf(List.of(RebateTerms.TwoTick.values())))
                    .orElse(RebateTerms.TwoTick.BOTH),
                rebate.find("confidence").map(YamlNode::number).orElse(null),
                rebate
                    .find("existing")
                    .map(node -> existing(node, rebate.get("target_rate").items().size()))
                    .orElse(null),
                KindKeys.read(rebate, rebate.get("target_rate").items().size(), options)));
  }

  static void write(RebateTerms rebate, ObjectNode node) {
    ModelTree.putNumbers(node, "target_rate", rebate.targetRates());
    if (rebate.margin() != RebateTerms.DEFAULT_MARGIN) {
      node.set("margin", ModelTree.number(rebate.margin()));
    }
    if (rebate.twoTick() != RebateTerms.TwoTick.BOTH) {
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
    KindKeys.write(rebate.kind(), node);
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

package rebateadvisor.precompute.modelfile;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.yaml.YamlNode;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.ExistingSchedule;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.RebateTerms;

/** The key {@code rebate}, read and written. */
final class RebateKeys {
  private static final String CONFIDENCE = "confidence";
  private static final String LINE_CONFIDENCE = "line_confidence";

  private RebateKeys() {}

  static RebateTerms read(YamlNode root, List<Option> options) {
    YamlNode rebate =
        root.get("rebate")
            .allowKeys(
                "payable",
                "per",
                "target_rate",
                "margin",
                "two_tick",
                CONFIDENCE,
                LINE_CONFIDENCE,
                "existing",
                "constant",
                "tiers",
                "lift",
                "band",
                "free_to_quote",
                "overrides");
    ExistingSchedule.Per per =
        rebate.find("per").map(RebateKeys::per).orElse(ExistingSchedule.Per.SECOND);
    boolean payable =
        rebate.find("payable").map(YamlNode::bool).orElse(per == ExistingSchedule.Per.CONTRACT);
    RebateTerms defaults = defaults(payable);
    List<Double> targetRates =
        payable && rebate.find("target_rate").isEmpty()
            // The book refuses spread levels outside these bounds, by name.
            ? Collections.nCopies(
                Math.max(0, Math.min(Book.MAX_SPREAD_LEVELS, root.get("spread_levels").integer())),
                0.0)
            : rebate.get("target_rate").numbers();
    return rebate.checked(
        () ->
            new RebateTerms(
                targetRates,
                rebate.find("margin").map(YamlNode::number).orElse(defaults.margin()),
                rebate
                    .find("two_tick")
                    .map(node -> node.oneOf(List.of(RebateTerms.TwoTick.values())))
                    .orElse(defaults.twoTick()),
                confidence(rebate, payable),
                rebate
                    .find("existing")
                    .map(node -> existing(node, targetRates.size()))
                    .orElse(null),
                KindKeys.read(rebate, defaults.kind(), targetRates.size(), options),
                payable,
                per));
  }

  static void write(RebateTerms rebate, ObjectNode node) {
    RebateTerms defaults = defaults(rebate.payable());
    if (rebate.payable()) {
      node.put("payable", true);
    }
    if (rebate.per() != defaults.per()) {
      node.put("per", rebate.per().label());
    }
    if (!rebate.payable() || rebate.targetRates().stream().anyMatch(rate -> rate != 0)) {
      ModelTree.putNumbers(node, "target_rate", rebate.targetRates());
    }
    ModelTree.putUnlessDefault(node, "margin", rebate.margin(), RebateTerms.DEFAULT_MARGIN);
    if (rebate.twoTick() != defaults.twoTick()) {
      node.put("two_tick", rebate.twoTick().label());
    }
    ModelTree.put(node, CONFIDENCE, rebate.confidence());
    if (rebate.existing() != null) {
      ObjectNode existing = node.putObject("existing").put("per", rebate.existing().per().label());
      ModelTree.putNumbers(existing, "touch", rebate.existing().touch());
      ModelTree.putNumbers(existing, "improve", rebate.existing().improve());
    }
    KindKeys.write(rebate.kind(), defaults.kind(), node);
  }

  /**
   * Gives a payable model's line confidence its own key, for a file that people edit. Version ids
   * and stored models have it under {@code confidence}, which such a model therefore accepts too.
   */
  static void nameLineConfidence(ObjectNode rebate) {
    if (rebate.has("payable") && rebate.has(CONFIDENCE)) {
      rebate.set(LINE_CONFIDENCE, rebate.remove(CONFIDENCE));
    }
  }

  private static @Nullable Double confidence(YamlNode rebate, boolean payable) {
    YamlNode line = rebate.find(LINE_CONFIDENCE).orElse(null);
    if (line == null) {
      return rebate.find(CONFIDENCE).map(YamlNode::number).orElse(null);
    }
    if (!payable || rebate.find(CONFIDENCE).isPresent()) {
      throw line.error("goes only with payable: true, and in place of confidence");
    }
    if (line.number() < 0.5 || line.number() > 0.999) {
      throw line.mustBe("from 0.5 to 0.999");
    }
    return line.number();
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
                per(node.get("per")),
                bySpread(node.get("touch"), spreadLevels),
                bySpread(node.get("improve"), spreadLevels)));
  }

  static ExistingSchedule.Per per(YamlNode node) {
    return node.oneOf(List.of(ExistingSchedule.Per.values()));
  }

  /** One number stands for every spread. */
  static List<Double> bySpread(YamlNode node, int spreadLevels) {
    return node.isList() ? node.numbers() : Collections.nCopies(spreadLevels, node.number());
  }
}

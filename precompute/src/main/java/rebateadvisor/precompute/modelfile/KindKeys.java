package rebateadvisor.precompute.modelfile;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import rebateadvisor.precompute.yaml.YamlNode;
import rebateadvisor.solver.model.DeltaRange;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.RateOverride;
import rebateadvisor.solver.model.ScheduleKind;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.Tiers;

/** The keys under {@code rebate} that choose the kind of schedule, read and written. */
final class KindKeys {
  private KindKeys() {}

  static ScheduleKind read(
      YamlNode rebate, ScheduleKind defaults, int spreadLevels, List<Option> options) {
    return new ScheduleKind(
        rebate.find("constant").map(YamlNode::bool).orElse(false),
        rebate.find("tiers").map(KindKeys::tiers).orElse(null),
        rebate
            .find("lift")
            .map(node -> node.oneOf(List.of(ScheduleKind.Lift.values())))
            .orElse(defaults.lift()),
        rebate.find("band").map(KindKeys::range).orElse(DeltaRange.ALL),
        rebate.find("free_to_quote").map(YamlNode::bool).orElse(defaults.freeToQuote()),
        rebate.items("overrides").stream()
            .map(node -> override(node, spreadLevels, options))
            .toList());
  }

  /** Leaves out defaults, so that they do not change a model's version id. */
  static void write(ScheduleKind kind, ScheduleKind defaults, ObjectNode rebate) {
    if (kind.constant()) {
      rebate.put("constant", true);
    }
    Tiers tiers = kind.tiers();
    if (tiers != null && tiers.edges().isEmpty()) {
      rebate.put("tiers", tiers.count());
    } else if (tiers != null) {
      rebate.putArray("tiers").addAll(tiers.edges().stream().map(ModelTree::number).toList());
    }
    if (kind.lift() != defaults.lift()) {
      rebate.put("lift", kind.lift().label());
    }
    putRange(rebate, "band", kind.band());
    if (kind.freeToQuote() != defaults.freeToQuote()) {
      rebate.put("free_to_quote", kind.freeToQuote());
    }
    for (RateOverride override : kind.overrides()) {
      ObjectNode node = rebate.withArrayProperty("overrides").addObject();
      if (override.symbol() != null) {
        node.put("symbol", override.symbol());
      }
      if (override.side() != null) {
        node.put("side", override.side().label());
      }
      putRange(node, "delta", override.delta());
      ModelTree.putNumbers(node, "target_rate", override.targetRates());
    }
  }

  private static Tiers tiers(YamlNode node) {
    return node.isList()
        ? Tiers.at(node.items().stream().map(YamlNode::decimal).toList())
        : Tiers.chosen(node.integer());
  }

  /** One number stands for that far long or short. */
  private static DeltaRange range(YamlNode node) {
    if (!node.isMapping()) {
      if (node.isList() || node.decimal().signum() < 0) {
        throw node.mustBe("a number of 0 or more, or a range such as {from: -2, to: 3}");
      }
      return new DeltaRange(node.decimal().negate(), node.decimal());
    }
    node.allowKeys("from", "to");
    return node.checked(
        () ->
            new DeltaRange(
                node.find("from").map(YamlNode::decimal).orElse(null),
                node.find("to").map(YamlNode::decimal).orElse(null)));
  }

  private static RateOverride override(YamlNode node, int spreadLevels, List<Option> options) {
    node.allowKeys("symbol", "side", "delta", "target_rate");
    YamlNode rates = node.get("target_rate");
    if (rates.isList() && rates.items().size() != spreadLevels) {
      throw rates.mustBe("one number, or a list of " + spreadLevels + " with one for each spread");
    }
    return node.checked(
        () ->
            new RateOverride(
                    node.find("symbol").map(YamlNode::text).orElse(null),
                    node.find("side").map(side -> side.oneOf(List.of(Side.values()))).orElse(null),
                    node.find("delta").map(KindKeys::range).orElse(DeltaRange.ALL),
                    RebateKeys.bySpread(rates, spreadLevels))
                .requireAmong(options));
  }

  private static void putRange(ObjectNode node, String key, DeltaRange range) {
    if (!range.equals(DeltaRange.ALL)) {
      ObjectNode ends = node.putObject(key);
      ModelTree.put(ends, "from", range.from());
      ModelTree.put(ends, "to", range.to());
    }
  }
}

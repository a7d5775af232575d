package rebateadvisor.precompute.modelfile;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.text.Sha256;
import rebateadvisor.precompute.yaml.YamlNode;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Contract;
import rebateadvisor.solver.model.Leverage;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.Pricing;
import rebateadvisor.solver.model.Symbols;
import rebateadvisor.solver.model.VarianceProcess;
import rebateadvisor.solver.pricing.OptionValue;
import rebateadvisor.solver.pricing.Pricer;

/**
 * The {@code pricing} block. A written model holds the computed Greeks too, so that its version id
 * covers them and reading it prices nothing. They are stamped with a hash of what they were
 * computed from, and are computed anew once any of that is edited.
 */
final class PricingKeys {
  private static final String STAMP = "greeks_stamp";
  private static final int STAMP_DIGITS = 16;

  private final @Nullable Pricing pricing;
  private final @Nullable String writtenStamp;
  private final boolean stampHolds;

  PricingKeys(YamlNode root) {
    YamlNode block = root.find("pricing").orElse(null);
    pricing = block == null ? null : read(block, root.get("options").items());
    writtenStamp = block == null ? null : block.find(STAMP).map(YamlNode::text).orElse(null);
    stampHolds = pricing != null && stamp(pricing).equals(writtenStamp);
  }

  @Nullable Pricing pricing() {
    return pricing;
  }

  /** The option's computed Greeks, or null if those in the file are to be taken. */
  @Nullable OptionValue compute(YamlNode option) {
    Pricing known = pricing;
    if (known == null) {
      if (ContractKeys.given(option)) {
        throw option.error("has contract terms, so the file needs a pricing block");
      }
      return null;
    }
    Contract contract = known.contracts().get(Symbols.canonical(option.get("symbol").text()));
    if (contract == null || (stampHolds && option.find("delta").isPresent())) {
      return null;
    }
    if (writtenStamp == null
        && (option.find("delta").isPresent() || option.find("vega").isPresent())) {
      throw option.error("must have either contract terms or a delta and vega, but has both");
    }
    return option.checked(() -> Pricer.value(known, contract));
  }

  private static Pricing read(YamlNode block, List<YamlNode> options) {
    Pricing.Kind kind = block.get("model").oneOf(List.of(Pricing.Kind.values()));
    List<String> keys =
        new ArrayList<>(
            List.of(
                "model",
                "spot",
                "as_of",
                "expiry",
                "rate",
                "dividend",
                "volatility",
                "variance",
                STAMP));
    if (kind.hasStochasticVariance()) {
      keys.addAll(List.of("mean_reversion", "long_variance", "vol_of_vol", "correlation"));
    }
    if (kind == Pricing.Kind.LSV) {
      keys.add("leverage");
    }
    block.allowKeys(keys.toArray(String[]::new));
    Map<String, Contract> contracts = new HashMap<>();
    for (YamlNode option : options) {
      if (ContractKeys.given(option) || option.find("delta").isEmpty()) {
        contracts.put(
            Symbols.canonical(option.get("symbol").text()), ContractKeys.read(option, block));
      }
    }
    return block.checked(
        () ->
            new Pricing(
                kind,
                block.get("spot").number(),
                ContractKeys.time(block.get("as_of")),
                block.find("rate").map(YamlNode::number).orElse(0.0),
                block.find("dividend").map(YamlNode::number).orElse(0.0),
                variance(block),
                kind.hasStochasticVariance() ? process(block) : null,
                kind == Pricing.Kind.LSV ? leverage(block.get("leverage")) : null,
                contracts));
  }

  private static @Nullable Double variance(YamlNode block) {
    YamlNode volatility = block.find("volatility").orElse(null);
    if (volatility == null) {
      return block.find("variance").map(YamlNode::number).orElse(null);
    }
    if (block.find("variance").isPresent()) {
      throw volatility.mustBe("left out when variance is given");
    }
    if (volatility.number() < 1e-4 || volatility.number() > Contract.MAX_VOLATILITY) {
      throw volatility.mustBe("from 0.0001 to 10 (22% is 0.22)");
    }
    // Squared as a decimal, so that 0.22 is the same model as a variance of 0.0484.
    return Double.valueOf(volatility.decimal().pow(2).toString());
  }

  private static VarianceProcess process(YamlNode block) {
    return new VarianceProcess(
        block.get("mean_reversion").number(),
        block.get("long_variance").number(),
        block.get("vol_of_vol").number(),
        block.get("correlation").number());
  }

  private static Leverage leverage(YamlNode grid) {
    grid.allowKeys("spots", "slices");
    return grid.checked(
        () ->
            new Leverage(
                grid.get("spots").numbers(),
                grid.get("slices").items().stream().map(PricingKeys::slice).toList()));
  }

  private static Leverage.Slice slice(YamlNode slice) {
    slice.allowKeys("at", "values");
    return slice.checked(
        () ->
            new Leverage.Slice(ContractKeys.time(slice.get("at")), slice.get("values").numbers()));
  }

  static void write(Book book, ObjectNode root) {
    if (book.pricing() != null) {
      root.set("pricing", block(book.pricing()).put(STAMP, stamp(book.pricing())));
    }
  }

  static void writeContract(Book book, Option option, ObjectNode node) {
    Contract contract =
        book.pricing() == null
            ? null
            : book.pricing().contracts().get(Symbols.canonical(option.symbol()));
    if (contract != null) {
      ContractKeys.write(contract, node);
    }
  }

  private static String stamp(Pricing pricing) {
    ObjectNode inputs = block(pricing);
    ObjectNode contracts = inputs.putObject("contracts");
    pricing
        .contracts()
        .forEach((symbol, contract) -> ContractKeys.write(contract, contracts.putObject(symbol)));
    return Sha256.of(inputs.toString().getBytes(StandardCharsets.UTF_8)).substring(0, STAMP_DIGITS);
  }

  private static ObjectNode block(Pricing pricing) {
    ObjectNode block = JsonNodeFactory.instance.objectNode().put("model", pricing.kind().label());
    ModelTree.put(block, "spot", pricing.spot());
    block.put("as_of", Timestamps.format(pricing.asOfNanos()));
    ModelTree.putUnlessDefault(block, "rate", pricing.rate(), 0);
    ModelTree.putUnlessDefault(block, "dividend", pricing.dividend(), 0);
    ModelTree.put(block, "variance", pricing.variance());
    VarianceProcess process = pricing.process();
    if (process != null) {
      ModelTree.put(block, "mean_reversion", process.meanReversion());
      ModelTree.put(block, "long_variance", process.longVariance());
      ModelTree.put(block, "vol_of_vol", process.volOfVol());
      ModelTree.put(block, "correlation", process.correlation());
    }
    Leverage leverage = pricing.leverage();
    if (leverage != null) {
      ObjectNode grid = block.putObject("leverage");
      ModelTree.putNumbers(grid, "spots", leverage.spots());
      ArrayNode slices = grid.putArray("slices");
      for (Leverage.Slice slice : leverage.slices()) {
        ModelTree.putNumbers(
            slices.addObject().put("at", Timestamps.format(slice.atNanos())),
            "values",
            slice.values());
      }
    }
    return block;
  }
}

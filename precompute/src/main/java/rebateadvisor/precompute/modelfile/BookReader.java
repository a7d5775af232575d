package rebateadvisor.precompute.modelfile;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import rebateadvisor.precompute.yaml.YamlNode;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Fees;
import rebateadvisor.solver.model.Numerics;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.Prices;
import rebateadvisor.solver.model.RebateTerms;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.TickLadder;
import rebateadvisor.solver.pricing.OptionValue;

/** Reads every key of a model file but the rates. */
final class BookReader {
  private static final int FORMAT = 1;
  private static final List<Regime> TARGETS = List.of(Regime.IMPROVE, Regime.TOUCH);

  private BookReader() {}

  static Book read(YamlNode root) {
    if (root.entries().isEmpty()) {
      throw root.error("is empty");
    }
    // First, because a newer format may well have keys that this one does not.
    root.find("format").ifPresent(BookReader::checkFormat);
    root.allowKeys(
        "format",
        "book",
        "tick",
        "spread_levels",
        "lot_size",
        "multiplier",
        "currency",
        "pricing",
        "options",
        "maker",
        "profiles",
        "hedges",
        "fees",
        "rebate",
        "numerics",
        AdverseKeys.VARIATION,
        CalibratedOn.KEY,
        "spread_jumps");
    PricingKeys pricing = new PricingKeys(root);
    List<Option> options =
        root.get("options").items().stream().map(option -> option(option, pricing)).toList();
    RebateTerms rebate = RebateKeys.read(root, options);
    return root.checked(
        () ->
            new Book(
                root.get("book").text(),
                ladder(root.get("tick")),
                root.get("spread_levels").integer(),
                options,
                MakerKeys.readMaker(root),
                fees(root.get("fees")),
                rebate,
                root.find("numerics")
                    .map(node -> NumericsKeys.read(node, rebate.payable()))
                    .orElse(Numerics.DEFAULT),
                root.find("lot_size").map(YamlNode::decimal).orElse(BigDecimal.ONE),
                root.find("multiplier").map(YamlNode::decimal).orElse(BigDecimal.ONE),
                MakerKeys.readRoster(root),
                pricing.pricing(),
                MakerKeys.readRequoteSeconds(root),
                root.find("currency").map(YamlNode::text).orElse(null)));
  }

  private static void checkFormat(YamlNode format) {
    if (format.integer() > FORMAT) {
      throw format.error(
          "%s is newer than this program, which reads format %s; upgrade Rebate Advisor"
              .formatted(format.integer(), FORMAT));
    }
    if (format.integer() != FORMAT) {
      throw format.mustBe(Integer.toString(FORMAT));
    }
  }

  private static TickLadder ladder(YamlNode tick) {
    return tick.checked(
        () ->
            tick.isList()
                ? new TickLadder(tick.items().stream().map(BookReader::band).toList())
                : TickLadder.uniform(tick.decimal()));
  }

  private static TickLadder.Band band(YamlNode band) {
    band.allowKeys("below", "tick");
    return new TickLadder.Band(
        band.find("below").map(BookReader::nanos).orElse(TickLadder.UNBOUNDED),
        nanos(band.get("tick")));
  }

  private static long nanos(YamlNode price) {
    return price.checked(() -> Prices.toNanos(price.decimal()));
  }

  private static Option option(YamlNode option, PricingKeys pricing) {
    option.allowKeys(
        "symbol",
        "delta",
        "vega",
        "type",
        "strike",
        "expiry",
        "volatility",
        "price",
        "tick",
        "target",
        ListingKeys.LISTED,
        ListingKeys.EXPIRES,
        ListingKeys.BORROWED,
        ListingKeys.HELD,
        "top_spread_ticks",
        "unpaid_spreads",
        "fill_rates",
        FillBasisKey.NAME,
        AdverseKeys.LOSSES,
        AdverseKeys.BASIS,
        "spread_shares");
    OptionValue computed = pricing.compute(option);
    return option.checked(
        () ->
            new Option(
                option.get("symbol").text(),
                computed != null ? computed.roundedDelta() : option.get("delta").decimal(),
                computed != null
                    ? computed.roundedVega()
                    : option.find("vega").map(YamlNode::decimal).orElse(null),
                option.find("tick").map(YamlNode::decimal).orElse(null),
                target(option, Side.BID),
                target(option, Side.ASK),
                ListingKeys.read(option),
                option.find("top_spread_ticks").map(YamlNode::number).orElse(null),
                option.items("unpaid_spreads").stream().map(YamlNode::integer).toList()));
  }

  private static Regime target(YamlNode option, Side side) {
    Optional<YamlNode> target = option.find("target");
    if (target.isPresent() && target.get().isMapping()) {
      target = target.get().allowKeys("bid", "ask").find(side.label());
    }
    return target.map(given -> given.oneOf(TARGETS)).orElse(Regime.IMPROVE);
  }

  private static Fees fees(YamlNode fees) {
    fees.allowKeys("per_contract", "per_order");
    return fees.checked(
        () -> new Fees(fees.get("per_contract").number(), fees.get("per_order").number()));
  }
}

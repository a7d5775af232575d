package rebateadvisor.precompute.modelfile;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.Prices;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.SpreadJumps;
import rebateadvisor.solver.model.SpreadShares;
import rebateadvisor.solver.model.TickLadder;

/**
 * A model as the tree of its file's keys, in one canonical form. The version id is a hash of this
 * tree, so a key at its default is left out: adding an optional key then changes no existing id.
 */
final class ModelTree {
  private ModelTree() {}

  static ObjectNode of(Model model) {
    Book book = model.book();
    ObjectNode root = object().put("book", book.name());
    root.set("tick", ladder(book.ladder()));
    root.put("spread_levels", book.spreadLevels());
    putUnlessDefault(root, "lot_size", book.contractsPerLot(), BigDecimal.ONE);
    putUnlessDefault(root, "multiplier", book.multiplier(), BigDecimal.ONE);
    if (book.currency() != null) {
      root.put("currency", book.currency());
    }
    PricingKeys.write(book, root);
    ArrayNode options = root.putArray("options");
    for (int option = 0; option < book.options().size(); option++) {
      options.add(option(model, option));
    }
    MakerKeys.write(book, root);
    ObjectNode fees = root.putObject("fees");
    fees.set("per_contract", number(book.fees().perContract()));
    fees.set("per_order", number(book.fees().perOrder()));
    RebateKeys.write(book.rebate(), root.putObject("rebate"));
    NumericsKeys.write(book, root);
    AdverseKeys.writeVariation(model, root);
    if (model.spreads() instanceof SpreadJumps jumps) {
      root.set("spread_jumps", jumps(jumps));
    }
    return root;
  }

  private static JsonNode ladder(TickLadder ladder) {
    if (ladder.bands().size() == 1) {
      return number(Prices.fromNanos(ladder.bands().get(0).tickNanos()));
    }
    ArrayNode bands = JsonNodeFactory.instance.arrayNode();
    for (TickLadder.Band band : ladder.bands()) {
      ObjectNode node = bands.addObject();
      if (band.belowNanos() != TickLadder.UNBOUNDED) {
        node.set("below", number(Prices.fromNanos(band.belowNanos())));
      }
      node.set("tick", number(Prices.fromNanos(band.tickNanos())));
    }
    return bands;
  }

  private static ObjectNode option(Model model, int index) {
    Option option = model.book().options().get(index);
    ObjectNode node = object().put("symbol", option.symbol());
    PricingKeys.writeContract(model.book(), option, node);
    node.set("delta", number(option.delta()));
    put(node, "vega", option.vega());
    put(node, "tick", option.tick());
    put(node, "top_spread_ticks", option.topSpreadTicks());
    if (!option.unpaidSpreads().isEmpty()) {
      option.unpaidSpreads().forEach(node.putArray("unpaid_spreads")::add);
    }
    ListingKeys.write(option.listing(), node);
    if (option.bidTarget() != Regime.IMPROVE || option.askTarget() != Regime.IMPROVE) {
      node.putObject("target")
          .put("bid", option.bidTarget().label())
          .put("ask", option.askTarget().label());
    }
    putByCell(
        node.putObject("fill_rates"),
        model.book(),
        index,
        (cell, regime) -> model.fillRate(cell).perSecond(regime));
    FillBasisKey.write(model, index, node);
    AdverseKeys.write(model, index, node);
    if (model.spreads() instanceof SpreadShares shares) {
      putNumbers(node, "spread_shares", shares.byOption().get(index));
    }
    return node;
  }

  /** One option's figures by side, then regime, then spread. */
  static void putByCell(
      ObjectNode sides, Book book, int option, ToDoubleBiFunction<Cell, Regime> figure) {
    for (Side side : Side.values()) {
      ObjectNode regimes = sides.putObject(side.label());
      for (Regime regime : Regime.QUOTED) {
        ArrayNode figures = regimes.putArray(regime.label());
        for (int ticks = 1; ticks <= book.spreadLevels(); ticks++) {
          figures.add(number(figure.applyAsDouble(new Cell(option, side, ticks), regime)));
        }
      }
    }
  }

  private static ObjectNode jumps(SpreadJumps jumps) {
    ObjectNode rows = object();
    for (SpreadJumps.Jump jump : jumps.jumps()) {
      rows.withObjectProperty(jumps.states().label(jump.from(), ","))
          .set(jumps.states().label(jump.to(), ","), number(jump.perSecond()));
    }
    return rows;
  }

  static void putUnlessDefault(
      ObjectNode node, String key, BigDecimal number, BigDecimal byDefault) {
    put(node, key, number.compareTo(byDefault) == 0 ? null : number);
  }

  /** A null number is left out. */
  static void put(ObjectNode node, String key, @Nullable Number number) {
    if (number != null) {
      node.set(
          key, number instanceof BigDecimal exact ? number(exact) : number(number.doubleValue()));
    }
  }

  static void putUnlessDefault(ObjectNode node, String key, double number, double byDefault) {
    put(node, key, number == byDefault ? null : number);
  }

  static void putNumbers(ObjectNode node, String key, List<Double> numbers) {
    ArrayNode array = node.putArray(key);
    numbers.forEach(number -> array.add(number(number)));
  }

  static JsonNode number(double number) {
    return number(Decimals.shortest(number));
  }

  /** By way of text, so that 100 is not written as 1E+2. */
  static JsonNode number(BigDecimal number) {
    return DecimalNode.valueOf(new BigDecimal(Decimals.format(number)));
  }

  private static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }
}

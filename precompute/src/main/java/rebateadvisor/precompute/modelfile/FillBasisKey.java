package rebateadvisor.precompute.modelfile;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import rebateadvisor.precompute.yaml.YamlNode;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.FillBasis;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.RateBasis;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;

/** An option's {@code fill_basis}: where each of its fill rates came from. */
final class FillBasisKey {
  static final String NAME = "fill_basis";

  private FillBasisKey() {}

  /** The bases of one side's rates, which are by spread. */
  static List<FillBasis> read(YamlNode option, Side side, List<FillRate> rates) {
    Optional<YamlNode> sides = option.find(NAME);
    if (sides.isEmpty()) {
      return rates.stream().map(FillBasis::unstated).toList();
    }
    List<RateBasis> touch = read(sides.get(), side, Regime.TOUCH, rates);
    List<RateBasis> improve = read(sides.get(), side, Regime.IMPROVE, rates);
    return IntStream.range(0, rates.size())
        .mapToObj(i -> new FillBasis(touch.get(i), improve.get(i)))
        .toList();
  }

  private static List<RateBasis> read(
      YamlNode sides, Side side, Regime regime, List<FillRate> rates) {
    YamlNode node = ModelReader.of(sides, side, regime);
    int levels = rates.size();
    if (node.isList()) { // The short form, for typing: the fills alone.
      List<Double> fills = ModelReader.bySpread(node, levels);
      return IntStream.range(0, levels)
          .mapToObj(
              i ->
                  new RateBasis(
                      RateBasis.Source.PROXY, fills.get(i), rates.get(i).perSecond(regime)))
          .toList();
    }
    node.allowKeys("fills", "source", "proxy_rate");
    List<Double> fills = ModelReader.bySpread(node.get("fills"), levels);
    List<RateBasis.Source> sources =
        node.find("source")
            .map(list -> sources(list, levels))
            .orElse(Collections.nCopies(levels, RateBasis.Source.PROXY));
    // Without its proxy rate, a direct rate would be held to counts that measure something else.
    List<Double> proxyRates =
        sources.contains(RateBasis.Source.DIRECT) || node.find("proxy_rate").isPresent()
            ? ModelReader.bySpread(node.get("proxy_rate"), levels)
            : rates.stream().map(rate -> rate.perSecond(regime)).toList();
    return IntStream.range(0, levels)
        .mapToObj(
            i -> node.checked(() -> new RateBasis(sources.get(i), fills.get(i), proxyRates.get(i))))
        .toList();
  }

  private static List<RateBasis.Source> sources(YamlNode list, int levels) {
    if (!list.isList() || list.items().size() != levels) {
      throw list.mustBe(
          "a list of proxy or direct, one for each of the " + levels + " spread_levels");
    }
    return list.items().stream()
        .map(item -> item.oneOf(List.of(RateBasis.Source.values())))
        .toList();
  }

  static void write(Model model, int option, ObjectNode parent) {
    if (model.fillBases().isEmpty()) {
      return;
    }
    ObjectNode sides = parent.putObject(NAME);
    for (Side side : Side.values()) {
      List<Cell> cells =
          model.book().cells(option).stream().filter(cell -> cell.side() == side).toList();
      ObjectNode regimes = sides.putObject(side.label());
      for (Regime regime : Regime.QUOTED) {
        write(
            cells.stream().map(cell -> model.basis(cell, regime)).toList(),
            cells.stream().map(cell -> model.fillRate(cell).perSecond(regime)).toList(),
            regimes.putObject(regime.label()));
      }
    }
  }

  private static void write(List<RateBasis> bases, List<Double> rates, ObjectNode node) {
    ModelTree.putNumbers(node, "fills", bases.stream().map(RateBasis::fills).toList());
    boolean anyDirect = bases.stream().anyMatch(RateBasis::direct);
    if (anyDirect) {
      ArrayNode sources = node.putArray("source");
      bases.forEach(basis -> sources.add(basis.source().label()));
    }
    List<Double> proxyRates = bases.stream().map(RateBasis::proxyPerSecond).toList();
    if (anyDirect || !proxyRates.equals(rates)) {
      ModelTree.putNumbers(node, "proxy_rate", proxyRates);
    }
  }
}

package rebateadvisor.precompute.modelfile;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import rebateadvisor.precompute.yaml.YamlNode;
import rebateadvisor.solver.model.AdverseSelection;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.DayVariation;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;

/**
 * The keys {@code adverse_selection}, {@code markout_basis} and {@code day_variation}, read and
 * written.
 */
final class AdverseKeys {
  static final String LOSSES = "adverse_selection";
  static final String BASIS = "markout_basis";
  static final String VARIATION = "day_variation";

  private AdverseKeys() {}

  static AdverseSelection read(YamlNode options, int levels) {
    List<Double> losses = new ArrayList<>();
    List<Double> proxyLosses = new ArrayList<>();
    List<Double> deviations = new ArrayList<>();
    for (YamlNode option : options.items()) {
      List<Double> own =
          option
              .find(LOSSES)
              .map(sides -> losses(sides, levels))
              .orElse(Collections.nCopies(4 * levels, 0.0));
      Optional<YamlNode> basis =
          option.find(BASIS).map(node -> node.allowKeys("deviation", "proxy"));
      List<Double> proxy =
          basis.flatMap(node -> node.find("proxy")).map(sides -> losses(sides, levels)).orElse(own);
      double deviation =
          basis.flatMap(node -> node.find("deviation")).map(ModelReader::notNegative).orElse(0.0);
      // Checked one option at a time, so that a refusal has that option's line.
      option.checked(() -> new AdverseSelection(own, proxy, List.of(deviation)));
      losses.addAll(own);
      proxyLosses.addAll(proxy);
      deviations.add(deviation);
    }
    return new AdverseSelection(losses, proxyLosses, deviations);
  }

  static DayVariation variation(YamlNode node) {
    node.allowKeys("fill_rates", LOSSES);
    return node.checked(
        () -> new DayVariation(node.get("fill_rates").number(), node.get(LOSSES).number()));
  }

  static void write(Model model, int option, ObjectNode parent) {
    AdverseSelection adverse = model.adverseSelection();
    Book book = model.book();
    if (!adverse.losses().isEmpty()) {
      ModelTree.putByCell(parent.putObject(LOSSES), book, option, model::lossPerFill);
    }
    if (adverse.deviation(option) > 0) {
      parent
          .withObjectProperty(BASIS)
          .set("deviation", ModelTree.number(adverse.deviation(option)));
    }
    if (!adverse.proxyLosses().isEmpty()) {
      ModelTree.putByCell(
          parent.withObjectProperty(BASIS).putObject("proxy"), book, option, model::proxyLoss);
    }
  }

  static void writeVariation(Model model, ObjectNode root) {
    DayVariation variation = model.variation();
    if (variation != null) {
      ObjectNode node = root.putObject(VARIATION);
      ModelTree.put(node, "fill_rates", variation.fillRates());
      ModelTree.put(node, LOSSES, variation.adverseSelection());
    }
  }

  /** By side, then spread, then regime. */
  private static List<Double> losses(YamlNode sides, int levels) {
    List<Double> losses = new ArrayList<>();
    for (Side side : Side.values()) {
      List<Double> touch = ModelReader.bySpread(ModelReader.of(sides, side, Regime.TOUCH), levels);
      List<Double> improve =
          ModelReader.bySpread(ModelReader.of(sides, side, Regime.IMPROVE), levels);
      for (int level = 0; level < levels; level++) {
        Collections.addAll(losses, touch.get(level), improve.get(level));
      }
    }
    return losses;
  }
}

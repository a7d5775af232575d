package rebateadvisor.precompute.modelfile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import rebateadvisor.precompute.yaml.YamlNode;
import rebateadvisor.solver.design.MethodChoice;
import rebateadvisor.solver.model.AdverseSelection;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.DayVariation;
import rebateadvisor.solver.model.FillBasis;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.SpreadDynamics;
import rebateadvisor.solver.model.SpreadJumps;
import rebateadvisor.solver.model.SpreadShares;
import rebateadvisor.solver.model.SpreadStates;

/** Reads the market's rates, which turn a book into a model. */
final class ModelReader {
  private static final Pattern STATE_SEPARATOR = Pattern.compile("\\s*,\\s*|\\s+");
  private static final Pattern TICKS = Pattern.compile("\\d{1,3}");

  private ModelReader() {}

  static Model read(YamlNode root, Consumer<String> notices) {
    Book given = BookReader.read(root);
    List<String> choices = new ArrayList<>();
    Book chosen = NumericsKeys.choose(root, given, choices::add);
    Model model =
        !choices.isEmpty() && root.find("spread_jumps").isPresent()
            ? MethodChoice.averaged(withRates(root, given), chosen.numerics().averagingAllowance())
            : withRates(root, chosen);
    choices.forEach(notices);
    return model;
  }

  private static Model withRates(YamlNode root, Book book) {
    List<YamlNode> options = root.get("options").items();
    List<FillRate> fillRates = new ArrayList<>();
    List<FillBasis> bases = new ArrayList<>();
    for (YamlNode option : options) {
      YamlNode sides = calibrated(option, "fill_rates").allowKeys("bid", "ask");
      for (Side side : Side.values()) {
        List<FillRate> ofSide = fillRates(sides.get(side.label()), book.spreadLevels());
        fillRates.addAll(ofSide);
        bases.addAll(FillBasisKey.read(option, side, ofSide));
      }
    }
    SpreadDynamics spreads =
        switch (book.numerics().method()) {
          case JOINT -> jumps(root, book);
          case AVERAGED -> shares(root, book);
        };
    AdverseSelection adverse = AdverseKeys.read(root.get("options"), book.spreadLevels());
    DayVariation variation =
        root.find(AdverseKeys.VARIATION).map(AdverseKeys::variation).orElse(null);
    return root.get("options")
        .checked(() -> new Model(book, fillRates, spreads, bases, adverse, variation));
  }

  private static YamlNode calibrated(YamlNode parent, String key) {
    String advice = "run `rebate-advisor calibrate` to complete this book from market data";
    return parent.find(key).orElseThrow(() -> parent.error("has no " + key + "; " + advice));
  }

  private static List<FillRate> fillRates(YamlNode side, int levels) {
    side.allowKeys("touch", "improve");
    List<Double> touch = bySpread(side.get("touch"), levels);
    List<Double> improve = bySpread(side.get("improve"), levels);
    return IntStream.range(0, levels)
        .mapToObj(i -> side.checked(() -> new FillRate(touch.get(i), improve.get(i))))
        .toList();
  }

  /** One entry of a mapping by side and then regime. */
  static YamlNode of(YamlNode sides, Side side, Regime regime) {
    YamlNode regimes = sides.allowKeys("bid", "ask").get(side.label());
    return regimes.allowKeys("touch", "improve").get(regime.label());
  }

  static List<Double> bySpread(YamlNode list, int levels) {
    if (!list.isList() || list.items().size() != levels) {
      throw list.mustBe("a list of " + levels + " numbers, one for each of spread_levels");
    }
    return list.items().stream().map(ModelReader::notNegative).toList();
  }

  static double notNegative(YamlNode node) {
    double rate = node.number();
    if (rate < 0) {
      throw node.mustBe("0 or more");
    }
    return rate;
  }

  private static SpreadShares shares(YamlNode root, Book book) {
    refuse(
        root,
        "spread_jumps",
        "is not used by numerics.method: averaged; give each option spread_shares in its place");
    List<List<Double>> byOption = new ArrayList<>();
    for (YamlNode option : root.get("options").items()) {
      List<Double> shares = bySpread(calibrated(option, "spread_shares"), book.spreadLevels());
      // Checked one option at a time, so that a refusal has that option's line.
      byOption.addAll(option.checked(() -> new SpreadShares(List.of(shares))).byOption());
    }
    return new SpreadShares(byOption);
  }

  private static SpreadJumps jumps(YamlNode root, Book book) {
    for (YamlNode option : root.get("options").items()) {
      refuse(option, "spread_shares", "is used only with numerics.method: averaged");
    }
    SpreadStates states = root.get("options").checked(() -> SpreadStates.of(book));
    YamlNode rows = calibrated(root, "spread_jumps");
    List<SpreadJumps.Jump> jumps = new ArrayList<>();
    Map<String, Integer> stateByLabel = new HashMap<>();
    for (Map.Entry<String, YamlNode> line : rows.entries().entrySet()) {
      YamlNode row = line.getValue();
      int from = stateByLabel.computeIfAbsent(line.getKey(), label -> state(label, row, states));
      for (Map.Entry<String, YamlNode> cell : row.entries().entrySet()) {
        YamlNode rate = cell.getValue();
        int to = stateByLabel.computeIfAbsent(cell.getKey(), label -> state(label, rate, states));
        if (to == from) {
          throw rate.error("must be left out, as the diagonal follows from the other rates");
        }
        jumps.add(new SpreadJumps.Jump(from, to, notNegative(rate)));
      }
    }
    return rows.checked(() -> new SpreadJumps(states, jumps));
  }

  private static int state(String label, YamlNode place, SpreadStates states) {
    int[] ticks =
        STATE_SEPARATOR
            .splitAsStream(label.strip())
            .mapToInt(part -> TICKS.matcher(part).matches() ? Integer.parseInt(part) : 0)
            .toArray();
    if (ticks.length != states.options()
        || Arrays.stream(ticks).anyMatch(t -> t < 1 || t > states.levels())) {
      throw place.error(
          "is not a spread state: the key must give each option's spread, from 1 to %s, as in \"%s\""
              .formatted(states.levels(), states.label(1, ",")));
    }
    return states.stateOf(ticks);
  }

  private static void refuse(YamlNode parent, String key, String problem) {
    Optional<YamlNode> unused = parent.find(key);
    if (unused.isPresent()) {
      throw unused.get().error(problem);
    }
  }
}

package rebateadvisor.precompute.modelfile;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.yaml.YamlNode;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.HedgeInstrument;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Maker;
import rebateadvisor.solver.model.RiskLimit;
import rebateadvisor.solver.model.RiskProfile;
import rebateadvisor.solver.model.Roster;

/** The keys {@code maker}, {@code profiles} and {@code hedges}, read and written. */
final class MakerKeys {
  private static final String REQUOTE = "requote_seconds";

  private MakerKeys() {}

  static Maker readMaker(YamlNode root) {
    YamlNode maker =
        root.get("maker")
            .allowKeys("horizon_seconds", "delta", "vega", "max_take", "take_rate", REQUOTE);
    return maker(maker, maker);
  }

  /** One for the book, as all its profiles share the fill rates that are counted by it. */
  static @Nullable Double readRequoteSeconds(YamlNode root) {
    YamlNode seconds = root.get("maker").find(REQUOTE).orElse(null);
    if (seconds != null && (seconds.number() < 0 || seconds.number() > Book.MAX_REQUOTE_SECONDS)) {
      throw seconds.mustBe("from 0 to " + Book.MAX_REQUOTE_SECONDS);
    }
    return seconds == null ? null : seconds.number();
  }

  static Roster readRoster(YamlNode root) {
    List<RiskProfile> profiles = new ArrayList<>();
    Map<String, YamlNode> byName = root.find("profiles").map(YamlNode::entries).orElse(Map.of());
    byName.forEach(
        (name, profile) -> {
          profile.allowKeys("makers", "horizon_seconds", "delta", "vega", "max_take", "take_rate");
          List<String> makers = profile.get("makers").items().stream().map(YamlNode::text).toList();
          profiles.add(
              profile.checked(
                  () -> new RiskProfile(name, maker(profile, root.get("maker")), makers)));
        });
    List<HedgeInstrument> hedges = new ArrayList<>();
    for (YamlNode hedge : root.items("hedges")) {
      hedge.allowKeys("symbol", "delta");
      hedges.add(
          hedge.checked(
              () -> new HedgeInstrument(hedge.get("symbol").text(), hedge.get("delta").decimal())));
    }
    return root.checked(() -> new Roster(profiles, hedges));
  }

  static void write(Book book, ObjectNode root) {
    putMaker(root.putObject("maker"), book.maker());
    ModelTree.put(root.withObjectProperty("maker"), REQUOTE, book.requoteSeconds());
    for (RiskProfile profile : book.roster().profiles()) {
      ObjectNode node = root.withObjectProperty("profiles").putObject(profile.name());
      profile.makers().forEach(node.putArray("makers")::add);
      putMaker(node, profile.maker());
    }
    for (HedgeInstrument hedge : book.roster().hedges()) {
      root.withArrayProperty("hedges")
          .addObject()
          .put("symbol", hedge.symbol())
          .set("delta", ModelTree.number(hedge.delta()));
    }
  }

  /** A key that {@code own} leaves out is taken from {@code base}. */
  private static Maker maker(YamlNode own, YamlNode base) {
    return own.checked(
        () ->
            new Maker(
                key("horizon_seconds", own, base).number(),
                riskLimit("delta", own, base),
                own.find("vega")
                    .or(() -> base.find("vega"))
                    .map(given -> riskLimit("vega", own, base))
                    .orElse(null),
                key("max_take", own, base).integer(),
                takeRate(key("take_rate", own, base))));
  }

  private static RiskLimit riskLimit(String greek, YamlNode maker, YamlNode baseMaker) {
    YamlNode own =
        key(greek, maker, baseMaker).allowKeys("limit", "running_penalty", "terminal_penalty");
    YamlNode base = baseMaker.find(greek).orElse(own);
    return own.checked(
        () ->
            new RiskLimit(
                key("limit", own, base).decimal(),
                key("running_penalty", own, base).number(),
                key("terminal_penalty", own, base).number()));
  }

  private static YamlNode key(String key, YamlNode own, YamlNode base) {
    return own.find(key).orElseGet(() -> base.get(key));
  }

  private static double takeRate(YamlNode rate) {
    try {
      return rate.text().equalsIgnoreCase("instant") ? Maker.INSTANT : rate.number();
    } catch (InvalidInputException e) {
      throw rate.mustBe("a number or instant");
    }
  }

  private static void putMaker(ObjectNode node, Maker maker) {
    ModelTree.put(node, "horizon_seconds", maker.horizonSeconds());
    putRiskLimit(node.putObject("delta"), maker.delta());
    if (maker.vega() != null) {
      putRiskLimit(node.putObject("vega"), maker.vega());
    }
    node.put("max_take", maker.maxTakeLots());
    node.set(
        "take_rate",
        maker.takesInstantly()
            ? node.textNode("instant")
            : ModelTree.number(maker.takeRatePerSecond()));
  }

  private static void putRiskLimit(ObjectNode node, RiskLimit risk) {
    ModelTree.put(node, "limit", risk.limit());
    ModelTree.put(node, "running_penalty", risk.runningPenalty());
    ModelTree.put(node, "terminal_penalty", risk.terminalPenalty());
  }
}

package rebateadvisor.app.cli.design;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.ScheduleCost;
import rebateadvisor.solver.design.Shortening;
import rebateadvisor.solver.model.ScheduleKind;

/** What {@code solve} says about a schedule that is not of the paper's kind. */
record KindReport(ScheduleKind kind, ScheduleCost cost, @Nullable Shortening shortening) {
  static Optional<KindReport> of(Design design) {
    ScheduleKind kind = design.model().book().rebate().kind();
    return kind.isPaper()
        ? Optional.empty()
        : Optional.of(
            new KindReport(kind, ScheduleCost.of(design), design.shortening().orElse(null)));
  }

  void addTo(ObjectNode json) {
    json.put("kind", name());
    put(json.putObject("cost"), cost);
    if (shortening != null) {
      if (shortening.costByDelta() != null) {
        put(json.putObject("cost_by_delta"), shortening.costByDelta());
      }
      ArrayNode edges = json.putArray("tier_edges");
      shortening.tiers().edges().forEach(edge -> edges.add(edge.doubleValue()));
    }
  }

  String text() {
    String text =
        SolveReport.line("Kind", "%s", name())
            + SolveReport.line(
                "Cost",
                "%,.2f an hour in rebates to one maker, and a gap of %,.2f (simulated)",
                cost.rebatesPerHour(),
                cost.gapPerHour());
    ScheduleCost byDelta = shortening == null ? null : shortening.costByDelta();
    return byDelta == null
        ? text
        : text
            + SolveReport.line(
                "Extra cost",
                "%+,.2f in rebates and %+,.2f in gap, against rebates for every delta",
                cost.rebatesPerHour() - byDelta.rebatesPerHour(),
                cost.gapPerHour() - byDelta.gapPerHour());
  }

  private String name() {
    StringJoiner name = new StringJoiner("; ");
    if (kind.constant()) {
      name.add("constant");
    } else if (shortening != null) {
      List<String> edges = shortening.tiers().edges().stream().map(Decimals::format).toList();
      name.add(
          edges.isEmpty()
              ? "one tier"
              : (edges.size() + 1) + " tiers with edges at " + String.join(", ", edges));
    }
    if (kind.lift() != ScheduleKind.Lift.NONE) {
      name.add(kind.lift().label() + " lift");
    }
    if (kind.hasBand()) {
      name.add("band" + end(" from ", kind.band().from()) + end(" up to ", kind.band().to()));
    }
    if (kind.freeToQuote()) {
      name.add("free not to quote");
    }
    if (!kind.overrides().isEmpty()) {
      name.add("overridden target rates");
    }
    return name.toString();
  }

  private static String end(String word, @Nullable BigDecimal delta) {
    return delta == null ? "" : word + Decimals.format(delta);
  }

  private static void put(ObjectNode json, ScheduleCost cost) {
    json.put("rebates_per_hour", cost.rebatesPerHour()).put("gap_per_hour", cost.gapPerHour());
  }
}

package rebateadvisor.app.cli.design;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.Shortening;
import rebateadvisor.solver.exchange.HourForecast;
import rebateadvisor.solver.model.DeltaRange;
import rebateadvisor.solver.model.ExistingSchedule;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.RebateTerms;
import rebateadvisor.solver.model.ScheduleKind;

/** What {@code solve} says about a schedule that is not of the paper's kind. */
record KindReport(Design design, HourForecast hour, @Nullable HourForecast byDelta) {
  static Optional<KindReport> of(Design design) {
    RebateTerms terms = design.model().book().rebate();
    return terms.kind().isPaper() && !terms.payable()
        ? Optional.empty()
        : Optional.of(
            new KindReport(
                design,
                HourForecast.of(design),
                design.shortening().map(Shortening::byDelta).map(HourForecast::of).orElse(null)));
  }

  void addTo(ObjectNode json) {
    json.put("kind", name())
        .put("per", design.model().book().rebate().per().label())
        .put("share_in_band", hour.shareInBand());
    put(json.putObject("cost"), hour);
    if (byDelta != null) {
      put(json.putObject("cost_by_delta"), byDelta);
    }
    json.putObject("band").put("from", design.band().from()).put("to", design.band().to());
    if (design.shortening().isPresent()) {
      ArrayNode edges = json.putArray("tier_edges");
      design.shortening().get().tiers().edges().forEach(edge -> edges.add(edge.doubleValue()));
    }
  }

  String text() {
    String text =
        SolveReport.line("Kind", "%s", name())
            + SolveReport.line(
                "Cost",
                "%,.2f an hour in rebates to one maker, and a gap of %,.2f",
                hour.rebates(),
                hour.gap());
    if (hasBand() && paysPerSecond()) {
      text += SolveReport.line("Band", "holds %.1f%% of her time", 100 * hour.shareInBand());
    }
    return byDelta == null
        ? text
        : text
            + SolveReport.line(
                "Extra cost",
                "%+,.2f in rebates and %+,.2f in gap, against rebates for every delta",
                hour.rebates() - byDelta.rebates(),
                hour.gap() - byDelta.gap());
  }

  private boolean hasBand() {
    return !design.band().equals(DeltaRange.ALL);
  }

  private boolean paysPerSecond() {
    Model model = design.model();
    return !IntStream.range(0, model.book().options().size()).allMatch(model::paysPerContract);
  }

  private String name() {
    ScheduleKind kind = design.model().book().rebate().kind();
    Shortening shortening = design.shortening().orElse(null);
    StringJoiner name = new StringJoiner("; ");
    if (!paysPerSecond()) {
      return "per contract; the least at which she improves "
          + (kind.hasBand()
              ? "at deltas"
                  + end(" from ", design.band().from())
                  + end(" up to ", design.band().to())
              : "while flat");
    }
    if (design.model().book().rebate().per() == ExistingSchedule.Per.CONTRACT) {
      name.add("per contract where there are enough fills, and per second elsewhere");
    }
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
    if (hasBand()) {
      name.add("band" + end(" from ", design.band().from()) + end(" up to ", design.band().to()));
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

  private static void put(ObjectNode json, HourForecast cost) {
    json.put("rebates_per_hour", cost.rebates()).put("gap_per_hour", cost.gap());
  }
}

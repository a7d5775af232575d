package rebateadvisor.app.cli.evaluate;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import rebateadvisor.app.cli.output.TextTable;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.exchange.Appraisal;
import rebateadvisor.solver.exchange.Candidate;
import rebateadvisor.solver.exchange.TargetSearch;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.Regime;

/** What {@code optimise} prints. */
record OptimiseReport(
    Model model, double riskAversion, double tickValue, TargetSearch.Result result) {
  private static final int MAX_LINES = 16;
  private static final double HOUR_SECONDS = 3600;

  ObjectNode json() {
    ObjectNode json = new ObjectMapper().createObjectNode();
    json.put("model", ModelVersion.of(model))
        .put("book", model.book().name())
        .put("approximate", model.averaged())
        .put("risk_aversion", riskAversion)
        .put("tick_value", tickValue)
        .put("horizon_seconds", model.book().maker().horizonSeconds())
        .put("search", result.extent().label());
    ArrayNode candidates = json.putArray("candidates");
    for (Candidate candidate : result.ranked()) {
      figures(withTargets(candidates, candidate.model().book().options()), candidate)
          .put("model", ModelVersion.of(candidate.model()))
          .put("infeasible_rows", candidate.summary().infeasibleRows())
          .put("off_target_nodes", candidate.summary().offTargetNodes())
          .put("failure", candidate.failure());
    }
    if (result.existing() != null) {
      figures(json.putObject("existing"), result.existing()).put("rank", existingRank() + 1);
    }
    ArrayNode refused = json.putArray("refused");
    result.refused().forEach((options, why) -> withTargets(refused, options).put("reason", why));
    return json;
  }

  private ObjectNode figures(ObjectNode json, Candidate candidate) {
    Appraisal appraisal = candidate.appraisal();
    return json.put("worth", candidate.worth(tickValue))
        .put("certainty_equivalent", appraisal.certaintyEquivalent())
        .put("expected_fees", appraisal.fees())
        .put("expected_rebates", appraisal.rebates())
        .put("rebates_per_hour", HOUR_SECONDS * candidate.hour().rebatesPerSecond())
        .put("quoted_spread_ticks", candidate.hour().quotedSpreadTicks())
        .put("improving_share", candidate.hour().improvingShare());
  }

  /** How many candidates beat the existing schedule; -1 if there is none. */
  int existingRank() {
    Candidate existing = result.existing();
    return existing == null
        ? -1
        : (int)
            result.ranked().stream()
                .filter(
                    candidate ->
                        candidate.failure() == null
                            && candidate.worth(tickValue) > existing.worth(tickValue))
                .count();
  }

  void print(PrintWriter out) {
    List<Candidate> ranked = new ArrayList<>(result.ranked());
    int today = existingRank();
    if (today >= 0) {
      ranked.add(today, result.existing());
    }
    out.printf(
        "%s, model %s. Money is for one maker over %s s, at a risk aversion of %s.%nWorth is the"
            + " certainty equivalent, plus %s an hour for each tick saved.%n%s%n%n",
        TextTable.plain(model.book().name()),
        ModelVersion.of(model),
        Decimals.format(model.book().maker().horizonSeconds()),
        Decimals.format(riskAversion),
        FigureText.money(tickValue),
        extent());
    TextTable.print(
        out,
        List.of(
            "Rank",
            "Bid/ask targets",
            "Worth",
            "Certainty equivalent",
            "Fees",
            "Rebates",
            "Rebates/hour",
            "Quoted spread",
            "Infeasible rows",
            ""),
        IntStream.range(0, ranked.size())
            .filter(rank -> rank < MAX_LINES || rank == today || isOwn(ranked.get(rank)))
            .mapToObj(rank -> row(rank, ranked.get(rank), rank == today))
            .toList());
    out.printf(
        "%nI is improve and T is touch, for each option in the model's order.%nRebates/hour and the"
            + " quoted spread are over an hour in which she carries her position.%n");
    if (ranked.size() > MAX_LINES) {
      out.printf("--json lists all %s candidates.%n", result.ranked().size());
    }
    if (!result.refused().isEmpty()) {
      var first = result.refused().entrySet().iterator().next();
      out.printf(
          "%s more could not be designed, such as %s: %s%n",
          result.refused().size(), targets(first.getKey()), TextTable.plain(first.getValue()));
    }
  }

  private String extent() {
    int tried = result.ranked().size() + result.refused().size();
    String some = "Tried %s of 4^%s choices".formatted(tried, model.book().options().size());
    return switch (result.extent()) {
      case EXHAUSTIVE -> "Tried all " + tried + " choices of targets.";
      case LOCAL_OPTIMUM -> some + ". No switch of one side beats the first; a larger change may.";
      case BUDGET_SPENT -> some + " and stopped short; a higher --max-candidates may do better.";
    };
  }

  private List<String> row(int rank, Candidate candidate, boolean existing) {
    Appraisal appraisal = candidate.appraisal();
    return List.of(
        Integer.toString(rank + 1),
        existing ? "existing" : targets(candidate.model().book().options()),
        FigureText.money(candidate.worth(tickValue)),
        FigureText.money(appraisal.certaintyEquivalent()),
        FigureText.money(appraisal.fees()),
        FigureText.money(appraisal.rebates()),
        FigureText.money(HOUR_SECONDS * candidate.hour().rebatesPerSecond()),
        FigureText.ticks(candidate.hour().quotedSpreadTicks()),
        existing ? "" : Long.toString(candidate.summary().infeasibleRows()),
        (isOwn(candidate) && !existing ? "the model's own " : "")
            + Objects.requireNonNullElse(candidate.failure(), ""));
  }

  private boolean isOwn(Candidate candidate) {
    return candidate.model().book().options().equals(model.book().options());
  }

  private static String targets(List<Option> options) {
    return options.stream()
        .map(option -> initial(option.bidTarget()) + "/" + initial(option.askTarget()))
        .collect(Collectors.joining(" "));
  }

  private static String initial(Regime target) {
    return target == Regime.IMPROVE ? "I" : "T";
  }

  private static ObjectNode withTargets(ArrayNode list, List<Option> options) {
    ObjectNode item = list.addObject();
    ObjectNode targets = item.putObject("targets");
    for (Option option : options) {
      targets
          .putObject(option.symbol())
          .put("bid", option.bidTarget().label())
          .put("ask", option.askTarget().label());
    }
    return item;
  }
}

package rebateadvisor.app.cli.evaluate;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import rebateadvisor.app.state.Json;
import rebateadvisor.precompute.review.Review;
import rebateadvisor.precompute.review.Spending;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Rules;

/** What a plan forecast for each of its series, as read from its JSON. */
record PlannedSeries(Map<String, JsonNode> bySymbol, double hours, double leastTick) {
  private static final List<String> FIGURES =
      List.of("tick", "cost_per_month", "ticks_saved", "ticks_saved_unpaid");

  static PlannedSeries read(Path plan) {
    Path file = Files.isDirectory(plan) ? plan.resolve(PlanFiles.JSON_FILE) : plan;
    JsonNode json;
    try {
      json = Json.read(Files.readAllBytes(file), JsonNode.class);
    } catch (IOException e) {
      throw new InvalidInputException(
          "--plan must be a directory that plan wrote, but %s cannot be read".formatted(file), e);
    }
    Map<String, JsonNode> bySymbol = new HashMap<>();
    json.path("books")
        .forEach(
            book ->
                book.path("series")
                    .forEach(series -> bySymbol.put(series.path("symbol").asText(), series)));
    double leastTick =
        bySymbol.values().stream()
            .mapToDouble(series -> series.path("tick").asDouble())
            .min()
            .orElse(0);
    Rules.require(
        leastTick > 0
            && json.path("hours").asDouble() > 0
            && bySymbol.values().stream()
                .allMatch(series -> FIGURES.stream().allMatch(key -> series.path(key).isNumber())),
        "--plan",
        "be what plan wrote",
        file);
    return new PlannedSeries(bySymbol, json.path("hours").asDouble(), leastTick);
  }

  /** A series that was listed since has the plan's smallest tick. */
  double tick(String symbol) {
    JsonNode series = bySymbol.get(symbol);
    return series == null ? leastTick : series.path("tick").asDouble();
  }

  /** For the series that are under review, which may be only some of the plan's. */
  Spending.Planned forecast(Review review) {
    List<JsonNode> reviewed =
        bySymbol.entrySet().stream()
            .filter(each -> review.covers(each.getKey()))
            .map(Map.Entry::getValue)
            .toList();
    Rules.require(
        !reviewed.isEmpty(), "--plan", "have some of the options under review", "without any");
    ToDoubleFunction<String> sum =
        key -> reviewed.stream().mapToDouble(series -> series.path(key).asDouble()).sum();
    return new Spending.Planned(
        sum.applyAsDouble("cost_per_month") / hours,
        (sum.applyAsDouble("ticks_saved") - sum.applyAsDouble("ticks_saved_unpaid"))
            / reviewed.size());
  }
}

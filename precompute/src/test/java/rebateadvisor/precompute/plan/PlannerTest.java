package rebateadvisor.precompute.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.exchange.Performance;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Option;

/**
 * Holds plans for seeded small books to a search of every choice of lines, valued as audit does.
 */
class PlannerTest {
  private static final double HOURS = 100;
  private static final int OPTIONS = Integer.getInteger("plan.options", 3);

  /** For a month, and summed over a book's options. */
  private record Choice(double cost, double ticks) {}

  private static Model book(String name, String per, int options, Random random) {
    StringBuilder yaml =
        new StringBuilder(
            "book: %s\ntick: 0.05\nmultiplier: 100\nspread_levels: 3\noptions:\n".formatted(name));
    for (int option = 0; option < options; option++) {
      double rate = 0.02 + 0.1 * random.nextDouble();
      double loss = 0.04 + 0.1 * random.nextDouble();
      double wide = 0.1 + 0.6 * random.nextDouble();
      String rates =
          "{touch: [%s, %1$s, %1$s], improve: [%s, %2$s, %s]}".formatted(rate / 3, rate, rate / 2);
      String losses = "{touch: [%s, %1$s, %1$s], improve: [%1$s, %1$s, %1$s]}".formatted(loss);
      yaml.append(
          "  - {symbol: %s%s, delta: %s, spread_shares: [0.1, %s, %s], fill_rates: {bid: %s, ask: %6$s}, adverse_selection: {bid: %s, ask: %7$s}}\n"
              .formatted(
                  name, option, random.nextBoolean() ? 0.5 : -1, 0.9 - wide, wide, rates, losses));
    }
    yaml.append(
        """
        maker: {horizon_seconds: 5, delta: {limit: 4, running_penalty: 0.002, terminal_penalty: 0.002}, max_take: 2, take_rate: 1}
        fees: {per_contract: 0.004, per_order: 0.0005}
        numerics: {method: averaged}
        rebate: {payable: true, per: %s}
        """
            .formatted(per));
    return ModelFile.parse(yaml.toString(), name);
  }

  private static List<Choice> everyChoice(Model model) {
    List<Option> all = model.book().options();
    List<Choice> choices = new ArrayList<>();
    for (int bits = 0; bits < 1 << (2 * all.size()); bits++) {
      List<Option> options = new ArrayList<>();
      for (int option = 0; option < all.size(); option++) {
        int paid = bits >> (2 * option);
        options.add(
            all.get(option)
                .withUnpaidSpreads(
                    Stream.of(1, 2, 3)
                        .filter(ticks -> ticks == 1 || (paid >> (ticks - 2) & 1) == 0)
                        .toList()));
      }
      Design design = RebateDesigner.design(model.withBook(model.book().withOptions(options)), 1);
      Performance hour = Performance.of(design);
      if (design.failure().isEmpty()) {
        choices.add(
            new Choice(
                HOURS * 3600 * hour.rebatesPerSecond(), 2 * all.size() * hour.improvingShare()));
      }
    }
    return choices;
  }

  static Stream<Arguments> kindsAndSeeds() {
    return LongStream.range(0, Long.getLong("plan.seeds", 1))
        .boxed()
        .flatMap(seed -> Stream.of(Arguments.of("contract", seed), Arguments.of("second", seed)));
  }

  @ParameterizedTest
  @MethodSource("kindsAndSeeds")
  void aPlanEqualsASearchOfEveryChoiceAndItsEstimatesComeNear(String per, long seed) {
    Random random = new Random(seed);
    List<Model> models = List.of(book("A", per, 2, random), book("B", "contract", OPTIONS, random));
    List<Choice> second = everyChoice(models.get(1));
    List<Choice> both =
        everyChoice(models.get(0)).stream()
            .flatMap(
                one ->
                    second.stream()
                        .map(
                            other ->
                                new Choice(
                                    one.cost + other.cost,
                                    (one.ticks + other.ticks) / (2 + OPTIONS))))
            .toList();
    double fullCost = both.get(both.size() - 1).cost;

    for (double share : List.of(0.25, 0.6)) {
      double budget = share * fullCost;
      double best =
          both.stream()
              .filter(choice -> choice.cost <= budget)
              .mapToDouble(Choice::ticks)
              .max()
              .orElseThrow();
      Plan searched = Planner.plan(models, budget, HOURS, Planner.USUAL_SEARCH_ROWS, 2);
      Plan estimated = Planner.plan(models, budget, HOURS, 0, 2);

      assertThat(searched.exhaustive()).isEqualTo(OPTIONS <= 4);
      if (searched.exhaustive()) {
        assertThat(searched.outlook().ticksSaved()).isCloseTo(best, within(1e-9));
      }
      assertThat(estimated.exhaustive()).isFalse();

      assertThat(estimated.outlook().ticksSaved()).isBetween(0.98 * best, best + 1e-9);
      for (Plan plan : List.of(searched, estimated)) {
        assertThat(plan.outlook().costPerMonth()).isLessThanOrEqualTo(budget);
        assertThat(plan.fullCost()).isCloseTo(fullCost, withinPercentage(1e-7));
        assertThat(plan.curve())
            .map(Plan.Point::costPerMonth)
            .isSorted()
            .contains(plan.outlook().costPerMonth());
        assertThat(plan.curve()).map(Plan.Point::ticksSaved).isSorted();
      }
    }
  }

  @Test
  void aBudgetThatCoversEverythingSavesAsMuchAsPayingEveryLine() {
    Model model = book("A", "contract", 2, new Random(1));

    Plan plan = Planner.plan(List.of(model), 1e12, HOURS, 0, 1);

    assertThat(2 * plan.outlook().ticksSaved())
        .isGreaterThanOrEqualTo(everyChoice(model).get(15).ticks - 1e-9);
  }

  @Test
  void aBookCannotBePlannedTwice() {
    Model model = book("A", "contract", 1, new Random(1));

    assertThatThrownBy(() -> Planner.plan(List.of(model, model), 100, HOURS, 0, 1))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("A twice");
  }
}

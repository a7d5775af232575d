package rebateadvisor.precompute.plan;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.internal.work.Parallel;
import rebateadvisor.solver.model.AdverseSelection;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Fees;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Maker;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.RiskLimit;
import rebateadvisor.solver.model.SpreadShares;

/**
 * How a month's cost moves if one figure of the models is half or twice what they say, and the
 * rates are designed again for the same lines.
 *
 * @param sampled whether some book was stood for by a few of its options, as a chain takes seconds
 *     to design
 */
public record Sensitivity(List<Row> rows, boolean sampled) {
  public static final int SAMPLE_OPTIONS = 6;
  private static final int MOST_OPTIONS_UNSAMPLED = 24;

  /** A figure that the cost rests on. */
  public enum Assumption {
    HEDGING_SPEED("How fast the maker can hedge", "take_rate", true),
    DISLIKE_OF_RISK("How much the maker minds risk", "running_penalty, terminal_penalty", true),
    POSITION_LIMIT("The most risk that the maker may hold", "delta.limit", true),
    HORIZON("How far ahead the maker plans", "horizon_seconds", true),
    FEES("The fees that the maker pays to hedge", "fees", true),
    LOSS_ON_A_FILL("What a trade loses when the price then moves", "adverse_selection", false),
    TRADING("How often a quote is traded with", "fill_rates", false);

    public final String words;
    public final String keys;

    /** If not, it is measured from market data. */
    public final boolean assumed;

    Assumption(String words, String keys, boolean assumed) {
      this.words = words;
      this.keys = keys;
      this.assumed = assumed;
    }
  }

  /** Money a month; NaN where some book's schedule could not be designed. */
  public record Row(Assumption figure, double atHalf, double atTwice) {}

  public static Sensitivity of(Outlook outlook, int threads) {
    Assumption[] figures = Assumption.values();
    double[] costs = new double[2 * figures.length];
    boolean sampled = false;
    for (BookOutlook book : outlook.books()) {
      double cost = outlook.hours() * book.planned().cost();
      Model whole = book.design().model();
      boolean few = !whole.averaged() || book.planned().options() <= MOST_OPTIONS_UNSAMPLED;
      if (cost == 0) {
        continue;
      }
      Model model = few ? whole : sample(book.planned());
      sampled |= !few;
      double base = few ? book.planned().cost() : cost(model, threads);
      // Small designs gain little from threads of their own, and large ones must not be in memory
      // together.
      int together =
          model.averaged() || book.design().states() * book.design().grid().nodes() <= 200_000
              ? threads
              : 1;
      List<Double> changed =
          Parallel.map(
              IntStream.range(0, costs.length).boxed().toList(),
              together,
              index ->
                  cost(
                      change(model, figures[index / 2], index % 2 == 0 ? 0.5 : 2),
                      threads / together));
      for (int index = 0; index < costs.length; index++) {
        costs[index] += cost * changed.get(index) / base;
      }
    }
    return new Sensitivity(
        IntStream.range(0, figures.length)
            .mapToObj(index -> new Row(figures[index], costs[2 * index], costs[2 * index + 1]))
            .toList(),
        sampled);
  }

  private static double cost(Model model, int threads) {
    try {
      return Forecast.of(
              RebateDesigner.design(
                  model.withBook(model.book().withOnlyMaker(model.book().maker())), threads))
          .cost();
    } catch (InvalidInputException cannotBeDesigned) {
      return Double.NaN;
    }
  }

  private static Model change(Model model, Assumption figure, double times) {
    Book book = model.book();
    Maker maker = book.maker();
    double penalties = figure == Assumption.DISLIKE_OF_RISK ? times : 1;
    UnaryOperator<RiskLimit> risk =
        given ->
            new RiskLimit(
                given
                    .limit()
                    .multiply(BigDecimal.valueOf(figure == Assumption.POSITION_LIMIT ? times : 1)),
                penalties * given.runningPenalty(),
                penalties * given.terminalPenalty());
    Maker other =
        new Maker(
            maker.horizonSeconds() * (figure == Assumption.HORIZON ? times : 1),
            risk.apply(maker.delta()),
            maker.vega() == null ? null : risk.apply(maker.vega()),
            maker.maxTakeLots(),
            maker.takeRatePerSecond() * (figure == Assumption.HEDGING_SPEED ? times : 1));
    // Steps that suit the model may be too few for a faster one.
    Model changed =
        model.withBook(book.withOnlyMaker(other).withNumerics(book.numerics().withTimeSteps(null)));
    return switch (figure) {
      case FEES ->
          changed.withBook(
              changed
                  .book()
                  .withFees(
                      new Fees(times * book.fees().perContract(), times * book.fees().perOrder())));
      case LOSS_ON_A_FILL ->
          changed.withAdverseSelection(
              AdverseSelection.of(
                  book,
                  (cell, regime) -> times * model.lossPerFill(cell, regime),
                  (cell, regime) -> times * model.proxyLoss(cell, regime),
                  model.adverseSelection()::deviation));
      case TRADING ->
          changed.withFillRates(
              model.fillRates().stream()
                  .map(
                      rate ->
                          new FillRate(
                              times * rate.touchPerSecond(), times * rate.improvePerSecond()))
                  .toList(),
              model.fillBases());
      default -> changed;
    };
  }

  /** The options at even steps through the book's cost. */
  private static Model sample(Forecast forecast) {
    Model model = forecast.model();
    Book book = model.book();
    List<Integer> picked = new ArrayList<>();
    double passed = 0;
    for (int option = 0; option < forecast.options(); option++) {
      double before = passed;
      for (int ticks = 1; ticks <= book.spreadLevels(); ticks++) {
        passed += SAMPLE_OPTIONS * forecast.costOf(option, ticks) / forecast.cost();
      }
      if (Math.round(passed) > Math.round(before)) {
        picked.add(option);
      }
    }
    Book few =
        book.withPricing(null).withOptions(picked.stream().map(book.options()::get).toList());
    UnaryOperator<Cell> own =
        cell -> new Cell(picked.get(cell.option()), cell.side(), cell.spreadTicks());
    List<Cell> cells = few.cells().stream().map(own).toList();
    return new Model(
        few,
        cells.stream().map(model::fillRate).toList(),
        new SpreadShares(
            picked.stream().map(((SpreadShares) model.spreads()).byOption()::get).toList()),
        model.fillBases().isEmpty()
            ? List.of()
            : cells.stream().map(cell -> model.fillBases().get(book.cellIndex(cell))).toList(),
        AdverseSelection.of(
            few,
            (cell, regime) -> model.lossPerFill(own.apply(cell), regime),
            (cell, regime) -> model.proxyLoss(own.apply(cell), regime),
            option -> model.adverseSelection().deviation(picked.get(option))),
        model.variation());
  }
}

package rebateadvisor.precompute.plan;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.precompute.text.Words;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Rules;

/**
 * Chooses a {@link Plan}. A small book has every choice designed. For the others it picks lines by
 * their estimates, designs what it picked, and estimates again round that. The answer is always
 * made of choices that were designed, so its figures are exact.
 */
public final class Planner {
  /** Up to this many rows in all, which take a few seconds, every choice of a book is designed. */
  public static final long USUAL_SEARCH_ROWS = 2_000_000;

  private static final int MOST_LINES_SEARCHED = 8;

  /**
   * Past this many rows a design takes seconds, and a plan that comes this near its budget is kept.
   */
  private static final long LARGE_ROWS = 100_000;

  private static final double NEAR_ENOUGH = 0.97;

  /**
   * The shares of the budget that the rounds aim at, so that an estimate which is a little out
   * still finds the best.
   */
  private static final double[] AIMS = {0.99, 0.99, 1, 1.02, 0.97, 1.05, 0.94, 1.1, 0.9, 1.01};

  private static final int LARGE_ROUNDS = 3;
  private static final int NEIGHBOUR_ROUNDS = 2;
  private static final long NEIGHBOUR_ROWS = 500_000;
  private static final int CURVE_POINTS = 50;

  private final List<BookChoices> books;
  private final Set<BookChoices> searched = new HashSet<>();
  private final double hours;
  private final double budgetPerHour;

  private Planner(List<BookChoices> books, double budget, double hours) {
    this.books = books;
    this.hours = hours;
    budgetPerHour = budget / hours;
  }

  /**
   * Designs and verifies what it chooses.
   *
   * @param models payable ones, of different books
   * @param searchRows see {@link #USUAL_SEARCH_ROWS}
   */
  public static Plan plan(
      List<Model> models, double budget, double hours, long searchRows, int threads) {
    requireOneProgramme(models);
    Planner planner =
        new Planner(
            models.stream().map(model -> new BookChoices(model, threads)).toList(), budget, hours);
    for (BookChoices book : planner.books) {
      if (book.lines.length <= MOST_LINES_SEARCHED
          && book.size() << book.lines.length <= searchRows) {
        book.tryAll();
        planner.searched.add(book);
      }
    }
    List<BookChoices.Choice> chosen = planner.search();
    planner.requireSomeLine(chosen, budget);
    Outlook outlook =
        new Outlook(
            chosen.stream()
                .map(choice -> BookOutlook.of(choice.designed(), choice.forecast, threads))
                .toList(),
            hours);
    double fullCost =
        hours * planner.books.stream().mapToDouble(book -> book.full.forecast.cost()).sum();
    return new Plan(
        outlook,
        budget,
        planner.curve(chosen, outlook, fullCost),
        fullCost,
        planner.searched.size() == models.size());
  }

  private static void requireOneProgramme(List<Model> models) {
    Set<String> names = new HashSet<>();
    Book named = null;
    for (Book book : models.stream().map(Model::book).toList()) {
      Rules.require(
          names.add(book.name()), "each model", "be of another book", book.name() + " twice");
      if (book.currency() != null && named != null && !book.currency().equals(named.currency())) {
        throw new InvalidInputException(
            "one budget needs one currency, but %s is in %s and %s in %s; plan them apart"
                .formatted(named.name(), named.currency(), book.name(), book.currency()));
      }
      named = book.currency() == null ? named : book;
    }
  }

  private List<BookChoices.Choice> search() {
    boolean large = books.stream().anyMatch(book -> book.size() > LARGE_ROWS);
    BookChoices dearest =
        Collections.max(
            books,
            Comparator.comparing(this::isEstimated)
                .thenComparingDouble(book -> book.full.forecast.cost()));
    for (int round = 0; round < (large ? LARGE_ROUNDS : AIMS.length); round++) {
      // A first estimate is near, and one large book can make up what it missed by.
      tryEstimate(
          AIMS[round] * budgetPerHour, large && round > 0 ? dearest::equals : this::isEstimated);
      if (large
          && best().filter(chosen -> cost(chosen) >= NEAR_ENOUGH * budgetPerHour).isPresent()) {
        break;
      }
    }
    // The last aim pays nothing, which always fits.
    for (double aim : new double[] {0.95, 0.85, 0.6, 0}) {
      if (best().isEmpty()) {
        tryEstimate(aim * budgetPerHour, this::isEstimated);
      }
    }
    // With few lines each is a large part of the budget, and an estimate may pick the wrong one.
    for (int round = 0; round < NEIGHBOUR_ROUNDS; round++) {
      best()
          .ifPresent(
              chosen ->
                  IntStream.range(0, books.size())
                      .forEach(
                          book -> books.get(book).tryNeighbours(chosen.get(book), NEIGHBOUR_ROWS)));
    }
    return best()
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "no choice of lines within the budget passes verification; raise"
                        + " rebate.margin"));
  }

  private boolean isEstimated(BookChoices book) {
    return !searched.contains(book);
  }

  /** The books that are not open keep to choices that have been designed. */
  private void tryEstimate(double aimPerHour, Predicate<BookChoices> open) {
    List<List<Knapsack.Item>> groups = estimates(open);
    int[] picks = Knapsack.best(groups, aimPerHour).orElse(new int[groups.size()]);
    int first = 0;
    for (BookChoices book : books) {
      int start = first;
      if (open.test(book)) {
        book.attempt(index -> picks[start + index] == 1);
      }
      first += open.test(book) ? book.lines.length : 1;
    }
  }

  private List<List<Knapsack.Item>> estimates(Predicate<BookChoices> open) {
    return books.stream()
        .flatMap(book -> (open.test(book) ? book.estimates() : List.of(items(book))).stream())
        .toList();
  }

  private static List<Knapsack.Item> items(BookChoices book) {
    return book.choices().stream().map(BookChoices.Choice::item).toList();
  }

  /** Among what has been designed. */
  private Optional<List<BookChoices.Choice>> best() {
    return Knapsack.best(books.stream().map(Planner::items).toList(), budgetPerHour)
        .map(
            picks ->
                IntStream.range(0, picks.length)
                    .mapToObj(book -> books.get(book).choices().get(picks[book]))
                    .toList());
  }

  private static double cost(List<BookChoices.Choice> chosen) {
    return chosen.stream().mapToDouble(choice -> choice.forecast.cost()).sum();
  }

  private void requireSomeLine(List<BookChoices.Choice> chosen, double budget) {
    OptionalDouble cheapest =
        books.stream()
            .flatMapToDouble(book -> Arrays.stream(book.full.forecast.costs))
            .filter(cost -> cost > 0)
            .min();
    if (cost(chosen) == 0 && cheapest.isPresent() && cheapest.getAsDouble() > budgetPerHour / 2) {
      throw new InvalidInputException(
          "a budget of %s is too small for any line: the cheapest, one option at one spread, costs about %s a month"
              .formatted(Decimals.format(budget), Words.number(hours * cheapest.getAsDouble())));
    }
  }

  private List<Plan.Point> curve(
      List<BookChoices.Choice> chosen, Outlook outlook, double fullCost) {
    IntStream.range(0, books.size())
        .forEach(book -> books.get(book).estimateRound(chosen.get(book)));
    Plan.Point own = new Plan.Point(outlook.costPerMonth(), outlook.ticksSaved());
    NavigableMap<Long, Plan.Point> byStep = new TreeMap<>();
    for (Knapsack.Total total :
        Knapsack.frontier(
            estimates(this::isEstimated), 1.001 * Math.max(fullCost, own.costPerMonth()) / hours)) {
      Plan.Point point = new Plan.Point(hours * total.cost(), total.gain() / outlook.options());
      // An estimate must not seem to beat the plan, or cost more for no more.
      if ((point.costPerMonth() - own.costPerMonth()) * (point.ticksSaved() - own.ticksSaved())
          > 1e-9 * fullCost) {
        byStep.put((long) Math.ceil(CURVE_POINTS * point.costPerMonth() / fullCost), point);
      }
    }
    return Stream.concat(byStep.values().stream(), Stream.of(own))
        .sorted(Comparator.comparingDouble(Plan.Point::costPerMonth))
        .toList();
  }
}

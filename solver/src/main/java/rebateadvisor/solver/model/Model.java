package rebateadvisor.solver.model;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A book with its market's rates: all that the solver needs.
 *
 * @param fillRates one for each of {@link Book#cells}, in that order
 * @param fillBases likewise, or empty if the rates do not say where they came from
 * @param variation null if the model does not say
 */
public record Model(
    Book book,
    List<FillRate> fillRates,
    SpreadDynamics spreads,
    List<FillBasis> fillBases,
    AdverseSelection adverseSelection,
    @Nullable DayVariation variation) {
  /** Pay that comes more seldom than this is no reason to keep a quote up. */
  private static final double LEAST_FILLS_PER_HOUR = 1;

  /** Fewer mark-outs do not tell what a fill loses. */
  private static final double LEAST_COUNTED_FILLS = 10;

  /** A market with no adverse selection. */
  public Model(
      Book book, List<FillRate> fillRates, SpreadDynamics spreads, List<FillBasis> fillBases) {
    this(book, fillRates, spreads, fillBases, AdverseSelection.NONE, null);
  }

  public Model(Book book, List<FillRate> fillRates, SpreadDynamics spreads) {
    this(book, fillRates, spreads, List.of());
  }

  public Model {
    fillRates = List.copyOf(fillRates);
    adverseSelection.requireFit(book);
    Rules.require(
        fillRates.size() == book.cellCount(),
        "the number of fill rates",
        "be " + book.cellCount(),
        fillRates.size());
    Rules.require(
        fillBases.isEmpty() || fillBases.size() == fillRates.size(),
        "the number of fill bases",
        "be 0 or " + fillRates.size(),
        fillBases.size());
    // One form for bases that say nothing, so that they leave the version id alone.
    fillBases =
        fillBases.isEmpty()
                || fillBases.equals(fillRates.stream().map(FillBasis::unstated).toList())
            ? List.of()
            : List.copyOf(fillBases);
    if (book.numerics().method() == Numerics.Method.JOINT) {
      Rules.require(
          spreads instanceof SpreadJumps jumps && jumps.states().equals(SpreadStates.of(book)),
          "spread_jumps",
          "be given over the book's options and spread_levels",
          "not");
    } else {
      Rules.require(
          spreads instanceof SpreadShares shares
              && shares.byOption().size() == book.options().size()
              && shares.byOption().stream().allMatch(row -> row.size() == book.spreadLevels()),
          "spread_shares",
          "be given for every option, with one entry for each of spread_levels",
          "not");
    }
    for (Option option : book.options()) {
      Rules.require(
          option.tick() != null || book.ladder().bands().size() == 1,
          "tick of " + option.symbol(),
          "be given when the book's tick is a ladder (calibrate sets it)",
          "missing");
    }
  }

  public FillRate fillRate(Cell cell) {
    return fillRates.get(book.cellIndex(cell));
  }

  /** What one fill loses to the price move that follows it, in price points. */
  public double lossPerFill(Cell cell, Regime regime) {
    return adverseSelection.loss(book.cellIndex(cell), regime);
  }

  /** What the queue rule gave for that loss. */
  public double proxyLoss(Cell cell, Regime regime) {
    return adverseSelection.proxyLoss(book.cellIndex(cell), regime);
  }

  public RateBasis basis(Cell cell, Regime regime) {
    return (fillBases.isEmpty()
            ? FillBasis.unstated(fillRate(cell))
            : fillBases.get(book.cellIndex(cell)))
        .of(regime);
  }

  /** The solver's δ for the option, in price points. */
  public double tick(int option) {
    BigDecimal own = book.options().get(option).tick();
    return (own != null ? own : Prices.fromNanos(book.ladder().bands().get(0).tickNanos()))
        .doubleValue();
  }

  /**
   * Whether the option's rebates are per contract. In a book that pays so, an option is paid per
   * second all the same if an improving quote is filled less than once an hour at every spread, or
   * if its rates rest on fewer than ten fills. Held rates keep their kind.
   */
  public boolean paysPerContract(int option) {
    ListingTerms listing = book.options().get(option).listing();
    if (listing.held() != null) {
      return listing.held().per() == ExistingSchedule.Per.CONTRACT;
    }
    if (book.rebate().per() == ExistingSchedule.Per.SECOND) {
      return false;
    }
    List<Cell> cells = book.cells(option);
    boolean counted =
        !listing.borrowedRates()
            && fillBases.stream().anyMatch(basis -> basis.of(Regime.IMPROVE).fills() > 0);
    return cells.stream()
            .anyMatch(
                cell ->
                    cell.spreadTicks() > 1
                        && 3600 * fillRate(cell).improvePerSecond() >= LEAST_FILLS_PER_HOUR)
        && (!counted
            || cells.stream().mapToDouble(cell -> basis(cell, Regime.IMPROVE).fills()).sum()
                >= LEAST_COUNTED_FILLS);
  }

  /**
   * The mean width of the spreads that count as this many ticks, which is more only at the top
   * level.
   */
  public double meanSpreadTicks(int option, int spreadTicks) {
    Double top = book.options().get(option).topSpreadTicks();
    return top != null && spreadTicks == book.spreadLevels() ? top : spreadTicks;
  }

  public boolean averaged() {
    return spreads instanceof SpreadShares;
  }

  /** The model that a risk profile's tables are solved from. */
  public Model forProfile(RiskProfile profile) {
    List<Option> options = new ArrayList<>();
    for (Option option : book.options()) {
      HeldRates held = option.listing().held();
      options.add(held == null ? option : option.withHeld(held.forProfile(profile.name())));
    }
    return withBook(book.withOnlyMaker(profile.maker()).withOptions(options));
  }

  public Model withBook(Book newBook) {
    return withSpreads(newBook, spreads);
  }

  /** The book comes too, as its method decides the form of the dynamics. */
  public Model withSpreads(Book newBook, SpreadDynamics newSpreads) {
    return new Model(newBook, fillRates, newSpreads, fillBases, adverseSelection, variation);
  }

  public Model withFillRates(List<FillRate> newRates, List<FillBasis> newBases) {
    return new Model(book, newRates, spreads, newBases, adverseSelection, variation);
  }

  public Model withAdverseSelection(AdverseSelection newLosses) {
    return new Model(book, fillRates, spreads, fillBases, newLosses, variation);
  }

  public Model withVariation(@Nullable DayVariation newVariation) {
    return new Model(book, fillRates, spreads, fillBases, adverseSelection, newVariation);
  }
}

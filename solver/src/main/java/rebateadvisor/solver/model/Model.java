package rebateadvisor.solver.model;

import java.math.BigDecimal;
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

  public boolean averaged() {
    return spreads instanceof SpreadShares;
  }

  /** The model that a risk profile's tables are solved from. */
  public Model forProfile(RiskProfile profile) {
    return withBook(book.withOnlyMaker(profile.maker()));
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

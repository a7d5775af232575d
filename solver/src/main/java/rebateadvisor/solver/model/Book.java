package rebateadvisor.solver.model;

import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The options on one underlying that a maker manages together, and every term of their model that
 * market data cannot tell.
 *
 * @param spreadLevels m; a wider spread counts as this many ticks
 * @param contractsPerLot {@code lot_size}, the model's unit, which may be a fraction
 * @param multiplier money per price point
 * @param pricing what the options' Greeks were computed from; null if they were all given
 * @param requoteSeconds how long after a fill a maker is back in the queue; null counts at most one
 *     fill between spread jumps, as Eq. 54 does
 * @param currency that of all its money, such as USD; null if the model does not say
 */
public record Book(
    String name,
    TickLadder ladder,
    int spreadLevels,
    List<Option> options,
    Maker maker,
    Fees fees,
    RebateTerms rebate,
    Numerics numerics,
    BigDecimal contractsPerLot,
    BigDecimal multiplier,
    Roster roster,
    @Nullable Pricing pricing,
    @Nullable Double requoteSeconds,
    @Nullable String currency) {
  public static final int MAX_SPREAD_LEVELS = 100;
  public static final int MAX_REQUOTE_SECONDS = 60;

  /** Far above the tolerances with which sums of sizes are compared. */
  private static final BigDecimal LOT_STEP = new BigDecimal("0.0001");

  private static final double MAX_TOP_SPREAD_TICKS = 1e9;
  private static final BigDecimal MAX_LOT = BigDecimal.valueOf(1_000_000);

  public Book {
    if (requoteSeconds != null) {
      Rules.require(
          requoteSeconds >= 0 && requoteSeconds <= MAX_REQUOTE_SECONDS,
          "requote_seconds",
          "be from 0 to " + MAX_REQUOTE_SECONDS,
          requoteSeconds);
      requoteSeconds += 0.0; // Turns -0.0 into 0.0.
    }
    Rules.name("book", name);
    Rules.require(
        currency == null || currency.matches("[A-Z]{3,5}"),
        "currency",
        "be 3 to 5 capitals, such as USD",
        String.valueOf(currency));
    Rules.between("spread_levels", spreadLevels, 2, MAX_SPREAD_LEVELS);
    options = List.copyOf(options);
    Rules.between("the number of options", options.size(), 1, 10_000);
    Set<String> symbols = new HashSet<>();
    boolean needsVega = limitsVega(maker, roster);
    for (Option option : options) {
      if (!symbols.add(Symbols.canonical(option.symbol()))) {
        throw new InvalidInputException(
            "options must differ, but " + option.symbol() + " is listed twice");
      }
      Rules.require(
          !needsVega || option.vega() != null,
          "vega of " + option.symbol(),
          "be given when maker.vega is",
          "missing");
      Double top = option.topSpreadTicks();
      if (top != null) {
        Rules.require(
            top >= spreadLevels && top <= MAX_TOP_SPREAD_TICKS,
            "top_spread_ticks of " + option.symbol(),
            "be from spread_levels to 1e9",
            top);
      }
      for (int ticks : option.unpaidSpreads()) {
        Rules.between("unpaid_spreads of " + option.symbol(), ticks, 1, spreadLevels);
        Rules.require(
            rebate.payable(),
            "unpaid_spreads of " + option.symbol(),
            "be left out unless rebate.payable is true",
            "given");
      }
      HeldRates held = option.listing().held();
      if (held != null) {
        held.requireFit(option.symbol(), spreadLevels, rebate);
      }
    }
    for (HedgeInstrument hedge : roster.hedges()) {
      Rules.require(
          symbols.add(Symbols.canonical(hedge.symbol())),
          "hedges",
          "differ from the options and from each other",
          hedge.symbol() + " listed twice");
    }
    Rules.require(
        rebate.targetRates().size() == spreadLevels,
        "rebate.target_rate",
        "have one entry for each of the " + spreadLevels + " spread_levels",
        rebate.targetRates());
    Rules.require(
        contractsPerLot.compareTo(LOT_STEP) >= 0
            && contractsPerLot.compareTo(MAX_LOT) <= 0
            && plain(contractsPerLot).scale() <= LOT_STEP.scale(),
        "lot_size",
        "be from " + LOT_STEP + " to " + MAX_LOT + ", in steps of " + LOT_STEP,
        contractsPerLot);
    contractsPerLot = plain(contractsPerLot);
    Rules.positive("multiplier", multiplier.doubleValue());
    multiplier = multiplier.stripTrailingZeros();
  }

  /** A book that names no currency. */
  public Book(
      String name,
      TickLadder ladder,
      int spreadLevels,
      List<Option> options,
      Maker maker,
      Fees fees,
      RebateTerms rebate,
      Numerics numerics,
      BigDecimal contractsPerLot,
      BigDecimal multiplier,
      Roster roster,
      @Nullable Pricing pricing,
      @Nullable Double requoteSeconds) {
    this(
        name,
        ladder,
        spreadLevels,
        options,
        maker,
        fees,
        rebate,
        numerics,
        contractsPerLot,
        multiplier,
        roster,
        pricing,
        requoteSeconds,
        null);
  }

  /** A book whose lot is a whole number of contracts. */
  public Book(
      String name,
      TickLadder ladder,
      int spreadLevels,
      List<Option> options,
      Maker maker,
      Fees fees,
      RebateTerms rebate,
      Numerics numerics,
      int lotSize,
      BigDecimal multiplier,
      Roster roster,
      @Nullable Pricing pricing,
      @Nullable Double requoteSeconds) {
    this(
        name,
        ladder,
        spreadLevels,
        options,
        maker,
        fees,
        rebate,
        numerics,
        BigDecimal.valueOf(lotSize),
        multiplier,
        roster,
        pricing,
        requoteSeconds);
  }

  /** A book whose fills are counted as Eq. 54 does. */
  public Book(
      String name,
      TickLadder ladder,
      int spreadLevels,
      List<Option> options,
      Maker maker,
      Fees fees,
      RebateTerms rebate,
      Numerics numerics,
      int lotSize,
      BigDecimal multiplier,
      Roster roster,
      @Nullable Pricing pricing) {
    this(
        name,
        ladder,
        spreadLevels,
        options,
        maker,
        fees,
        rebate,
        numerics,
        lotSize,
        multiplier,
        roster,
        pricing,
        null);
  }

  /** A book whose makers are all alike. */
  public Book(
      String name,
      TickLadder ladder,
      int spreadLevels,
      List<Option> options,
      Maker maker,
      Fees fees,
      RebateTerms rebate,
      Numerics numerics,
      int lotSize,
      BigDecimal multiplier) {
    this(
        name,
        ladder,
        spreadLevels,
        options,
        maker,
        fees,
        rebate,
        numerics,
        lotSize,
        multiplier,
        Roster.EMPTY,
        null);
  }

  /** Every cell, by option, then side, then spread. */
  public List<Cell> cells() {
    List<Cell> cells = new ArrayList<>();
    for (int option = 0; option < options.size(); option++) {
      cells.addAll(cells(option));
    }
    return cells;
  }

  /** One option's cells, by side and then spread. */
  public List<Cell> cells(int option) {
    List<Cell> cells = new ArrayList<>();
    for (Side side : Side.values()) {
      for (int spreadTicks = 1; spreadTicks <= spreadLevels; spreadTicks++) {
        cells.add(new Cell(option, side, spreadTicks));
      }
    }
    return cells;
  }

  /** The option's symbol as events spell it. */
  public String canonicalSymbol(int option) {
    return Symbols.canonical(options.get(option).symbol());
  }

  /** In the order of the options. */
  public List<String> canonicalSymbols() {
    return options.stream().map(option -> Symbols.canonical(option.symbol())).toList();
  }

  /** What a price point on one lot is worth, for estimates. The ledger keeps it exact. */
  public double moneyPerPoint() {
    return contractsPerLot.doubleValue() * multiplier.doubleValue();
  }

  /** Whether a lot is a whole number of contracts. */
  public boolean hasWholeLot() {
    return contractsPerLot.scale() == 0;
  }

  /**
   * {@link #contractsPerLot} as a whole number.
   *
   * @throws InvalidInputException if the lot is fractional, as any whole number would be wrong
   */
  public int lotSize() {
    Rules.require(
        hasWholeLot(),
        "lot_size",
        "be whole for Book.lotSize(); use contractsPerLot()",
        contractsPerLot);
    return contractsPerLot.intValueExact();
  }

  /** Exact, and with no trailing zeros after the point. */
  public BigDecimal contracts(long lots) {
    return plain(contractsPerLot.multiply(BigDecimal.valueOf(lots)));
  }

  /** How many lots these contracts are. */
  public double lots(double contracts) {
    double lot = contractsPerLot.doubleValue();
    // As doubles 0.15 / 0.1 is under 1.5, and could fall on another node. Billionths divide
    // exactly.
    return hasWholeLot() ? contracts / lot : Math.rint(contracts * 1e9) / Math.rint(lot * 1e9);
  }

  /** One form for each value, so that equal amounts are equal and 20 is not 2E+1. */
  private static BigDecimal plain(BigDecimal number) {
    if (number.scale() == 0) {
      return number;
    }
    BigDecimal stripped = number.stripTrailingZeros();
    return stripped.scale() < 0 ? stripped.setScale(0) : stripped;
  }

  /**
   * When the option expires: by its contract or its listing, or else at the end of its OSI symbol's
   * date in this zone. {@link Long#MAX_VALUE} if none says.
   */
  public long expiryNanos(int option, ZoneId zone) {
    String symbol = canonicalSymbol(option);
    Contract contract = pricing == null ? null : pricing.contracts().get(symbol);
    long stated =
        contract != null ? contract.expiryNanos() : options.get(option).listing().expiresNanos();
    return stated != Long.MAX_VALUE ? stated : Symbols.expiryNanos(symbol, zone);
  }

  public int cellCount() {
    return options.size() * 2 * spreadLevels;
  }

  /** The cell's place in {@link #cells}. */
  public int cellIndex(int option, Side side, int spreadTicks) {
    return (option * 2 + side.ordinal()) * spreadLevels + spreadTicks - 1;
  }

  public int cellIndex(Cell cell) {
    return cellIndex(cell.option(), cell.side(), cell.spreadTicks());
  }

  public Book withOptions(List<Option> newOptions) {
    return with(newOptions, maker, rebate, numerics, roster, pricing, requoteSeconds);
  }

  /** The book as it is for makers who all have these preferences, and so with no profiles. */
  public Book withOnlyMaker(Maker newMaker) {
    Roster alike = new Roster(List.of(), roster.hedges());
    return with(options, newMaker, rebate, numerics, alike, pricing, requoteSeconds);
  }

  public Book withFees(Fees newFees) {
    return new Book(
        name,
        ladder,
        spreadLevels,
        options,
        maker,
        newFees,
        rebate,
        numerics,
        contractsPerLot,
        multiplier,
        roster,
        pricing,
        requoteSeconds,
        currency);
  }

  public Book withRebate(RebateTerms newRebate) {
    return with(options, maker, newRebate, numerics, roster, pricing, requoteSeconds);
  }

  public Book withNumerics(Numerics newNumerics) {
    return with(options, maker, rebate, newNumerics, roster, pricing, requoteSeconds);
  }

  /** The options' Greeks stay as they are. */
  public Book withPricing(@Nullable Pricing newPricing) {
    return with(options, maker, rebate, numerics, roster, newPricing, requoteSeconds);
  }

  public Book withRequoteSeconds(@Nullable Double seconds) {
    return with(options, maker, rebate, numerics, roster, pricing, seconds);
  }

  private Book with(
      List<Option> options,
      Maker maker,
      RebateTerms rebate,
      Numerics numerics,
      Roster roster,
      @Nullable Pricing pricing,
      @Nullable Double requoteSeconds) {
    return new Book(
        name,
        ladder,
        spreadLevels,
        options,
        maker,
        fees,
        rebate,
        numerics,
        contractsPerLot,
        multiplier,
        roster,
        pricing,
        requoteSeconds,
        currency);
  }

  /** Whether vega counts for any of the book's makers. */
  public boolean limitsVega() {
    return limitsVega(maker, roster);
  }

  private static boolean limitsVega(Maker maker, Roster roster) {
    return maker.vega() != null
        || roster.profiles().stream().anyMatch(profile -> profile.maker().vega() != null);
  }
}

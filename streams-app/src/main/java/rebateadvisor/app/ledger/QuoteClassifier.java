package rebateadvisor.app.ledger;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.Firm;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.input.BookState;
import rebateadvisor.app.input.Expiries;
import rebateadvisor.app.input.OptionLots;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.programme.DayDuties;
import rebateadvisor.app.ledger.surveillance.PositionWorth;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.precompute.feed.StandingQuotes;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.LotShare;
import rebateadvisor.solver.market.QuoteCondition;
import rebateadvisor.solver.market.Spreads;
import rebateadvisor.solver.market.Standing;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Side;

/**
 * Says what a maker's quote counts as (improving, at the touch, absent or excluded) and the rate
 * that it earns, under one schedule. {@link BookClassing} calls it whenever a quote or a position
 * moves, on its own thread.
 */
final class QuoteClassifier {

  final PaySchedule schedule;
  private final Book book;

  private final Map<PaySchedule.Profile, PositionWorth> worthByProfile = new HashMap<>();
  private final double minSize;
  private final LedgerSettings settings;
  final DayDuties duties;
  private final boolean verifyQuotes;
  private final boolean marketableIsAbsent;
  private final StandingQuotes quotes;
  final Expiries expiries;
  private final Map<String, MakerBook> makers;

  QuoteClassifier(
      PaySchedule schedule,
      LedgerSettings settings,
      StandingQuotes quotes,
      Map<String, MakerBook> makers,
      long nowNanos) {
    this.makers = makers;
    this.settings = settings;
    duties = new DayDuties(schedule, settings, nowNanos);
    this.quotes = quotes;
    verifyQuotes = settings.verifyQuotes();
    // Elsewhere no pay hangs on presence, and an upgrade must not change a statement.
    marketableIsAbsent =
        settings.hasProgramme() || settings.pay().onlyIfMet() || settings.pay().stipend() != null;
    expiries = new Expiries(schedule, settings.zone());
    this.schedule = schedule;
    book = schedule.book();

    minSize = minSize(book, settings);
  }

  /**
   * The price of her order on this side; {@link Event#NO_PRICE} if she has none of the least size.
   */
  static long orderPriceNanos(
      Event.@Nullable MakerQuote own, Side side, Book book, LedgerSettings settings) {
    return own != null && own.has(side) && own.size(side) >= minSize(book, settings)
        ? own.priceNanos(side)
        : Event.NO_PRICE;
  }

  private static double minSize(Book book, LedgerSettings settings) {
    if (settings.minSize() != null) {
      return settings.minSize();
    }
    // Under a shared lot a small order earns its part.
    return settings.share() == LotShare.EACH ? book.contractsPerLot().doubleValue() : 0;
  }

  /** Why no maker's time counts in this market, or null if it does. */
  static @Nullable AccrualMeasure exclusion(Event.@Nullable Quote ambient, TradingState state) {
    return switch (state) {
      case HALTED -> AccrualMeasure.HALTED_SECONDS;
      case CLOSED -> AccrualMeasure.CLOSED_SECONDS;
      case OPEN ->
          QuoteCondition.of(ambient, state) == QuoteCondition.OK
              ? null
              : AccrualMeasure.NO_MARKET_SECONDS;
    };
  }

  /** Null where no maker's pay depends on another's quote. */
  @Nullable OptionLots lots(BookState state, int option, Event.Quote ambient) {
    return !settings.makersCompete() || schedule.isExisting()
        ? null
        : new OptionLots(
            state,
            settings,
            schedule.model(),
            ambient,
            (own, side) ->
                canRest(own, option, ambient, nodeOf(own.maker()))
                    && !(verifyQuotes && isHidden(own, option, side)));
  }

  /** The bid's reading and the ask's, in a market with no {@link #exclusion}. */
  List<SideReading> classify(
      MakerBook accounts,
      int option,
      Event.Quote ambient,
      Event.@Nullable MakerQuote own,
      @Nullable OptionLots lots) {
    String maker = accounts.name;
    int node = accounts.node;
    int ticks = Math.min(book.spreadLevels(), quotes.paidTicks(ambient, book.ladder()));
    boolean canRest = own == null || canRest(own, option, ambient, node);
    SideReading bid =
        side(accounts, new Cell(option, Side.BID, ticks), ambient, own, canRest, lots);
    SideReading ask =
        side(accounts, new Cell(option, Side.ASK, ticks), ambient, own, canRest, lots);
    if (!settings.hasProgramme()) {
      boolean eligible = bid.terms().eligible() && ask.terms().eligible();
      return List.of(eligible ? bid.with(pair(own, option, ambient, node, null)) : bid, ask);
    }
    Firm firm = settings.firmOf(maker);
    if (!duties.isDue(firm, option)) {
      return List.of(bid, ask);
    }
    Boolean firmMeets =
        firm.makers().get(0).equals(maker)
            ? firm.makers().stream()
                .anyMatch(
                    each ->
                        pair(
                                quotes.ofMaker(each, schedule.symbols().get(option)),
                                option,
                                ambient,
                                nodeOf(each),
                                null)
                            .meetsObligations())
            : null;
    // Being at her limit excuses a side from pay, but not from the programme.
    return List.of(bid.with(pair(own, option, ambient, node, firmMeets)), ask);
  }

  private boolean canRest(Event.MakerQuote own, int option, Event.Quote ambient, int node) {
    return !locksOrCrosses(own) || lockIsAsked(own, option, ambient, node);
  }

  static boolean locksOrCrosses(Event.MakerQuote own) {
    return own.has(Side.BID) && own.has(Side.ASK) && own.bidNanos() >= own.askNanos();
  }

  /**
   * Whether she is at the one price inside a two-tick spread, with both sides' targets to improve.
   */
  boolean lockIsAsked(Event.MakerQuote own, int option, Event.Quote ambient, int node) {
    if (Spreads.ticks(ambient, book.ladder()) != 2) {
      return false;
    }
    for (Side side : Side.values()) {
      PaySchedule.Rates row =
          schedule
              .of(own.maker())
              .rates(new Cell(option, side, Math.min(2, book.spreadLevels())), node);
      if (row == null
          || !row.askedToImprove()
          || Standing.of(own, side, ambient, 0) != Standing.IMPROVE) {
        return false;
      }
    }
    return true;
  }

  /** Makers of one risk profile share its answers. */
  boolean paysMoreThanFlat(String maker, int node) {
    return worthByProfile
        .computeIfAbsent(schedule.of(maker), profile -> new PositionWorth(profile, schedule))
        .paysMoreThanFlat(node);
  }

  private SideReading side(
      MakerBook accounts,
      Cell cell,
      Event.Quote ambient,
      Event.@Nullable MakerQuote own,
      boolean canRest,
      @Nullable OptionLots lots) {
    String maker = accounts.name;
    Side side = cell.side();
    Standing standing =
        canRest && (lots == null || !lots.isLockedOut(maker, side))
            ? Standing.of(own, side, ambient, minSize)
            : Standing.ABSENT;
    PaySchedule.Rates row = accounts.rates(schedule, cell);
    if (row == null && standing != Standing.ABSENT) {
      row = schedule.of(maker).ratesAtLimit(cell);
    }
    if (row == null) {
      return SideReading.excluded(AccrualMeasure.AT_LIMIT_SECONDS);
    }
    SideTerms terms = new SideTerms(schedule.model(), maker, cell, row, lots);
    return own == null || standing == Standing.ABSENT
        ? terms.absent(own)
        : terms.atBest(own, standing, isHidden(own, cell.option(), side), verifyQuotes);
  }

  private AccrualTerms.Pair pair(
      Event.@Nullable MakerQuote own,
      int option,
      Event.Quote ambient,
      int node,
      @Nullable Boolean firmMeets) {
    if (own == null
        || !own.has(Side.BID)
        || !own.has(Side.ASK)
        || (marketableIsAbsent && isMarketable(own, ambient))
        || !canRest(own, option, ambient, node)
        || (verifyQuotes && (isHidden(own, option, Side.BID) || isHidden(own, option, Side.ASK)))) {
      return new AccrualTerms.Pair(-1, false, firmMeets);
    }
    return new AccrualTerms.Pair(
        own.askNanos() - own.bidNanos(), duties.allows(own, option, minSize), firmMeets);
  }

  private static boolean isMarketable(Event.MakerQuote own, Event.Quote ambient) {
    return own.bidNanos() >= ambient.askNanos() || own.askNanos() <= ambient.bidNanos();
  }

  private boolean isHidden(Event.MakerQuote own, int option, Side side) {
    String symbol = book.options().get(option).symbol();
    return quotes.hides(
        own,
        side,
        maker -> {
          List<MinuteAccount> accounts = requireNonNull(makers.get(maker)).accounts(symbol);
          return accounts.get(side.ordinal()).conduct.order.filledNanos;
        });
  }

  private int nodeOf(String name) {
    MakerBook maker = makers.get(name);
    return maker == null ? 0 : maker.node;
  }
}

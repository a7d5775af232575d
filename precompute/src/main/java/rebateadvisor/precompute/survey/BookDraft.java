package rebateadvisor.precompute.survey;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.solver.market.Spreads;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Fees;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.ListingTerms;
import rebateadvisor.solver.model.Maker;
import rebateadvisor.solver.model.Numerics;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.Prices;
import rebateadvisor.solver.model.RebateTerms;
import rebateadvisor.solver.model.RiskLimit;
import rebateadvisor.solver.model.Symbols;
import rebateadvisor.solver.model.TickLadder;

/**
 * A book for one underlying, made from a survey and ready to calibrate.
 *
 * @param deltas by symbol, to two places
 * @param expiryNanos when each option stops trading
 * @param warnings about what had to be assumed
 */
public record BookDraft(
    String underlying,
    TickLadder ladder,
    int spreadLevels,
    SortedMap<String, BigDecimal> deltas,
    Map<String, Long> expiryNanos,
    int multiplier,
    List<String> warnings) {
  private static final int LEAST_LEVELS = 3;
  private static final int MOST_LEVELS = 8;
  private static final int NAMED_UNDERLYINGS = 10;
  private static final double SPREADS_COVERED = 0.9;
  private static final double HORIZON_SECONDS = 10;
  private static final int MAX_TAKE_LOTS = 3;
  private static final double TAKES_PER_SECOND = 1;
  private static final double REQUOTE_SECONDS = 0.1;

  /** A payable design solves many times over, which beyond this takes the joint method minutes. */
  public static final int MOST_JOINT_STATES = 27;

  /**
   * Which options to take. No underlyings means all. The rate is a yearly share, if one is known.
   */
  public record Choice(
      Set<String> underlyings,
      int minQuotes,
      int minTrades,
      int maxOptions,
      @Nullable Double interestRate) {}

  /**
   * One for each underlying that has an option with enough data. {@code leftOut} hears of every
   * other symbol, with the reason.
   */
  public static List<BookDraft> of(
      MarketSurvey survey, Choice choice, BiConsumer<String, String> leftOut) {
    requireUnderlyings(survey, choice);
    ImpliedDeltas deltas =
        new ImpliedDeltas(survey, Objects.requireNonNullElse(choice.interestRate, 0.0));
    Map<String, List<Series>> chosen = new TreeMap<>();
    survey.bySymbol.entrySet().stream()
        .sorted(Comparator.comparingLong(each -> -each.getValue().trades))
        .forEach(
            each -> {
              Series series = each.getValue().series;
              if (series == null) {
                leftOut.accept(each.getKey(), whyNoOption(each.getKey(), survey));
                return;
              }
              int taken = chosen.getOrDefault(series.underlying(), List.of()).size();
              String why = objection(series, survey, deltas, choice, taken);
              if (why != null) {
                leftOut.accept(each.getKey(), why);
              } else {
                chosen
                    .computeIfAbsent(series.underlying(), unused -> new ArrayList<>())
                    .add(series);
              }
            });
    return chosen.values().stream().map(options -> draft(options, survey, deltas, choice)).toList();
  }

  /** A mistyped name must not pass because another matches. */
  private static void requireUnderlyings(MarketSurvey survey, Choice choice) {
    for (String name : choice.underlyings) {
      if (!survey.prices.containsKey(name)) {
        String known =
            survey.prices.keySet().stream()
                .sorted()
                .limit(NAMED_UNDERLYINGS)
                .map(BadEventException::shown)
                .collect(Collectors.joining(", ", "such as ", ""));
        throw new InvalidInputException(
            "--underlying must be one whose options are quoted in the data (%s), but is %s"
                .formatted(
                    survey.prices.isEmpty() ? "none is known; see --listing" : known,
                    BadEventException.shown(name)));
      }
    }
  }

  private static String whyNoOption(String symbol, MarketSurvey survey) {
    return survey.isUnderlying(symbol)
        ? "an underlying, not an option"
        : "no OSI, Deribit, Bybit, Binance or OKX symbol, and in no listing (--listing, a CSV file"
            + " of symbol,underlying,right,strike,expiry)";
  }

  private static @Nullable String objection(
      Series series, MarketSurvey survey, ImpliedDeltas deltas, Choice choice, int taken) {
    MarketSurvey.Seen seen = requireNonNull(survey.bySymbol.get(series.symbol()));
    Double delta = deltas.of(series).orElse(null);
    if (!choice.underlyings.isEmpty() && !choice.underlyings.contains(series.underlying())) {
      return "of another underlying";
    }
    if (choice.underlyings.isEmpty() && series.isAdjusted() && !survey.isListed(series)) {
      return "an adjusted series, which may not deliver 100 shares (--underlying takes its root)";
    }
    if (seen.quotes < choice.minQuotes) {
      return "under " + choice.minQuotes + " two-sided quotes (--min-quotes)";
    }
    if (!survey.traded.contains(series.underlying())) {
      return "no trades in any option of its underlying, and fill rates need them; add the file of"
          + " trades";
    }
    if (seen.trades < choice.minTrades) {
      return "under " + choice.minTrades + " trades (--min-trades)";
    }
    if (delta == null) {
      return deltas.whyNone(series);
    }
    if (rounded(delta).signum() == 0) {
      return "a delta under 0.005";
    }
    return taken >= choice.maxOptions
        ? "not among the " + choice.maxOptions + " most traded (--max-options)"
        : null;
  }

  private static BookDraft draft(
      List<Series> options, MarketSurvey survey, ImpliedDeltas deltas, Choice choice) {
    Series first = options.get(0);
    TickLadder ladder = LadderGuess.of(requireNonNull(survey.prices.get(first.underlying())));
    int[] spreads =
        survey.chain(first).moments().stream()
            .flatMap(
                moment ->
                    options.stream()
                        .flatMap(series -> Stream.ofNullable(moment.quotes().get(series.symbol()))))
            .filter(quote -> Spreads.offLadder(quote, ladder).isEmpty())
            .mapToInt(quote -> Spreads.ticks(quote, ladder))
            .sorted()
            .toArray();
    int usual = spreads.length == 0 ? 0 : spreads[(int) (SPREADS_COVERED * (spreads.length - 1))];
    SortedMap<String, BigDecimal> own = new TreeMap<>();
    options.forEach(series -> own.put(series.symbol(), rounded(deltas.of(series).orElseThrow())));
    return new BookDraft(
        first.underlying(),
        ladder,
        Math.max(LEAST_LEVELS, Math.min(MOST_LEVELS, usual)),
        own,
        options.stream()
            .collect(
                Collectors.toMap(
                    Series::symbol,
                    series ->
                        survey.isListed(series)
                            ? series.expiryNanos()
                            : series.lastTradingNanos())),
        Symbols.expiry(first.symbol()).isPresent() ? 100 : 1,
        choice.interestRate == null && options.stream().anyMatch(deltas::needsInterestRate)
            ? List.of(
                "some deltas rest on the underlying's price and no interest, as no strike has both"
                    + " a call and a put; give --interest-rate, such as 0.05 for 5% a year less any"
                    + " dividend yield")
            : List.of());
  }

  public Book book(int deltaLimit) {
    BigDecimal tick = Prices.fromNanos(ladder.bands().get(0).tickNanos());
    double tenth = tick.movePointLeft(1).doubleValue();
    RiskLimit risk = new RiskLimit(BigDecimal.valueOf(deltaLimit), tenth, tenth);
    boolean joint = Math.pow(spreadLevels, deltas.size()) <= MOST_JOINT_STATES;
    return new Book(
            underlying,
            ladder,
            spreadLevels,
            deltas.keySet().stream().map(this::option).toList(),
            new Maker(HORIZON_SECONDS, risk, null, MAX_TAKE_LOTS, TAKES_PER_SECOND),
            new Fees(tenth, tick.movePointLeft(3).doubleValue()),
            RebateTerms.payable(Collections.nCopies(spreadLevels, 0.0)),
            joint ? Numerics.DEFAULT : Numerics.DEFAULT.averaged(Numerics.USUAL_ALLOWANCE),
            1,
            BigDecimal.valueOf(multiplier))
        .withRequoteSeconds(REQUOTE_SECONDS);
  }

  private Option option(String symbol) {
    return Option.of(symbol, requireNonNull(deltas.get(symbol)))
        .withListing(new ListingTerms(0, expiryNanos.getOrDefault(symbol, Long.MAX_VALUE), false));
  }

  private static BigDecimal rounded(double delta) {
    return BigDecimal.valueOf(delta).setScale(2, RoundingMode.HALF_EVEN);
  }
}

package rebateadvisor.solver.calibration;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Labelled;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.Prices;
import rebateadvisor.solver.model.TickLadder;

/** Turns counts into a model. The two differ in their proxy fill rates alone. */
public enum Estimator implements Labelled {
  /** Fills over the time that the quote rested, as each interval's clock stops at its fill. */
  STOPPED_CLOCK,
  /** Eq. 54: fills over all the time at that spread, which tends to λq/(λ+q) at exit rate q. */
  PAPER;

  /** A rate from this many fills has a standard error of a seventh. */
  public static final int DEFAULT_MIN_DIRECT_FILLS = 50;

  private static final MathContext SIX_DIGITS = new MathContext(6);

  public Estimate estimate(Book book, Counts counts) {
    return estimate(book, counts, DEFAULT_MIN_DIRECT_FILLS);
  }

  /**
   * The book with its rates. Its steps are left to the solver and, on a ladder, each option takes
   * the tick of the band where it spent most time.
   *
   * @param minDirectFills with this many of the makers' own fills, a rate is theirs (Eq. 52-53),
   *     and likewise a mark-out
   * @throws InvalidInputException if an option has no usable time
   */
  public Estimate estimate(Book given, Counts counts, int minDirectFills) {
    Book book =
        given.withOptions(
            given.options().stream()
                .map(option -> option.withListing(option.listing().withOwnRates()))
                .toList());
    if (!counts.fit(book)) {
      throw new IllegalArgumentException("the counts are not those of " + book.name());
    }
    requireUsableTime(book, counts);
    PriorShare.Observed spreadPrior = new PriorShare.Observed();
    PriorShare.Observed fillPrior = new PriorShare.Observed();
    SpreadEstimator spreads = new SpreadEstimator(book, counts, spreadPrior);
    Model model =
        new FillEstimator(book, counts, this)
            .rates(minDirectFills, fillPrior)
            .model(
                withTopSpreads(withTicks(book, counts), counts)
                    .withNumerics(book.numerics().withTimeSteps(null)),
                Counts.isAveraged(book) ? spreads.shares() : spreads.jumps())
            .withAdverseSelection(new MarkoutEstimator(book, counts, minDirectFills).estimate());
    return new Estimate(model, spreadPrior.total(), fillPrior.total());
  }

  /** More digits would be noise, and would only clutter the model file. */
  static double rounded(double rate) {
    return new BigDecimal(rate, SIX_DIGITS).doubleValue();
  }

  private static Book withTopSpreads(Book book, Counts counts) {
    List<Option> options = new ArrayList<>();
    for (int option = 0; option < book.options().size(); option++) {
      Double ticks = counts.topSpreadTicks(option);
      options.add(
          book.options().get(option).withTopSpreadTicks(ticks == null ? null : rounded(ticks)));
    }
    return book.withOptions(options);
  }

  private static Book withTicks(Book book, Counts counts) {
    List<TickLadder.Band> bands = book.ladder().bands();
    if (bands.size() == 1) {
      return book;
    }
    List<Option> options = new ArrayList<>();
    for (int option = 0; option < book.options().size(); option++) {
      int usual = 0;
      for (int band = 1; band < bands.size(); band++) {
        if (counts.secondsInBand(option, band) > counts.secondsInBand(option, usual)) {
          usual = band;
        }
      }
      options.add(
          book.options().get(option).withTick(Prices.fromNanos(bands.get(usual).tickNanos())));
    }
    return book.withOptions(options);
  }

  private static void requireUsableTime(Book book, Counts counts) {
    int[] unusable =
        IntStream.range(0, book.options().size()).filter(i -> counts.secondsUsed(i) == 0).toArray();
    if (unusable.length == 0) {
      return;
    }
    if (Counts.isAveraged(book)) {
      String first = book.options().get(unusable[0]).symbol();
      String cause = mainCause(book, counts, unusable[0]);
      throw new InvalidInputException(
          "every option needs time with a usable quote, but %s of %s have none; the first is %s: %s"
              .formatted(unusable.length, book.options().size(), first, cause));
    }
    throw new InvalidInputException(
        "calibration needs time in which every option of %s has a usable quote, but there is none: %s"
            .formatted(book.name(), mainCause(book, counts, unusable)));
  }

  private static String mainCause(Book book, Counts counts, int... options) {
    String cause = "the data has no quotes at two different times";
    double longest = 0;
    for (int option : options) {
      for (DropReason reason : DropReason.values()) {
        double seconds = counts.secondsDropped(option, reason);
        if (seconds > longest) {
          longest = seconds;
          String symbol = book.options().get(option).symbol();
          String what =
              switch (reason) {
                case GAP -> "events were further apart than max_gap_seconds";
                case NO_QUOTE -> symbol + " had no quote";
                default -> symbol + " was " + reason.label().replace('_', '-');
              };
          cause = String.format(Locale.ROOT, "%s for %.3f s", what, seconds);
        }
      }
    }
    return cause;
  }
}

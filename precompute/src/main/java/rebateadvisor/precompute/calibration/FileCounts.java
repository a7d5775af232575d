package rebateadvisor.precompute.calibration;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.feed.StandingQuotes;
import rebateadvisor.precompute.marketdata.EventFiles;
import rebateadvisor.precompute.marketdata.rows.EventRow;
import rebateadvisor.precompute.marketdata.rows.ReorderBuffer;
import rebateadvisor.precompute.marketdata.rows.RowTally;
import rebateadvisor.precompute.marketdata.rows.RowTally.Fate;
import rebateadvisor.precompute.modelfile.CalibratedOn;
import rebateadvisor.solver.calibration.Counts;
import rebateadvisor.solver.calibration.Estimate;
import rebateadvisor.solver.calibration.Estimator;
import rebateadvisor.solver.calibration.MarketCounter;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.Spreads;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.DayVariation;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * What one pass over market data files saw of a book.
 *
 * @param uncovered the stretches that have quotes but no trades
 * @param warnings about files that disagree with each other
 */
public record FileCounts(
    Counts counts,
    RowTally rows,
    DayVariation variation,
    CalibratedOn days,
    List<CalibratedOn.Span> uncovered,
    List<String> warnings) {
  /** Beyond this share of the book's rows, a fault lies in the file or the book, not the feed. */
  private static final double MAX_FAULTY_SHARE = 0.05;

  /** A few faulty rows in a short file show nothing, unless they are most of it. */
  private static final int MIN_FAULTY_ROWS = 20;

  /**
   * Streams the files through a {@link MarketCounter}.
   *
   * @param feedIncludesMakers whether the makers' own quotes must first be taken out of the feed's
   * @param skipped stretches whose quotes are left out: the {@link #uncovered} of an earlier pass
   * @param counted is handed each event that the counter took
   * @throws InvalidInputException at a malformed row, if no row is of the book, or if many are late
   *     or off the ladder
   */
  public static FileCounts read(
      Book book,
      EventFiles files,
      Duration maxGap,
      Duration grace,
      boolean feedIncludesMakers,
      List<CalibratedOn.Span> skipped,
      Consumer<Event> counted) {
    MarketCounter counter = new MarketCounter(book, maxGap);

    BlockCounter blocks = new BlockCounter(book, counter);
    RowTally rows = new RowTally(book);
    FileFeed feed = new FileFeed(book, grace, feedIncludesMakers);
    FileFeed.Counting count = event -> count(blocks, event, counted);
    CoveredRows covered =
        new CoveredRows(
            skipped,
            row -> {
              if (row.event() instanceof Event.MakerQuote own
                  && Spreads.offLadder(own, book.ladder()).isPresent()) {
                // It ends her last one, as it does live.
                feed.take(StandingQuotes.emptied(own, own.tsNanos()), count);
                rows.add(Fate.OFF_LADDER, row);
              } else {
                rows.add(feed.take((Event.OfOption) row.requireEvent(), count), row);
              }
            },
            quote -> feed.take(quote, count),
            rows);
    StrayPrints prints = new StrayPrints(covered::add, rows);
    Disagreements checks = new Disagreements();
    Consumer<EventRow> check = checks::add;
    ReorderBuffer buffer = new ReorderBuffer(grace, check.andThen(prints::add), rows);
    Set<String> symbols = new HashSet<>(book.canonicalSymbols());
    // Screened first, so that another symbol's clock never makes the book's rows late.
    files.screen(
        row -> {
          if (row.badSymbol() != null && !symbols.contains(row.badSymbol())) {
            rows.add(Fate.OTHER_SYMBOL, row);
            return false;
          }
          Fate fate =
              row.requireEvent() instanceof Event.CancelAll cancel
                      && (cancel.book() == null || cancel.book().equals(book.name()))
                  ? Fate.USED
                  : fate(counter.screen(row.requireEvent()));
          boolean wanted =
              fate == Fate.USED
                  || (fate == Fate.OFF_LADDER && row.event() instanceof Event.MakerQuote);
          if (!wanted) {
            rows.add(fate, row);
          }
          return wanted;
        },
        (why, row) ->
            rows.add(
                fate(counter.screen(row.requireEvent())) == Fate.OTHER_SYMBOL
                    ? Fate.OTHER_SYMBOL
                    : why,
                row));
    boolean onlyTrades = true;
    for (EventRow row = files.next(); row != null; row = files.next()) {
      onlyTrades &= row.event() instanceof Event.Trade;
      buffer.add(row);
    }
    buffer.finish();
    prints.finish();

    requireSound(book, rows);
    if (onlyTrades) {
      throw new InvalidInputException(
          "the data must have quotes for the options of "
              + book.name()
              + ", but has only their trades; add the file of quotes");
    }
    Disagreements.Found found = checks.finish(!skipped.isEmpty());
    return blocks.finish(
        rows,
        found.uncovered(),
        Stream.concat(files.warnings().stream(), found.warnings().stream()).toList());
  }

  /**
   * The model that these counts give. Only a book that needs it gets the variation between days.
   */
  public Estimate estimate(Book book, Estimator estimator, int minDirectFills) {
    Estimate estimate = estimator.estimate(book, counts, minDirectFills);
    return book.requoteSeconds() == null && !book.rebate().payable()
        ? estimate
        : new Estimate(
            estimate.model().withVariation(variation),
            estimate.spreadPrior(),
            estimate.fillPrior());
  }

  private static Fate count(BlockCounter counter, Event event, Consumer<Event> counted) {
    Fate fate = fate(counter.accept(event));
    if (fate == Fate.USED) {
      counted.accept(event);
    }
    return fate;
  }

  private static Fate fate(MarketCounter.Outcome outcome) {
    return switch (outcome) {
      case COUNTED -> Fate.USED;
      case LATE -> Fate.LATE;
      case OFF_LADDER -> Fate.OFF_LADDER;
      case OTHER_SYMBOL -> Fate.OTHER_SYMBOL;
      case OTHER_TYPE -> Fate.OTHER_TYPE;
    };
  }

  private static void requireSound(Book book, RowTally rows) {
    long ofBook = rows.total() - rows.count(Fate.OTHER_SYMBOL) - rows.count(Fate.OTHER_TYPE);
    if (ofBook == 0) {
      String others = "";
      if (rows.count(Fate.OTHER_SYMBOL) > 0) {
        EventRow other = rows.firstLookAlike().orElse(rows.first(Fate.OTHER_SYMBOL));
        others =
            "; it has other symbols, such as " + BadEventException.shown(RowTally.symbolOf(other));
      }
      throw new InvalidInputException(
          "the data must have quotes for the options of %s, such as %s, but has none%s"
              .formatted(book.name(), book.options().get(0).symbol(), others));
    }
    if (rows.count(Fate.EXPIRED) == ofBook) {
      throw new InvalidInputException(
          "%s: the data must be from before the book's options expire, but starts at %s"
              .formatted(
                  rows.first(Fate.EXPIRED).place(),
                  Timestamps.format(rows.first(Fate.EXPIRED).tsNanos())));
    }
    if (tooMany(rows.count(Fate.OFF_LADDER), ofBook)) {
      EventRow first = rows.first(Fate.OFF_LADDER);
      String why = Spreads.offLadder(first.requireEvent(), book.ladder()).orElseThrow();
      throw new InvalidInputException(
          "%s: %s; %s of the book's %s rows are off the ladder, so check the book's tick"
              .formatted(first.place(), why, rows.count(Fate.OFF_LADDER), ofBook));
    }
    if (tooMany(rows.count(Fate.LATE), ofBook)) {
      EventRow first = rows.first(Fate.LATE);
      String time = Timestamps.format(first.tsNanos());
      throw new InvalidInputException(
          ("%s: rows must be in time order, but %s is late, as are %s of the book's %s rows; add"
                  + " --sort if the file is grouped by symbol, or raise --grace-seconds")
              .formatted(first.place(), time, rows.count(Fate.LATE), ofBook));
    }
  }

  private static boolean tooMany(long faulty, long rows) {
    return faulty * 2 >= rows || (faulty >= MIN_FAULTY_ROWS && faulty > MAX_FAULTY_SHARE * rows);
  }
}

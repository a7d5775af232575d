package rebateadvisor.solver.simulation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.QuoteCondition;
import rebateadvisor.solver.market.Spreads;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.SpreadStates;

/**
 * A book's recorded quotes as calibration reads them. Quotes and halts take effect at {@link
 * #settle}, so a trade meets the market that stood before its timestamp. In a joint model no option
 * has a market unless all do, and an interval ends when any spread jumps.
 */
final class RecordedMarket {
  private final Book book;
  private final @Nullable SpreadStates states;
  private final Event.@Nullable Quote[] newest;
  private final Event.@Nullable Quote[] standing;
  private final TradingState[] trading;
  private final int[] spreadTicks;

  /** Each option's spread, at most the top level; 0 while it has no market. */
  private final int[] levels;

  private final long[] intervals;
  private final BitSet touched = new BitSet();
  private int usable;

  RecordedMarket(Model model) {
    book = model.book();
    states = model.averaged() ? null : SpreadStates.of(book);
    int options = book.options().size();
    newest = new Event.Quote[options];
    standing = new Event.Quote[options];
    trading = new TradingState[options];
    Arrays.fill(trading, TradingState.OPEN);
    spreadTicks = new int[options];
    levels = new int[options];
    intervals = new long[options];
  }

  void quote(int option, Event.Quote quote) {
    newest[option] = quote;
    touched.set(option);
  }

  void status(int option, TradingState state) {
    trading[option] = state;
    touched.set(option);
  }

  /** Lets the newest quotes stand, and gives the options that may have changed. */
  int[] settle() {
    boolean joint = states != null;
    int[] changed = (joint && !touched.isEmpty() ? all() : touched.stream()).toArray();
    touched.clear();
    boolean allUsable = Arrays.stream(changed).allMatch(this::quoted);
    boolean jumped = false;
    for (int option : changed) {
      if (stand(option, (joint ? allUsable : quoted(option)) ? newest[option] : null)) {
        jumped = true;
        intervals[option]++;
      }
    }
    if (joint && jumped) {
      all().forEach(option -> intervals[option]++);
    }
    return changed;
  }

  /** After a silence, nothing stands until the next {@link #settle}. */
  void lapse() {
    all().forEach(option -> stand(option, null));
    touched.set(0, levels.length);
  }

  boolean anyUsable() {
    return usable > 0;
  }

  /** Null while the option has no market. */
  Event.@Nullable Quote standing(int option) {
    return standing[option];
  }

  /** Changes whenever the option's interval ends. */
  long interval(int option) {
    return intervals[option];
  }

  int spreadTicks(int option) {
    return spreadTicks[option];
  }

  Cell cell(int option, Side side) {
    return new Cell(option, side, levels[option]);
  }

  /** Of a quote in this regime; {@link Event#NO_PRICE} for one who stands aside. */
  long priceNanos(int option, Side side, Regime regime) {
    if (regime == Regime.STAND_ASIDE) {
      return Event.NO_PRICE;
    }
    long best = Objects.requireNonNull(standing[option]).priceNanos(side);
    return regime == Regime.TOUCH
        ? best
        : book.ladder().priceNanosAt(book.ladder().stepOf(best) + side.lotsPerFill());
  }

  /** The solver's spread state, while there is a market. */
  int state() {
    return states == null ? 0 : states.stateOf(levels);
  }

  private IntStream all() {
    return IntStream.range(0, levels.length);
  }

  private boolean quoted(int option) {
    return QuoteCondition.of(newest[option], trading[option]) == QuoteCondition.OK;
  }

  /** Whether the level changed. */
  private boolean stand(int option, Event.@Nullable Quote quote) {
    int before = levels[option];
    standing[option] = quote;
    spreadTicks[option] = quote == null ? 0 : Spreads.ticks(quote, book.ladder());
    levels[option] = Math.min(book.spreadLevels(), spreadTicks[option]);
    usable += Integer.signum(levels[option]) - Integer.signum(before);
    return levels[option] != before;
  }
}

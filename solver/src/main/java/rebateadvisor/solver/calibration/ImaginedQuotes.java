package rebateadvisor.solver.calibration;

import java.io.IOException;
import java.util.function.Consumer;
import rebateadvisor.solver.internal.fills.QueuedQuote;
import rebateadvisor.solver.internal.state.StateCodec;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Regime;

/**
 * The imagined one-lot quotes on one side of an option, one in each regime, whose fills are
 * counted.
 */
sealed interface ImaginedQuotes {
  static ImaginedQuotes of(Book book) {
    return book.requoteSeconds() == null
        ? new OneFillAnInterval(new FillQueue(book.contractsPerLot().doubleValue()))
        : new Requoted(new QueuedQuote(book), new QueuedQuote(book));
  }

  /** An interval starts, with this size at the best price. */
  void join(double standingSize);

  /** A timestamp has settled, with this size at the best price. */
  void settle(double standingSize);

  void rest(long nanos, int cellIndex, Counts counts);

  /** Tells of each quote that this trade fills. */
  void trade(Event.Trade trade, Consumer<Regime> filled);

  void transfer(StateCodec codec) throws IOException;

  /** Eq. 54: a filled quote stays away until the spreads jump. */
  record OneFillAnInterval(FillQueue queue) implements ImaginedQuotes {
    @Override
    public void join(double standingSize) {
      queue.join(standingSize);
    }

    @Override
    public void settle(double standingSize) {
      // Only a new interval brings a filled quote back.
    }

    @Override
    public void rest(long nanos, int cellIndex, Counts counts) {
      queue.rest(nanos, cellIndex, counts);
    }

    @Override
    public void trade(Event.Trade trade, Consumer<Regime> filled) {
      queue.trade(trade.size(), filled);
    }

    @Override
    public void transfer(StateCodec codec) throws IOException {
      queue.transfer(codec);
    }
  }

  /** A filled quote rejoins the queue once its timestamp has settled, and all the time counts. */
  record Requoted(QueuedQuote improving, QueuedQuote atTouch) implements ImaginedQuotes {
    @Override
    public void join(double standingSize) {
      improving.join(Regime.IMPROVE, standingSize);
      atTouch.join(Regime.TOUCH, standingSize);
    }

    @Override
    public void settle(double standingSize) {
      if (improving.filled()) {
        improving.join(Regime.IMPROVE, standingSize);
      }
      if (atTouch.filled()) {
        atTouch.join(Regime.TOUCH, standingSize);
      }
    }

    @Override
    public void rest(long nanos, int cellIndex, Counts counts) {
      counts.addExposure(cellIndex, Regime.IMPROVE, nanos);
      counts.addExposure(cellIndex, Regime.TOUCH, nanos);
    }

    @Override
    public void trade(Event.Trade trade, Consumer<Regime> filled) {
      if (improving.trade(trade.tsNanos(), trade.size())) {
        filled.accept(Regime.IMPROVE);
      }
      if (atTouch.trade(trade.tsNanos(), trade.size())) {
        filled.accept(Regime.TOUCH);
      }
    }

    @Override
    public void transfer(StateCodec codec) throws IOException {
      improving.transfer(codec);
      atTouch.transfer(codec);
    }
  }
}

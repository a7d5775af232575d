package rebateadvisor.solver.internal.fills;

import java.io.IOException;
import java.util.Objects;
import rebateadvisor.solver.internal.state.StateCodec;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Regime;

/**
 * An imagined one-lot quote, which fills once trades have used up the size ahead of it and one lot
 * more. Its owner then joins the queue again, but trades pass it by for the requote time.
 */
public final class QueuedQuote {
  /** Fractional sizes add up with rounding. */
  private static final double VOLUME_TOLERANCE = 1e-9;

  private final double contractsPerLot;
  private final long requoteNanos;
  private double sizeAhead;
  private double volume;
  private long awayUntilNanos = Long.MIN_VALUE;

  /** With no requote time in the book, she is back at the next timestamp. */
  public QueuedQuote(Book book) {
    contractsPerLot = book.contractsPerLot().doubleValue();
    requoteNanos = Math.round(1e9 * Objects.requireNonNullElse(book.requoteSeconds(), 0.0));
  }

  /** The queue rule of the paper's Appendix B. */
  public static boolean covers(double volume, double sizeAhead, double contractsPerLot) {
    return volume >= sizeAhead + contractsPerLot - VOLUME_TOLERANCE;
  }

  /** A quote that improves has nothing ahead of it. */
  public void join(Regime regime, double standingSize) {
    sizeAhead = regime == Regime.IMPROVE ? 0 : standingSize;
    volume = 0;
  }

  /** Whether it has been filled since it last joined. */
  public boolean filled() {
    return covers(volume, sizeAhead, contractsPerLot);
  }

  /** How much of its lot has traded since it last joined. */
  public double filledContracts() {
    return Math.max(0, Math.min(contractsPerLot, volume - sizeAhead));
  }

  /** Trades pass it by for as long as they do the other. */
  public void waitAsLongAs(QueuedQuote other) {
    awayUntilNanos = Math.max(awayUntilNanos, other.awayUntilNanos);
  }

  /** Whether this trade against its side fills it. */
  public boolean trade(long tsNanos, double size) {
    if (filled() || tsNanos <= awayUntilNanos) {
      return false;
    }
    volume += size;
    if (filled()) {
      awayUntilNanos = tsNanos + requoteNanos;
    }
    return filled();
  }

  public void transfer(StateCodec codec) throws IOException {
    sizeAhead = codec.value(sizeAhead);
    volume = codec.value(volume);
    awayUntilNanos = codec.value(awayUntilNanos);
  }
}

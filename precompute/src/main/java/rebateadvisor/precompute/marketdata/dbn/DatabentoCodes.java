package rebateadvisor.precompute.marketdata.dbn;

import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.marketdata.rows.FileNotes;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.Side;

/** What Databento's codes mean, in its CSV and its DBN alike. */
public final class DatabentoCodes {
  private static final int MAYBE_BAD_BOOK = 4;
  private static final int BAD_RECEIVE_TIME = 8;

  /**
   * A snapshot is not received from the venue, so it always has the flag for a bad receive time.
   */
  private static final int SNAPSHOT = 32;

  private DatabentoCodes() {}

  public static FileNotes.@Nullable Doubt doubtOf(int flags) {
    if ((flags & MAYBE_BAD_BOOK) != 0) {
      return FileNotes.Doubt.BAD_BOOK;
    }
    return (flags & (BAD_RECEIVE_TIME | SNAPSHOT)) == BAD_RECEIVE_TIME
        ? FileNotes.Doubt.BAD_CLOCK
        : null;
  }

  /** Null for a status that does not say whether the instrument trades. */
  public static @Nullable TradingState stateOf(int action, char isTrading) {
    if (isTrading == 'Y') {
      return TradingState.OPEN;
    }
    return switch (action) {
      case 12, 13 -> TradingState.CLOSED; // Close and post-close.
      case 8, 9, 10, 15 -> TradingState.HALTED; // Halt, pause, suspend and not available.
      default -> isTrading == 'N' ? TradingState.HALTED : action == 7 ? TradingState.OPEN : null;
    };
  }

  public static boolean isTrade(char action) {
    if ("TACMRFN".indexOf(action) < 0) {
      throw BadEventException.badValue(
          "action", "be A, C, M, R, T, F or N", String.valueOf(action));
    }
    return action == 'T';
  }

  /** The side that was hit, from the aggressor's. */
  public static @Nullable Side restingSide(char side) {
    return switch (side) {
      case 'B' -> Side.ASK;
      case 'A' -> Side.BID;
      case 'N' -> null;
      default -> throw BadEventException.badValue("side", "be A, B or N", String.valueOf(side));
    };
  }

  /** For a schema in which each venue has a book of its own. */
  public static String venue(CharSequence publisher) {
    return "publisher_id " + publisher + " of mbp-1 or mbp-10 (cmbp-1 consolidates them)";
  }
}

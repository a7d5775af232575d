package rebateadvisor.app.ledger;

import static rebateadvisor.precompute.events.Timestamps.utcDay;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.state.Json;
import rebateadvisor.solver.market.Event;

/** Each maker's positions as her fills make them, beside those that she reports. */
final class Holdings {
  /** Sums of fractional contracts round. */
  private static final double TOLERANCE = 1e-6;

  /** One maker in one option. Stored as JSON, field by field. */
  @JsonAutoDetect(fieldVisibility = JsonAutoDetect.Visibility.ANY)
  static final class Holding {
    String maker = "";
    String symbol = "";

    /** The last position from clearing, plus her fills and busts since. */
    double counted;

    long clearedNanos;

    /**
     * Her last fill or bust; 0 if she has had none, and null if an earlier release has counted them
     * all.
     */
    @Nullable Long tradedNanos;

    /** The last of a UTC day before that one's. */
    long tradedEarlierNanos;

    double reported;
    long reportedNanos;

    /** 0 while the two agree. */
    long differsSinceNanos;

    /** Her report and the count, if they differed for too long in this minute. */
    @Nullable Mismatch mismatch;
  }

  /** A report that her fills did not bear out. */
  record Mismatch(double reported, long reportedNanos, double counted) {}

  private final Map<List<String>, Holding> byMakerAndSymbol = new LinkedHashMap<>();
  private final boolean paidOnFills;
  private final long graceNanos;

  Holdings(List<Holding> stored, ServiceConfig config) {
    paidOnFills = config.ledger().positionsFromFills();
    graceNanos = config.grace().toNanos();
    for (Holding holding : stored) {
      byMakerAndSymbol.put(
          List.of(holding.maker, holding.symbol), Json.copy(holding, Holding.class));
    }
  }

  List<Holding> all() {
    return List.copyOf(byMakerAndSymbol.values());
  }

  void forget(Predicate<String> symbols) {
    byMakerAndSymbol.values().removeIf(holding -> symbols.test(holding.symbol));
  }

  /** The position that she is paid on. */
  Event.Position paid(Holding holding) {
    double quantity = paidOnFills ? holding.counted : holding.reported;
    return new Event.Position(holding.reportedNanos, holding.maker, holding.symbol, quantity);
  }

  /**
   * Takes a position, a fill or a bust.
   *
   * @param onTrust for a hedge instrument, which has no fills here
   */
  Holding accept(Event.OfMaker event, boolean onTrust, long nowNanos) {
    Holding holding =
        byMakerAndSymbol.computeIfAbsent(
            List.of(event.maker(), event.symbol()),
            key -> {
              Holding fresh = new Holding();
              fresh.tradedNanos = 0L;
              return fresh;
            });
    holding.maker = event.maker();
    holding.symbol = event.symbol();
    noteIfOverdue(holding, nowNanos);
    long tradedNanos = Objects.requireNonNullElse(holding.tradedNanos, 0L);
    // Where her reports decide nothing she need not keep them up, so only a new one can differ.
    boolean mayOpen = !paidOnFills;
    if (event instanceof Event.Position position) {
      if (position.tsNanos() >= holding.reportedNanos) {
        holding.reported = position.quantity();
        holding.reportedNanos = position.tsNanos();
        mayOpen = true;
      }
      // A late one has been brought forward over today's fills, but those of earlier days are
      // forgotten.
      long forgottenNanos =
          utcDay(tradedNanos) < utcDay(nowNanos) ? tradedNanos : holding.tradedEarlierNanos;
      if ((position.clearing() || onTrust)
          && position.tsNanos() >= Math.max(holding.clearedNanos, forgottenNanos)) {
        holding.counted = position.quantity();
        holding.clearedNanos = position.tsNanos();
      }
    } else if (event.tsNanos() > holding.clearedNanos) {
      holding.counted +=
          event instanceof Event.Fill fill
              ? fill.side().lotsPerFill() * fill.size()
              : ((Event.Bust) event).bought();
      holding.tradedEarlierNanos =
          utcDay(tradedNanos) < utcDay(event.tsNanos()) ? tradedNanos : holding.tradedEarlierNanos;
      holding.tradedNanos = Math.max(tradedNanos, event.tsNanos());
    }
    if (Math.abs(holding.counted - holding.reported) <= TOLERANCE) {
      holding.differsSinceNanos = 0;
    } else if (mayOpen && holding.differsSinceNanos == 0) {
      holding.differsSinceNanos = nowNanos;
    }
    return holding;
  }

  /**
   * Whether fills that came after this position's time may have been counted, which it would wipe
   * out.
   */
  boolean hasTradedSince(Event.Position position) {
    Holding holding = byMakerAndSymbol.get(List.of(position.maker(), position.symbol()));
    return holding != null
        && (holding.tradedNanos == null
            ? position.tsNanos() <= holding.clearedNanos
            : position.tsNanos() < holding.tradedNanos);
  }

  /** Gives the report and count of each mismatch of the minute that ends now, and forgets it. */
  void endMinute(long nowNanos, ObjDoubleConsumer<Event.Position> found) {
    for (Holding holding : byMakerAndSymbol.values()) {
      noteIfOverdue(holding, nowNanos);
      Mismatch off = holding.mismatch;
      if (off != null) {
        found.accept(
            new Event.Position(off.reportedNanos, holding.maker, holding.symbol, off.reported),
            off.counted);
      }
      holding.mismatch = null;
    }
  }

  private void noteIfOverdue(Holding holding, long nowNanos) {
    if (holding.mismatch == null
        && holding.differsSinceNanos > 0
        && nowNanos - holding.differsSinceNanos > graceNanos) {
      holding.mismatch = new Mismatch(holding.reported, holding.reportedNanos, holding.counted);
    }
  }
}

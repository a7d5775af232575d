package rebateadvisor.app.ledger.past;

import java.time.Duration;
import java.util.Comparator;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.Explaining;
import rebateadvisor.app.ledger.accrual.Stretch;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Symbols;

/** Whose time is to be explained. A null book or symbol stands for all. */
public record StretchQuery(
    String maker, long fromNanos, long toNanos, @Nullable String book, @Nullable String symbol) {
  private static final Duration LONGEST = Duration.ofDays(31);

  /** Takes the stretches, and the trades and her fills among them. */
  public record Sink(Consumer<Stretch> stretches, Consumer<Event> trades) {
    public Sink(Consumer<Stretch> stretches) {
      this(stretches, trade -> {});
    }
  }

  public StretchQuery {
    if (fromNanos >= toNanos || toNanos - fromNanos > LONGEST.toNanos()) {
      throw new InvalidInputException(
          "a period must end after it starts, and within %s days, but this runs from %s to %s"
              .formatted(
                  LONGEST.toDays(), Timestamps.format(fromNanos), Timestamps.format(toNanos)));
    }
  }

  /** The end of its last minute, as what happens later in a minute can withhold its pay. */
  public long minuteEndNanos() {
    return toNanos + Math.floorMod(-toNanos, Accrual.LENGTH.toNanos());
  }

  public boolean coversSymbol(String other) {
    return symbol == null || Symbols.canonical(symbol).equals(Symbols.canonical(other));
  }

  public StretchQuery between(long startNanos, long endNanos) {
    return new StretchQuery(maker, startNanos, endNanos, book, symbol);
  }

  /** Hands over the stretches asked for, each minute's in time order. */
  public Explaining into(Sink out) {
    return new Explaining(
        maker,
        minute ->
            minute.stream()
                .filter(stretch -> book == null || book.equals(stretch.book()))
                .filter(stretch -> coversSymbol(stretch.symbol()))
                .map(stretch -> stretch.within(fromNanos, toNanos))
                .filter(Objects::nonNull)
                .sorted(
                    Comparator.comparingLong(Stretch::fromNanos)
                        .thenComparing(Stretch::symbol)
                        .thenComparing(Stretch::side))
                .forEach(out.stretches),
        event -> {
          if (event.tsNanos() >= fromNanos
              && event.tsNanos() < toNanos
              && coversSymbol(event.symbol())) {
            out.trades.accept(event);
          }
        });
  }
}

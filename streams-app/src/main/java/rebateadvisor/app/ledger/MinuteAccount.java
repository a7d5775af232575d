package rebateadvisor.app.ledger;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Side;

/** The open minute of one maker on one side of one option. */
final class MinuteAccount {
  /** An account as stored. The symbol is as the model spells it. */
  record Balance(
      @JsonProperty("maker") String maker,
      @JsonProperty("symbol") String symbol,
      @JsonProperty("side") Side side,
      @JsonProperty("models") List<String> models,
      @JsonProperty("tally") Tally tally) {}

  private final String maker;
  private final String symbol;
  private final Side side;
  private final Set<String> models = new LinkedHashSet<>();
  private Tally tally = new Tally();

  /** Time under the present tables that is not in the tally yet, as decimals are slow to add. */
  private final Map<AccrualTerms, long[]> nanosByTerms = new HashMap<>();

  private @Nullable AccrualTerms terms;
  private @Nullable ServedBook served;
  private long sinceNanos;

  MinuteAccount(String maker, String symbol, Side side) {
    this.maker = maker;
    this.symbol = symbol;
    this.side = side;
  }

  void restore(Balance balance) {
    models.addAll(balance.models);
    tally.add(balance.tally);
  }

  /** From now on this holds; null terms count no time at all. */
  @SuppressWarnings("ReferenceEquality") // One object for each version.
  void change(@Nullable AccrualTerms next, @Nullable ServedBook nextServed, long nowNanos) {
    if (!Objects.equals(next, terms) || nextServed != served) {
      accrueTo(nowNanos);
      if (nextServed != served) {
        price();
      }
      terms = next;
      served = nextServed;
    }
  }

  void fill(double contracts, String version) {
    price();
    tally.add(AccrualMeasure.FILLS, BigDecimal.ONE);
    tally.add(AccrualMeasure.FILLED_CONTRACTS, Decimals.shortest(contracts));
    models.add(version);
  }

  /** What has accrued by now; empty if nothing has. */
  Optional<Balance> balance(long nowNanos) {
    accrueTo(nowNanos);
    price();
    return models.isEmpty()
        ? Optional.empty()
        : Optional.of(new Balance(maker, symbol, side, List.copyOf(models), tally));
  }

  void startMinute() {
    models.clear();
    tally = new Tally();
  }

  private void accrueTo(long nowNanos) {
    if (terms != null && served != null && nowNanos > sinceNanos) {
      nanosByTerms.computeIfAbsent(terms, unused -> new long[1])[0] += nowNanos - sinceNanos;
    }
    sinceNanos = nowNanos;
  }

  private void price() {
    if (served != null && !nanosByTerms.isEmpty()) {
      Book book = served.book();
      nanosByTerms.forEach((held, nanos) -> held.addTo(tally, nanos[0], book));
      nanosByTerms.clear();
      models.add(served.version());
    }
  }
}

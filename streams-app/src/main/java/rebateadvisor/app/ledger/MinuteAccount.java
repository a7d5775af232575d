package rebateadvisor.app.ledger;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.math.BigDecimal;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.precompute.text.Decimals;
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
      terms = next;
      served = nextServed;
    }
  }

  void fill(double contracts, String version) {
    tally.add(AccrualMeasure.FILLS, BigDecimal.ONE);
    tally.add(AccrualMeasure.FILLED_CONTRACTS, Decimals.shortest(contracts));
    models.add(version);
  }

  /** What has accrued by now; empty if nothing has. */
  Optional<Balance> balance(long nowNanos) {
    accrueTo(nowNanos);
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
      terms.addTo(tally, nowNanos - sinceNanos, served.book());
      models.add(served.version());
    }
    sinceNanos = nowNanos;
  }
}

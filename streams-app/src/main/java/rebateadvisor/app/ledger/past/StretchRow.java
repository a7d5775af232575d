package rebateadvisor.app.ledger.past;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.PropertyNamingStrategies.SnakeCaseStrategy;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.Stretch;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Prices;
import rebateadvisor.solver.model.Side;

/**
 * A line of an explanation, as {@code explain} and the timeline give it. docs/guides/settlement.md
 * lists the fields.
 *
 * @param reason why time is excluded or money withheld, or an operator's words
 * @param contracts those that it is paid on; null for time under a lot that is not shared
 * @param filled when the fill was that this money is for; null for time
 */
public record StretchRow(
    String from,
    String to,
    BigDecimal seconds,
    String book,
    String maker,
    String symbol,
    Side side,
    @Nullable BigDecimal price,
    @Nullable BigDecimal size,
    @Nullable BigDecimal marketBid,
    @Nullable BigDecimal marketAsk,
    @Nullable Integer spreadTicks,
    @Nullable BigDecimal position,
    @Nullable BigDecimal portfolioDelta,
    @JsonProperty("class") String standing,
    @Nullable BigDecimal rate,
    String model,
    BigDecimal rebate,
    BigDecimal withheld,
    @Nullable String reason,
    @Nullable BigDecimal contracts,
    @Nullable String filled) {
  /** In order, as the JSON names them. */
  public static final List<String> FIELDS =
      Stream.of(StretchRow.class.getRecordComponents())
          .map(RecordComponent::getName)
          .map(name -> name.equals("standing") ? "class" : new SnakeCaseStrategy().translate(name))
          .toList();

  public static StretchRow of(Stretch stretch) {
    Stretch.Scene scene = stretch.scene();
    boolean excluded = AccrualMeasure.REASONS.contains(stretch.measure());
    Long filledNanos = stretch.filledNanos();
    String measure =
        filledNanos != null ? "fill" : stretch.measure().label().replace("_seconds", "");
    return new StretchRow(
        Timestamps.format(stretch.fromNanos()),
        Timestamps.format(stretch.toNanos()),
        BigDecimal.valueOf(stretch.toNanos() - stretch.fromNanos(), 9).stripTrailingZeros(),
        stretch.book(),
        stretch.maker(),
        stretch.symbol(),
        stretch.side(),
        price(scene.priceNanos()),
        scene.size() == 0 ? null : Decimals.shortest(scene.size()),
        price(scene.marketBidNanos()),
        price(scene.marketAskNanos()),
        excluded ? null : stretch.spreadTicks(),
        filledNanos != null ? null : Decimals.shortest(scene.position()),
        filledNanos != null ? null : scene.delta().stripTrailingZeros(),
        excluded ? "excluded" : measure,
        Decimals.shortest(stretch.rate()),
        stretch.model(),
        stretch.rebate().stripTrailingZeros(),
        stretch.money().subtract(stretch.rebate()).stripTrailingZeros(),
        stretch.withheld() != null ? stretch.withheld().label() : excluded ? measure : null,
        stretch.contracts() == null ? null : stretch.contracts().stripTrailingZeros(),
        filledNanos == null ? null : Timestamps.format(filledNanos));
  }

  /** What an operator took out of a minute. Its seconds are in the stretches already. */
  public static StretchRow ofExclusion(Accrual exclusion) {
    return new StretchRow(
        exclusion.minute().toString(),
        exclusion.minute().plus(Accrual.LENGTH).toString(),
        BigDecimal.ZERO,
        exclusion.book(),
        exclusion.maker(),
        exclusion.symbol(),
        exclusion.side(),
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        "operator",
        null,
        String.join(" ", exclusion.models()),
        exclusion.tally().get(AccrualMeasure.REBATE).stripTrailingZeros(),
        exclusion.tally().get(AccrualMeasure.WITHHELD).stripTrailingZeros(),
        exclusion.correction(),
        null,
        null);
  }

  private static @Nullable BigDecimal price(long nanos) {
    return nanos == Event.NO_PRICE ? null : Prices.fromNanos(nanos);
  }
}

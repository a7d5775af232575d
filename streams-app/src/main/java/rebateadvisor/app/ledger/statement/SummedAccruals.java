package rebateadvisor.app.ledger.statement;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.kafka.OffsetRange;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.solver.model.Side;

/**
 * Records of one partition and book that a statement treats alike, added up by maker and option.
 * They are of one of the exchange's days, and of one correction or none. Mutable, and stored as
 * JSON field by field.
 */
@JsonAutoDetect(fieldVisibility = JsonAutoDetect.Visibility.ANY)
final class SummedAccruals {
  private static final long HOUR_SECONDS = TimeUnit.HOURS.toSeconds(1);

  /** What the records share. {@code afterCut} is as in {@link DaySums}. */
  record Kind(
      String book,
      boolean afterCut,
      @Nullable String correction,
      Accrual.@Nullable Origin origin) {}

  @JsonAutoDetect(fieldVisibility = JsonAutoDetect.Visibility.ANY)
  private static final class Sum {
    Set<String> models = new TreeSet<>();
    long lastSeconds = Long.MIN_VALUE;
    Tally tally = new Tally();

    void add(Collection<String> moreModels, long minuteSeconds, Tally more) {
      models.addAll(moreModels);
      lastSeconds = Math.max(lastSeconds, minuteSeconds);
      tally.add(more);
    }
  }

  Kind kind = new Kind("", false, null, null);
  private long firstSeconds = Long.MAX_VALUE;
  private long lastSeconds = Long.MIN_VALUE;

  /** The starts of the minutes that have time which was not excluded. */
  private Set<Long> eligibleSeconds = new HashSet<>();

  private Map<Long, OffsetRange> offsetsByEpochHour = new TreeMap<>();
  private Map<String, Map<String, Sum>> byMakerAndSymbol = new HashMap<>();

  void add(Accrual accrual, long offset) {
    long seconds = accrual.minute().getEpochSecond();
    firstSeconds = Math.min(firstSeconds, seconds);
    lastSeconds = Math.max(lastSeconds, seconds);
    if (accrual.tally().eligibleSeconds().signum() > 0) {
      eligibleSeconds.add(seconds);
    }
    offsetsByEpochHour.merge(
        Math.floorDiv(seconds, HOUR_SECONDS), OffsetRange.of(offset), OffsetRange::spanning);
    sumOf(accrual.maker(), accrual.symbol()).add(accrual.models(), seconds, accrual.tally());
  }

  /** Takes other records of the same kind. */
  void add(SummedAccruals more) {
    firstSeconds = Math.min(firstSeconds, more.firstSeconds);
    lastSeconds = Math.max(lastSeconds, more.lastSeconds);
    eligibleSeconds.addAll(more.eligibleSeconds);
    more.offsetsByEpochHour.forEach(
        (hour, offsets) -> offsetsByEpochHour.merge(hour, offsets, OffsetRange::spanning));
    more.byMakerAndSymbol.forEach(
        (maker, bySymbol) ->
            bySymbol.forEach(
                (symbol, sum) -> sumOf(maker, symbol).add(sum.models, sum.lastSeconds, sum.tally)));
  }

  private Sum sumOf(String maker, String symbol) {
    return byMakerAndSymbol
        .computeIfAbsent(maker, unused -> new HashMap<>())
        .computeIfAbsent(symbol, unused -> new Sum());
  }

  Instant firstMinute() {
    return Instant.ofEpochSecond(firstSeconds);
  }

  Instant lastMinute() {
    return Instant.ofEpochSecond(lastSeconds);
  }

  /** Whether a change at this time may fall among its minutes. */
  boolean straddles(long tsNanos) {
    Instant time = Instant.EPOCH.plusNanos(tsNanos);
    return time.isAfter(firstMinute()) && time.isBefore(lastMinute().plus(Accrual.LENGTH));
  }

  Stream<Instant> eligibleMinutes() {
    return eligibleSeconds.stream().map(Instant::ofEpochSecond);
  }

  long lastOffset() {
    return offsetsByEpochHour.values().stream().mapToLong(OffsetRange::to).max().orElseThrow() - 1;
  }

  /** Where the records lie. */
  List<OffsetRange> offsets() {
    return List.copyOf(offsetsByEpochHour.values());
  }

  /** Where those of this period lie. */
  List<OffsetRange> offsets(StatementPeriod period) {
    return offsetsByEpochHour.entrySet().stream()
        .filter(
            hour ->
                hour.getKey() * HOUR_SECONDS < period.to().getEpochSecond()
                    && (hour.getKey() + 1) * HOUR_SECONDS > period.from().getEpochSecond())
        .map(Map.Entry::getValue)
        .toList();
  }

  int size() {
    return byMakerAndSymbol.values().stream().mapToInt(Map::size).sum();
  }

  /** Hands over each sum as a bid's accrual of its last minute. It holds both sides. */
  void forEach(Consumer<Accrual> sums) {
    byMakerAndSymbol.forEach(
        (maker, bySymbol) ->
            bySymbol.forEach(
                (symbol, sum) ->
                    sums.accept(
                        new Accrual(
                            Instant.ofEpochSecond(sum.lastSeconds),
                            kind.book,
                            maker,
                            symbol,
                            Side.BID,
                            List.copyOf(sum.models),
                            sum.tally,
                            kind.correction,
                            kind.origin))));
  }
}

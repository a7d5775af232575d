package rebateadvisor.app.ledger.accrual;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonAutoDetect;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Labelled;
import rebateadvisor.solver.model.Side;

/**
 * A record of {@code rebate.accruals}: part or all of one maker's minute on one side of one option.
 *
 * @param minute its start
 * @param symbol as the model spells it
 * @param correction why an operator changed the minute; null for the ledger's own records
 * @param origin what wrote a correction; null from an earlier release, which had only {@code
 *     exclude}
 * @param fillMinute on money for fills, the minute of those fills. A bust or the daily cap can move
 *     that money later in the day
 */
public record Accrual(
    Instant minute,
    String book,
    String maker,
    String symbol,
    Side side,
    List<String> models,
    Tally tally,
    @Nullable String correction,
    @Nullable Origin origin,
    @Nullable Instant fillMinute) {
  public static final Duration LENGTH = Duration.ofMinutes(1);

  private static final StoredJson<Fields> FORMAT = StoredJson.of("accrual", Fields.class);

  /** For time, and not for fills. */
  public Accrual(
      Instant minute,
      String book,
      String maker,
      String symbol,
      Side side,
      List<String> models,
      Tally tally,
      @Nullable String correction,
      @Nullable Origin origin) {
    this(minute, book, maker, symbol, side, models, tally, correction, origin, null);
  }

  /** The minute whose exclusion cancels it. */
  public Instant earnedMinute() {
    return fillMinute == null ? minute : fillMinute;
  }

  /**
   * The command behind a correction.
   *
   * @param ts the wall clock when it ran
   * @param from with the rest, what an exclusion or its undoing selected; a null maker or symbol
   *     stands for all
   */
  public record Origin(
      Action action,
      String ts,
      @Nullable String from,
      @Nullable String to,
      @Nullable String maker,
      @Nullable String symbol) {}

  /** What a correction does. */
  public enum Action implements Labelled {
    EXCLUDE,
    UNDO,
    SETTLE
  }

  /** What made the record, in words that a firm may read: never the operator's own. */
  public String cause() {
    if (correction == null || origin == null) {
      return correction == null ? "Accrued after the month was closed" : "Exclusion";
    }
    return switch (origin.action) {
      case SETTLE -> correction;
      case EXCLUDE -> "Exclusion from %s to %s".formatted(origin.from, origin.to);
      case UNDO -> "Exclusion undone from %s to %s".formatted(origin.from, origin.to);
    };
  }

  /** Whether it is an exclusion or its undoing, and not the work of the ledger's rules. */
  public boolean byOperator() {
    return correction != null && (origin == null || origin.action != Action.SETTLE);
  }

  /** A record's keys, read and written in one pass. */
  @JsonAutoDetect(fieldVisibility = JsonAutoDetect.Visibility.ANY)
  @SuppressWarnings({"UnusedMethod", "UnusedVariable"}) // Jackson uses them.
  private static final class Fields {
    @Nullable String from;
    @Nullable String to;
    @Nullable String book;
    @Nullable String maker;
    @Nullable String symbol;
    @Nullable Side side;
    @Nullable List<String> models;
    @Nullable String correction;
    @Nullable Origin origin;
    @Nullable String fillMinute;
    transient Tally sums = new Tally();

    @JsonAnySetter
    void read(String key, @Nullable Object value) {
      sums.read(key, value);
    }

    @JsonAnyGetter
    Map<String, BigDecimal> written() {
      return sums.fields();
    }
  }

  /** Throws {@link InvalidInputException} for anything but an accrual. */
  public static Accrual read(byte @Nullable [] record) {
    Fields head = FORMAT.readRecord(record);
    if (head.from == null
        || head.book == null
        || head.maker == null
        || head.symbol == null
        || head.side == null
        || head.models == null) {
      throw new InvalidInputException(
          "an accrual must have from, book, maker, symbol, side and models");
    }
    return new Accrual(
        instant(head.from),
        head.book,
        head.maker,
        head.symbol,
        head.side,
        head.models,
        head.sums,
        head.correction,
        head.origin,
        head.fillMinute == null ? null : instant(head.fillMinute));
  }

  private static Instant instant(String time) {
    return Instant.EPOCH.plusNanos(Timestamps.parse(time, null));
  }

  /** A correction of the same minute, maker, option and side. */
  public Accrual corrected(Tally change, @Nullable String reason, @Nullable Origin by) {
    return new Accrual(minute, book, maker, symbol, side, models, change, reason, by, fillMinute);
  }

  /** The record key. */
  public String key() {
    return maker + "|" + symbol;
  }

  /** The record, as {@link #read} takes it. */
  public byte[] write() {
    Fields fields = new Fields();
    fields.from = minute.toString();
    fields.to = minute.plus(LENGTH).toString();
    fields.book = book;
    fields.maker = maker;
    fields.symbol = symbol;
    fields.side = side;
    fields.models = models;
    fields.correction = correction;
    fields.origin = origin;
    fields.fillMinute = fillMinute == null ? null : fillMinute.toString();
    fields.sums = tally;
    return FORMAT.writeRecord(fields);
  }
}

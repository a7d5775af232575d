package rebateadvisor.app.ledger.programme;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rebateadvisor.app.config.ExchangeDays;
import rebateadvisor.app.config.Firm;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.config.Obligation;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.solver.market.Event;

/** What the programme asks in one book, from some time until the next open, close or day. */
public final class DayDuties {
  private final PaySchedule schedule;
  private final LedgerSettings settings;
  private final List<Obligation.GridRow> grid;
  private final long[] daysToExpiry;
  private final long[] maxWidthNanosByRow;
  private final boolean inHours;
  private final long untilNanos;

  public DayDuties(PaySchedule schedule, LedgerSettings settings, long nowNanos) {
    this.schedule = schedule;
    this.settings = settings;
    Instant now = Instant.EPOCH.plusNanos(nowNanos);
    ExchangeDays days = settings.days();
    LocalDate today = days.dayOf(now);
    Obligation obligation = settings.obligation();

    // The short form is the last row, and fills in what a row leaves out.
    grid =
        Stream.concat(
                obligation == null ? Stream.empty() : obligation.grid().stream(),
                Stream.of(new Obligation.GridRow(Long.MAX_VALUE, Long.MAX_VALUE, null, null)))
            .toList();
    BigDecimal times = obligation == null ? BigDecimal.ONE : obligation.widthTimes(today);
    maxWidthNanosByRow = grid.stream().mapToLong(row -> maxWidthNanos(row, times)).toArray();
    daysToExpiry =
        IntStream.range(0, schedule.symbols().size())
            .mapToLong(
                option -> daysFrom(today, schedule.book().expiryNanos(option, settings.zone())))
            .toArray();
    inHours = days.isOpen(now);
    untilNanos = ChronoUnit.NANOS.between(Instant.EPOCH, days.nextChange(now));
  }

  public boolean inHours() {
    return inHours;
  }

  public long untilNanos() {
    return untilNanos;
  }

  /** Whether the firm must quote this option. */
  public boolean isDue(Firm firm, int option) {
    Obligation obligation = settings.obligation();
    boolean exempt = obligation != null && daysToExpiry[option] >= obligation.exemptFromDays();
    return !exempt && firm.isAssigned(schedule.book().name(), schedule.symbols().get(option));
  }

  /** The makers who are due from the open, whether or not they ever send an event. */
  public List<String> dueFromTheOpen() {
    return settings.calendar() == null
        ? List.of()
        : settings.firmByMaker().keySet().stream()
            .filter(
                maker ->
                    schedule.symbols().stream()
                        .anyMatch(
                            symbol ->
                                settings.firmOf(maker).isAssigned(schedule.book().name(), symbol)))
            .toList();
  }

  /** Whether a quote with both sides is narrow and large enough, by the first row that fits it. */
  public boolean allows(Event.MakerQuote own, int option, double usualMinSize) {
    int row = 0;
    while (row < grid.size() - 1 && !fits(grid.get(row), own.bidNanos(), daysToExpiry[option])) {
      row++;
    }
    Double minSize = grid.get(row).minSize();
    return own.askNanos() - own.bidNanos() <= maxWidthNanosByRow[row]
        && Math.min(own.bidSize(), own.askSize()) >= (minSize == null ? usualMinSize : minSize);
  }

  private long maxWidthNanos(Obligation.GridRow row, BigDecimal times) {
    BigDecimal points = row.maxWidth() != null ? row.maxWidth() : settings.maxWidth();
    if (points == null) {
      return Long.MAX_VALUE;
    }
    BigDecimal nanos = points.multiply(times).movePointRight(9).setScale(0, RoundingMode.DOWN);
    return nanos.min(BigDecimal.valueOf(Long.MAX_VALUE)).longValue();
  }

  private static boolean fits(Obligation.GridRow row, long bidNanos, long days) {
    return bidNanos < row.bidBelowNanos()
        && (row.daysBelow() == Long.MAX_VALUE || (days >= 0 && days < row.daysBelow()));
  }

  /** -1 if the expiry is not known. One at midnight is of the day before. */
  private long daysFrom(LocalDate today, long expiryNanos) {
    return expiryNanos == Long.MAX_VALUE
        ? -1
        : ChronoUnit.DAYS.between(
            today, LocalDate.ofInstant(Instant.EPOCH.plusNanos(expiryNanos - 1), settings.zone()));
  }
}

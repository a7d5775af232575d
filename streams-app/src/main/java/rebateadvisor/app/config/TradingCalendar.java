package rebateadvisor.app.config;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rebateadvisor.precompute.yaml.YamlNode;

/** The hours in which a programme runs, in the ledger's zone. */
public record TradingCalendar(
    LocalTime open,
    LocalTime close,
    Set<DayOfWeek> weekdays,
    Set<LocalDate> holidays,
    Map<LocalDate, LocalTime> earlyCloses) {
  /** When the day's hours end; at their start if it has none. */
  public LocalTime closeOn(LocalDate day) {
    return weekdays.contains(day.getDayOfWeek()) && !holidays.contains(day)
        ? earlyCloses.getOrDefault(day, close)
        : open;
  }

  public boolean isOpen(LocalDateTime time) {
    return !time.toLocalTime().isBefore(open)
        && time.toLocalTime().isBefore(closeOn(time.toLocalDate()));
  }

  /** The open time from now to the end of the month. */
  public Duration leftInMonth(LocalDateTime now) {
    Duration left = Duration.ZERO;
    for (LocalDate day = now.toLocalDate();
        day.getMonth() == now.getMonth();
        day = day.plusDays(1)) {
      LocalTime from =
          day.equals(now.toLocalDate()) && now.toLocalTime().isAfter(open)
              ? now.toLocalTime()
              : open;
      left = from.isBefore(closeOn(day)) ? left.plus(Duration.between(from, closeOn(day))) : left;
    }
    return left;
  }

  static TradingCalendar read(YamlNode node) {
    node.allowKeys("open", "close", "weekdays", "holidays", "early_closes");
    LocalTime open = time(node.get("open"));
    LocalTime close = time(node.get("close"));
    if (!close.isAfter(open)) {
      throw node.get("close")
          .mustBe(
              "after open; for a session across midnight, choose a zone in which it does not"
                  + " cross");
    }
    Map<LocalDate, LocalTime> earlyCloses = new HashMap<>();
    Settings.section(node, "early_closes")
        .entries()
        .forEach(
            (day, end) -> {
              if (!time(end).isAfter(open) || time(end).isAfter(close)) {
                throw end.mustBe("after open, and no later than close");
              }
              earlyCloses.put(Settings.date(day, end), time(end));
            });
    if (node.find("weekdays").isPresent() && node.get("weekdays").items().isEmpty()) {
      throw node.get("weekdays").mustBe("a list of at least one, or be left out");
    }
    TradingCalendar calendar =
        new TradingCalendar(
            open,
            close,
            node.find("weekdays")
                .map(
                    days ->
                        days.items().stream()
                            .map(TradingCalendar::weekday)
                            .collect(Collectors.toSet()))
                .orElse(EnumSet.range(DayOfWeek.MONDAY, DayOfWeek.FRIDAY)),
            Settings.items(node, "holidays").stream()
                .map(day -> Settings.date(day.text(), day))
                .collect(Collectors.toSet()),
            earlyCloses);
    // Most likely a mistyped date, which would leave the real day paid to the usual close.
    Settings.section(node, "early_closes")
        .entries()
        .forEach(
            (day, end) -> {
              if (calendar.closeOn(Settings.date(day, end)).equals(open)) {
                throw end.error("is on a holiday, or on none of the weekdays");
              }
            });
    return calendar;
  }

  private static DayOfWeek weekday(YamlNode node) {
    return Stream.of(DayOfWeek.values())
        .filter(day -> day.name().substring(0, 3).equalsIgnoreCase(node.text()))
        .findFirst()
        .orElseThrow(() -> node.mustBe("mon, tue, wed, thu, fri, sat or sun"));
  }

  private static LocalTime time(YamlNode node) {
    try {
      return LocalTime.parse(node.text());
    } catch (DateTimeException e) {
      throw node.mustBe("a time of day such as \"09:30\"");
    }
  }
}

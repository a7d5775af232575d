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

  public boolean trades(LocalDate day) {
    return !closeOn(day).equals(open);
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
    Settings keys = new Settings(node);
    LocalTime open = time(node.get("open"));
    LocalTime close = time(node.get("close"));
    if (!close.isAfter(open)) {
      throw node.get("close")
          .mustBe(
              "after open; for a session across midnight, choose a zone in which it does not"
                  + " cross");
    }

    if (keys.find("weekdays").isPresent() && keys.items("weekdays").isEmpty()) {
      throw node.get("weekdays").mustBe("a list of at least one, or be left out");
    }
    Set<DayOfWeek> weekdays =
        keys.find("weekdays").isEmpty()
            ? EnumSet.range(DayOfWeek.MONDAY, DayOfWeek.FRIDAY)
            : keys.items("weekdays").stream()
                .map(TradingCalendar::weekday)
                .collect(Collectors.toSet());
    Set<LocalDate> holidays =
        keys.items("holidays").stream()
            .map(day -> Settings.date(day.text(), day))
            .collect(Collectors.toSet());
    Map<LocalDate, LocalTime> earlyCloses = new HashMap<>();
    for (Map.Entry<String, YamlNode> early : keys.section("early_closes").entries().entrySet()) {
      YamlNode end = early.getValue();
      if (!time(end).isAfter(open) || time(end).isAfter(close)) {
        throw end.mustBe("after open, and no later than close");
      }
      LocalDate day = Settings.date(early.getKey(), end);
      // Most likely a mistyped date, which would leave the real day paid to the usual close.
      if (holidays.contains(day) || !weekdays.contains(day.getDayOfWeek())) {
        throw end.error("is on a holiday, or on none of the weekdays");
      }
      earlyCloses.put(day, time(end));
    }
    return new TradingCalendar(open, close, weekdays, holidays, earlyCloses);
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

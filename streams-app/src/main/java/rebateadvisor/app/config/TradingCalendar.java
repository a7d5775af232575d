package rebateadvisor.app.config;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rebateadvisor.precompute.yaml.YamlNode;

/**
 * The hours in which a programme runs, in the ledger's zone. Every date in it is that of a trading
 * day.
 *
 * @param unusualDays the early closes and the extra days
 * @param datedByClose whether a session across midnight has the date of its close, not of its open
 */
public record TradingCalendar(
    TradingHours usual,
    Set<DayOfWeek> weekdays,
    Set<LocalDate> holidays,
    Map<LocalDate, TradingHours> unusualDays,
    boolean datedByClose) {
  public boolean trades(LocalDate day) {
    return unusualDays.containsKey(day)
        || (weekdays.contains(day.getDayOfWeek()) && !holidays.contains(day));
  }

  public boolean crossesMidnight() {
    return usual.crossesMidnight()
        || unusualDays.values().stream().anyMatch(TradingHours::crossesMidnight);
  }

  /** Each time at which the day's trading starts or stops, in turn; none if it has no session. */
  List<LocalDateTime> changesOn(LocalDate day) {
    if (!trades(day)) {
      return List.of();
    }
    TradingHours hours = unusualDays.getOrDefault(day, usual);
    return hours.changes(datedByClose && hours.crossesMidnight() ? day.minusDays(1) : day);
  }

  static TradingCalendar read(YamlNode node) {
    node.allowKeys(
        "open",
        "close",
        "breaks",
        "weekdays",
        "holidays",
        "early_closes",
        "extra_days",
        "trade_date");
    Settings keys = new Settings(node);
    TradingHours usual = TradingHours.read(node);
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
    boolean datedByClose = keys.find("trade_date").map(TradingCalendar::isClose).orElse(false);
    TradingCalendar plain = new TradingCalendar(usual, weekdays, holidays, Map.of(), datedByClose);

    Map<LocalDate, TradingHours> unusual = new HashMap<>();
    keys.section("early_closes")
        .entries()
        .forEach(
            (date, end) -> {
              LocalDate day = Settings.date(date, end);
              unusual.put(day, plain.closingEarly(day, end));
            });
    Map<LocalDate, YamlNode> extra = new TreeMap<>();
    keys.section("extra_days")
        .entries()
        .forEach(
            (date, hours) -> {
              LocalDate day = Settings.date(date, hours);
              if (unusual.put(day, plain.extraHours(hours)) != null) {
                throw hours.error("is also among the early closes");
              }
              extra.put(day, hours);
            });
    TradingCalendar calendar =
        new TradingCalendar(usual, weekdays, holidays, unusual, datedByClose);
    extra.forEach(
        (day, hours) -> {
          if (calendar.runsIntoNext(day.minusDays(1)) || calendar.runsIntoNext(day)) {
            throw hours.error("overlaps the session of the day before or after");
          }
        });
    return calendar;
  }

  private TradingHours closingEarly(LocalDate day, YamlNode end) {
    TradingHours early = usual.within(usual.open(), TradingHours.time(end));
    Duration length = usual.sinceOpen(early.close());
    if (length.isZero() || length.compareTo(usual.sinceOpen(usual.close())) > 0) {
      throw end.mustBe("after open, and no later than close");
    }
    if (usual.crossesMidnight() && !TradingHours.isWholeMinute(early.close())) {
      throw end.mustBe("a whole minute");
    }
    if (datedByClose && usual.crossesMidnight() && !early.crossesMidnight()) {
      throw end.mustBe("on the day itself, as trade_date is close");
    }
    // Most likely a mistyped date, which would leave the real day paid to the usual close.
    if (!trades(day)) {
      throw end.error("is on a holiday, or on none of the weekdays");
    }
    return early;
  }

  private TradingHours extraHours(YamlNode node) {
    node.allowKeys("open", "close", "breaks");
    TradingHours own = TradingHours.read(node);
    return node.find("breaks").isPresent() ? own : usual.within(own.open(), own.close());
  }

  private boolean runsIntoNext(LocalDate day) {
    List<LocalDateTime> own = changesOn(day);
    List<LocalDateTime> next = changesOn(day.plusDays(1));
    return !own.isEmpty() && !next.isEmpty() && own.get(own.size() - 1).isAfter(next.get(0));
  }

  private static boolean isClose(YamlNode node) {
    return switch (node.text().toLowerCase(Locale.ROOT)) {
      case "open" -> false;
      case "close" -> true;
      default -> throw node.mustBe("open or close");
    };
  }

  private static DayOfWeek weekday(YamlNode node) {
    return Stream.of(DayOfWeek.values())
        .filter(day -> day.name().substring(0, 3).equalsIgnoreCase(node.text()))
        .findFirst()
        .orElseThrow(() -> node.mustBe("mon, tue, wed, thu, fri, sat or sun"));
  }
}

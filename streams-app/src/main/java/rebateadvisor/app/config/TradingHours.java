package rebateadvisor.app.config;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rebateadvisor.precompute.yaml.YamlNode;

/**
 * One trading day's session, by the exchange's clock. A close before the open is on the next day.
 *
 * @param breaks in the order in which they come
 */
public record TradingHours(LocalTime open, LocalTime close, List<Break> breaks) {
  private static final int MAX_BREAKS = 24;
  private static final Duration DAY = Duration.ofDays(1);

  /** A time within the session in which nothing trades. */
  public record Break(LocalTime from, LocalTime to) {}

  public boolean crossesMidnight() {
    return close.isBefore(open);
  }

  /** How long after the open the clock shows this time. */
  Duration sinceOpen(LocalTime time) {
    Duration since = Duration.between(open, time);
    return since.isNegative() ? since.plus(DAY) : since;
  }

  /** The same session with another close, and with as much of each break as is left in it. */
  TradingHours within(LocalTime otherOpen, LocalTime otherClose) {
    TradingHours other = new TradingHours(otherOpen, otherClose, List.of());
    Duration length = other.sinceOpen(otherClose);
    List<Break> kept = new ArrayList<>();
    for (Break each : breaks) {
      boolean starts = other.sinceOpen(each.from).compareTo(length) < 0;
      boolean ends = other.sinceOpen(each.to).compareTo(length) <= 0;
      if (starts && ends && other.sinceOpen(each.from).compareTo(other.sinceOpen(each.to)) < 0) {
        kept.add(each);
      } else if (starts) {
        kept.add(new Break(each.from, otherClose));
      } else if (ends) {
        kept.add(new Break(otherOpen, each.to));
      }
    }
    kept.sort(Comparator.comparing(each -> other.sinceOpen(each.from)));
    return new TradingHours(otherOpen, otherClose, kept);
  }

  /** Each time at which trading starts or stops, in turn, if the session opens on this date. */
  List<LocalDateTime> changes(LocalDate openDate) {
    return Stream.of(
            Stream.of(open),
            breaks.stream().flatMap(each -> Stream.of(each.from, each.to)),
            Stream.of(close))
        .flatMap(times -> times)
        .map(time -> openDate.atTime(open).plus(sinceOpen(time)))
        .toList();
  }

  /** Such as "09:30 to 15:00, but not 11:30 to 13:00". */
  public String inWords() {
    return "%s to %s%s%s"
        .formatted(
            open,
            close,
            crossesMidnight() ? " on the next day" : "",
            breaks.isEmpty()
                ? ""
                : breaks.stream()
                    .map(each -> each.from + " to " + each.to)
                    .collect(Collectors.joining(" or ", ", but not ", "")));
  }

  /** Reads the keys {@code open}, {@code close} and {@code breaks}. */
  static TradingHours read(YamlNode node) {
    TradingHours whole =
        new TradingHours(time(node.get("open")), time(node.get("close")), List.of());
    if (whole.close.equals(whole.open)) {
      throw node.get("close").mustBe("another time than open");
    }
    // The day then changes at the open, and accruals are by the minute.
    if (whole.crossesMidnight() && !(isWholeMinute(whole.open) && isWholeMinute(whole.close))) {
      throw node.error("must open and close on whole minutes, as it crosses midnight");
    }

    List<YamlNode> given = new ArrayList<>(new Settings(node).items("breaks"));
    if (given.size() > MAX_BREAKS) {
      throw node.get("breaks").error("may have at most " + MAX_BREAKS + " entries");
    }
    given.forEach(each -> each.allowKeys("from", "to"));
    given.sort(Comparator.comparing(each -> whole.sinceOpen(time(each.get("from")))));
    List<Break> breaks = new ArrayList<>();
    Duration resumed = Duration.ZERO;
    for (YamlNode each : given) {
      Break pause = new Break(time(each.get("from")), time(each.get("to")));
      if (whole.sinceOpen(pause.from).compareTo(resumed) <= 0
          || whole.sinceOpen(pause.to).compareTo(whole.sinceOpen(pause.from)) <= 0
          || whole.sinceOpen(pause.to).compareTo(whole.sinceOpen(whole.close)) >= 0) {
        throw each.error(
            "must lie between open and close, end after it starts, and touch no other break, but is from %s to %s"
                .formatted(pause.from, pause.to));
      }
      resumed = whole.sinceOpen(pause.to);
      breaks.add(pause);
    }
    return new TradingHours(whole.open, whole.close, breaks);
  }

  static boolean isWholeMinute(LocalTime time) {
    return time.truncatedTo(ChronoUnit.MINUTES).equals(time);
  }

  /** People and spreadsheets leave out the zero of "09:30". */
  static LocalTime time(YamlNode node) {
    String text = node.text().strip();
    try {
      return LocalTime.parse(text.indexOf(':') == 1 ? "0" + text : text);
    } catch (DateTimeException e) {
      throw node.mustBe("a time of day such as \"09:30\", with midnight as \"00:00\"");
    }
  }
}

package rebateadvisor.app.ledger.settle;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import rebateadvisor.app.ledger.past.BookEvents;
import rebateadvisor.app.ledger.past.RecordedBooks;
import rebateadvisor.app.ledger.past.RunTerms;
import rebateadvisor.app.ledger.past.Settlement;
import rebateadvisor.app.ledger.past.StretchQuery;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * Gives a maker's stretches from a cluster: from the archive as far as a day is settled, and
 * otherwise from the input topics. For one thread.
 */
public final class Explainer {
  private final ClusterPast past;
  private final boolean mayBeTrimmed;
  private final Set<String> warnings = new LinkedHashSet<>();

  public Explainer(ClusterPast past, boolean mayBeTrimmed) {
    this.past = past;
    this.mayBeTrimmed = mayBeTrimmed;
  }

  /** Gives warnings. */
  public List<String> explain(StretchQuery query, StretchQuery.Sink out) {
    ZoneId zone = past.zoneAt(query.fromNanos());
    LocalDate last = LocalDate.ofInstant(Instant.EPOCH.plusNanos(query.toNanos() - 1), zone);
    for (LocalDate date = LocalDate.ofInstant(Instant.EPOCH.plusNanos(query.fromNanos()), zone);
        !date.isAfter(last);
        date = date.plusDays(1)) {
      List<BookDay> unsettled = new ArrayList<>();
      for (BookDay day : past.days(date)) {
        Settlement settled = day.settled();
        if (settled != null) {
          fromArchive(day, settled, query, out);
        }
        if (settled == null
            || settled.terms().untilNanos() < Math.min(query.toNanos(), day.terms().untilNanos())) {
          unsettled.add(day);
        }
      }
      if (!unsettled.isEmpty()) {
        fromTopics(unsettled, query, out);
      }
    }
    return List.copyOf(warnings);
  }

  private void fromArchive(
      BookDay day, Settlement settled, StretchQuery query, StretchQuery.Sink out) {
    if (query.fromNanos() < settled.terms().untilNanos()) {
      try (RecordedBooks recorded = past.recorded(Map.of(day.book(), settled.terms()))) {
        new EventArchive(past.cluster()).read(settled, recorded.of(day.book()));
        run(day, settled.terms(), 0, recorded.of(day.book()), query, out);
      }
    }
  }

  private void fromTopics(List<BookDay> days, StretchQuery query, StretchQuery.Sink out) {
    try (DayEvents events = new DayEvents(past, days)) {
      try {
        events.readTopics(mayBeTrimmed);
      } catch (InvalidInputException trimmed) {
        if (days.stream().anyMatch(day -> day.settled() == null)) {
          throw trimmed;
        }
        warnings.add(
            "the time after the settlement of %s is left out, as the input topics no longer have it"
                .formatted(days.get(0).date()));
        return;
      }
      for (BookDay day : days) {
        run(
            day,
            day.terms(),
            day.settled() == null ? 0 : day.settled().terms().untilNanos(),
            events.of(day.book()),
            query,
            out);
      }
    }
  }

  private void run(
      BookDay day,
      RunTerms terms,
      long fromNanos,
      BookEvents events,
      StretchQuery query,
      StretchQuery.Sink out) {
    long startNanos = Math.max(query.fromNanos(), Math.max(fromNanos, day.period().fromNanos()));
    if (startNanos < query.toNanos()) {
      past.run(
          terms.until(query.minuteEndNanos()),
          day.period(),
          events,
          accrual -> {},
          query.between(startNanos, query.toNanos()).into(out));
    }
  }
}

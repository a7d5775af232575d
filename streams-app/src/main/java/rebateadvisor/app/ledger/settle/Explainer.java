package rebateadvisor.app.ledger.settle;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.ledger.LedgerStart;
import rebateadvisor.app.ledger.accrual.Explaining;
import rebateadvisor.app.ledger.past.BookEvents;
import rebateadvisor.app.ledger.past.RecordedBooks;
import rebateadvisor.app.ledger.past.RunTerms;
import rebateadvisor.app.ledger.past.Settlement;
import rebateadvisor.app.ledger.past.StretchQuery;
import rebateadvisor.app.ledger.statement.TermsInForce;
import rebateadvisor.app.ledger.terms.Days;
import rebateadvisor.app.ledger.topic.Archive;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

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

  /** One that goes by the log of terms alone, and trusts no trimmed topic. */
  public static Explainer of(
      TopicStore topics, StretchQuery query, Function<Model, PaySchedule> solve) {
    Instant from = Instant.EPOCH.plusNanos(query.fromNanos());
    return new Explainer(
        new ClusterPast(topics, ServiceConfig.defaults(), query.book(), from, solve), false);
  }

  public TermsInForce terms() {
    return past.terms();
  }

  /** Gives warnings. */
  public List<String> explain(StretchQuery query, StretchQuery.Sink out) {
    Days days = past.terms().days(query.book());
    // A book may have changed its zone at another time than the rest.
    LocalDate last = days.dayOf(query.toNanos() - 1).plusDays(1);
    for (LocalDate date = days.dayOf(query.fromNanos()).minusDays(1);
        !date.isAfter(last);
        date = date.plusDays(1)) {
      List<BookDay> unsettled = new ArrayList<>();
      for (BookDay day : past.days(date)) {
        if (day.period().toNanos() <= query.fromNanos()
            || day.period().fromNanos() >= query.toNanos()) {
          continue;
        }
        Settlement settled = day.settled();
        if (settled == null && day.lacksSettings() && !past.terms().hasConfig()) {
          warnings.add(
              "no settings were recorded for %s on %s, so this may not be how it was paid"
                  .formatted(day.book(), date));
        }
        if (settled != null && day.stale() && settled.revision() >= 0) {
          warnings.add(
              "%s of %s is shown as it was settled, but that is stale; settle it again"
                  .formatted(date, day.book()));
        }
        if (settled != null) {
          fromArchive(day, settled, query, out);
        }
        if (settled == null
            || settled.terms().untilNanos() < Math.min(query.toNanos(), day.terms().untilNanos())) {
          unsettled.add(day);
        }
      }
      if (!unsettled.isEmpty()) {
        Map<String, Window> windows = new HashMap<>();
        unsettled.forEach(
            day ->
                windows.put(
                    day.book(), Window.of(past, day, query.fromNanos(), query.minuteEndNanos())));
        fromTopics(unsettled, windows, query, out);
      }
    }
    return List.copyOf(warnings);
  }

  private void fromArchive(
      BookDay day, Settlement settled, StretchQuery query, StretchQuery.Sink out) {
    if (query.fromNanos() < settled.terms().untilNanos()) {
      try (RecordedBooks recorded = past.recorded(Map.of(day.book(), settled.terms()))) {
        LedgerStart start =
            EventArchive.read(
                new Archive(past.topics),
                settled,
                query.fromNanos(),
                query.minuteEndNanos(),
                recorded.of(day.book())::add);
        run(day, settled.terms().from(start), 0, recorded.of(day.book()), query, out);
      }
    }
  }

  /** Starts again with wider windows if these were not enough, which can happen twice to each. */
  private void fromTopics(
      List<BookDay> whole, Map<String, Window> windows, StretchQuery query, StretchQuery.Sink out) {

    List<BookDay> days =
        whole.stream()
            .map(
                day -> day.under(day.terms().from(requireNonNull(windows.get(day.book())).start())))
            .toList();
    Map<String, Window> needed = new HashMap<>(windows);
    try (DayEvents events = new DayEvents(past, days, mayBeTrimmed)) {
      windows.forEach(events::limit);
      try {
        events.readTopics();
      } catch (InvalidInputException trimmed) {
        if (days.stream().anyMatch(day -> day.settled() == null)) {
          throw trimmed;
        }
        warnings.add(
            "the time after the settlement of %s is left out, as the input topics no longer have it"
                .formatted(days.get(0).date()));
        return;
      }
      needed.replaceAll(
          (book, window) ->
              window.widened(
                  events.makerQuotes(book),
                  events.of(book).lastMarketNanos() < query.minuteEndNanos()));
      if (needed.equals(windows)) {
        for (BookDay day : days) {
          long fromNanos = day.settled() == null ? 0 : day.settled().terms().untilNanos();
          run(day, day.terms(), fromNanos, events.of(day.book()), query, out);
        }
        return;
      }
    }
    fromTopics(whole, needed, query, out);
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
      Explaining explaining = query.between(startNanos, query.toNanos()).into(out);
      past.run(terms.until(query.minuteEndNanos()), day.period(), any -> {}, explaining)
          .over(events);
    }
  }
}

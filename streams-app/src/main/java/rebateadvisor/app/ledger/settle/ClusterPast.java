package rebateadvisor.app.ledger.settle;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.config.TradingCalendar;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.Accounting;
import rebateadvisor.app.ledger.DayInput;
import rebateadvisor.app.ledger.LedgerStart;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.Explaining;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.ledger.past.LedgerRun;
import rebateadvisor.app.ledger.past.RecordedBooks;
import rebateadvisor.app.ledger.past.RunTerms;
import rebateadvisor.app.ledger.statement.ClosedMonths;
import rebateadvisor.app.ledger.statement.LedgerRecords;
import rebateadvisor.app.ledger.statement.TermsInForce;
import rebateadvisor.app.ledger.terms.Days;
import rebateadvisor.app.ledger.topic.DayLog;
import rebateadvisor.app.models.BookHistory;
import rebateadvisor.app.models.ModelEntry;
import rebateadvisor.app.models.ModelPeriod;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.app.models.catalog.Routes;
import rebateadvisor.app.models.topic.ModelTopics;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

/**
 * What a cluster knows of the past from some time on: its terms and models, and its ledger's days
 * and progress. For one thread.
 */
public final class ClusterPast {
  final TopicStore topics;
  final LedgerRecords records;
  final PastModels models;
  final DayLog log;

  private final TermsInForce terms;

  /**
   * @param config holds only where no settings were logged
   * @param book null for all
   * @param solve gives the schedule of a model that paid before schedules were stored
   */
  public ClusterPast(
      TopicStore topics,
      ServiceConfig config,
      @Nullable String book,
      Instant from,
      Function<Model, PaySchedule> solve) {
    this.topics = topics;
    topics.require(Topics.MODELS);
    // First, so that all else is at least as new as the progress that it gives.
    records = LedgerRecords.read(topics);
    terms = TermsInForce.read(topics, from, config);
    terms.requireReadable();
    models = new PastModels(topics, book, terms.log(), solve);
    log = DayLog.read(topics, book, from);
  }

  public TermsInForce terms() {
    return terms;
  }

  /** The day of each book that was in service then, as far as its ledger has reached it. */
  List<BookDay> days(LocalDate date) {
    return models.books().stream().flatMap(book -> BookDay.of(book, date, this).stream()).toList();
  }

  /**
   * The days from one date to another that are stale, or traded and have never been settled. Oldest
   * first.
   */
  public List<PendingDay> pending(LocalDate first, LocalDate last) {
    return dates(first, last).stream()
        .flatMap(date -> days(date).stream())
        .filter(day -> day.stale() || (day.settled() == null && traded(day.book(), day.period())))
        .map(
            day ->
                new PendingDay(
                    day.book(),
                    day.date(),
                    day.stale(),
                    day.terms().start().fromNanos(),
                    day.period().toNanos()))
        .toList();
  }

  /** Those from one to another of which anything is recorded. */
  SortedSet<LocalDate> dates(LocalDate first, LocalDate last) {
    SortedSet<LocalDate> dates = new TreeSet<>();
    log.settlements().forEach(settlement -> dates.add(settlement.date()));
    log.starts().forEach(start -> dates.add(terms.days(start.book()).dayOf(start.fromNanos())));
    records.inputs().forEach(input -> dates.add(terms.days(input.book()).dayOf(input.fromNanos())));
    dates.removeIf(date -> date.isBefore(first) || date.isAfter(last));
    return dates;
  }

  /** Whether a market event of the book has come for this day. */
  boolean traded(String book, StatementPeriod day) {
    List<Boolean> known =
        records
            .inputs(book, day.fromNanos(), day.toNanos())
            .map(DayInput::traded)
            .filter(Objects::nonNull)
            .toList();
    if (!known.isEmpty()) {
      return known.contains(true);
    }
    List<LedgerStart> starts =
        log.of(book).starts().stream()
            .filter(start -> start.state() != null && start.fromNanos() >= day.fromNanos())
            .limit(2)
            .toList();
    return !starts.isEmpty()
        && starts.get(0).fromNanos() < day.toNanos()
        && (starts.size() == 1
            || Accounting.lastMarketNanos(requireNonNull(starts.get(1).state()))
                >= day.fromNanos());
  }

  /** The furthest event time of any book's ledger. */
  public long reachedNanos() {
    return records.ledgers().values().stream().mapToLong(LedgerStatus::eventNanos).max().orElse(0);
  }

  public ClosedMonths closed() {
    return records.closed();
  }

  /** Why a ledger has yet to account for the market before this time. Empty if all have. */
  Optional<String> unreadBefore(Function<String, Long> endNanosOfBook) {
    return new PastInput(this, new InputExtent(this)).unreadBefore(endNanosOfBook);
  }

  /** Why more events of this day or of earlier ones may yet be paid for. Empty if it is over. */
  public Optional<String> whyNotOver(LocalDate date, Instant now) {
    Days days = terms.days(null);
    StatementPeriod day = days.of(date);
    TradingCalendar calendar = terms.log().newestSettings().calendar();
    if (now.isBefore(day.to())) {
      return Optional.of("%s runs until %s".formatted(date, day.to()));
    }
    if (reachedNanos() < day.fromNanos() && (calendar == null || calendar.trades(date))) {
      return Optional.of("no book's ledger has reached " + date);
    }
    return unreadBefore(book -> terms.days(book).of(date).toNanos());
  }

  /** The event time from which no input has been lost. */
  public long inputWholeFromNanos() {
    return new InputExtent(this).wholeFromNanos();
  }

  /** The event time from which the input is needed, to settle and explain what is not archived. */
  public long inputNeededFromNanos(LocalDate first) {
    LongStream next =
        models.books().stream()
            .filter(book -> records.ledgers().containsKey(book))
            .mapToLong(
                book ->
                    log.of(book).settlements().stream()
                        .mapToLong(each -> each.end().fromNanos())
                        .max()
                        .orElse(0));
    return LongStream.concat(
            next, pending(first, LocalDate.MAX).stream().mapToLong(PendingDay::inputFromNanos))
        .min()
        .orElse(0);
  }

  /** To the books in service. */
  public static Routes routes(TopicStore topics) {
    List<ModelEntry> entries = new ArrayList<>();
    topics.read(Topics.MODELS, ModelTopics.MODELS.values(entries::add));
    Routes routes = new Routes();
    BookHistory.of(entries).values().stream()
        .filter(book -> !book.retired())
        .forEach(book -> routes.add(book.live().parseDefinition().book()));
    return routes;
  }

  /**
   * Up to when the book's accruals had been written. A retired book has written all that it ever
   * will.
   */
  long accruedToNanos(String book, LedgerRecords progress) {
    LedgerStatus status = progress.ledgers().get(book);
    if (status == null) {
      List<ModelPeriod> periods = models.periods(book);
      return periods.get(periods.size() - 1).version() == null ? Long.MAX_VALUE : 0;
    }
    if (status.accruedToNanos() == null) {
      throw new InvalidInputException(
          "the ledger of %s last ran under an earlier release; upgrade the service, and let it take an event"
              .formatted(book));
    }
    return status.accruedToNanos();
  }

  /** With no events yet. */
  RecordedBooks recorded(Map<String, RunTerms> termsByBook) {
    RecordedBooks recorded = new RecordedBooks();
    termsByBook.forEach(
        (book, run) ->
            recorded.addBook(book, run.periods(), version -> models.model(version).book()));
    return recorded;
  }

  /** A run of the ledger's rules that gives the accruals of the period. */
  LedgerRun run(
      RunTerms run,
      StatementPeriod period,
      Consumer<Accrual> accruals,
      @Nullable Explaining explaining) {
    Consumer<Accrual> ofPeriod =
        accrual -> {
          if (period.contains(accrual.minute())) {
            accruals.accept(accrual);
          }
        };
    return new LedgerRun(
        run, ServiceConfig.defaults(), models.tables(run), ofPeriod, alert -> {}, explaining);
  }
}

package rebateadvisor.app.ledger.settle;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.Reconciler;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualSelection;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.app.ledger.past.BookEvents;
import rebateadvisor.app.ledger.past.LedgerRun;
import rebateadvisor.app.ledger.past.RunCheckpoints;
import rebateadvisor.app.ledger.past.RunTerms;
import rebateadvisor.app.ledger.past.Settlement;
import rebateadvisor.app.ledger.statement.AccrualLog;
import rebateadvisor.app.ledger.statement.LedgerRecords;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.app.ledger.topic.Archive;
import rebateadvisor.app.ledger.topic.DayLog;
import rebateadvisor.app.ledger.topic.LedgerTopics;
import rebateadvisor.precompute.marketdata.EventFiles;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * Settles days: runs the ledger's rules over all of a day's events under the logged terms, and has
 * the {@link Reconciler} write the differences from what has accrued. It covers only time that the
 * live ledger has written, so the two never pay the same second. For one use, on one thread.
 */
public final class Settler {
  /**
   * The day that an operator asks for, and what it is to be settled from.
   *
   * @param files null for the input topics
   * @param fromTopics whether the topics may replace files that the day was settled from
   */
  public record Request(LocalDate day, @Nullable EventFiles files, boolean fromTopics) {}

  /**
   * Who settles, when, and how.
   *
   * @param dryRun if so, not even the archive is written to
   */
  public record Run(String by, Instant now, boolean dryRun, long eventsPerCheckpoint) {
    /**
     * With a checkpoint for about five minutes of a busy chain, which take a few seconds to run.
     */
    public Run(String by, Instant now, boolean dryRun) {
      this(by, now, dryRun, 250_000);
    }
  }

  private final ClusterPast past;
  private final AccrualLog log;
  private final Run run;
  private final Corrections corrections;
  private final SettlementWarnings warnings;
  private final SortedSet<LocalDate> settledAgain = new TreeSet<>();
  private final Map<String, BigDecimal> movedEarlier = new HashMap<>();

  /** All that is to be written goes to {@code corrections}. */
  public Settler(ClusterPast past, AccrualLog log, Run run, Corrections corrections) {
    this.past = past;
    this.log = log;
    this.run = run;
    this.corrections = corrections;
    warnings = new SettlementWarnings(past);
  }

  /** The time from which the past must have been read, to settle this day. */
  public static Instant pastNeededFrom(LocalDate day) {
    return day.atStartOfDay(ZoneOffset.UTC).toInstant().minus(DayLog.LOOK_BACK);
  }

  /**
   * Settles the stale days that lead up to the day, then the day, and then those after it that are
   * stale, or become so.
   */
  public void settle(Request request) {
    LocalDate day = request.day;
    settleStale(day.minusDays(DayLog.LOOK_BACK.toDays()), day.minusDays(1), any -> true);
    List<BookDay> days = past.days(day);
    if (days.isEmpty()) {
      throw new InvalidInputException(
          "there is nothing to settle, as no book's ledger has reached " + day);
    }
    days.forEach(each -> requireSources(each, request));
    try (DayEvents events = new DayEvents(past, days, log.mayBeTrimmed())) {
      if (request.files != null) {
        events.readFiles(request.files);
      }
      if (!settle(days, events, each -> request.files != null)) {
        throw new InvalidInputException(
            "there is nothing to settle, as %s no market event of a book on %s%s"
                .formatted(
                    request.files == null ? "the topics have" : "the data has",
                    day,
                    events.warnings().stream()
                        .map(warning -> "; " + warning)
                        .collect(Collectors.joining())));
      }
    }
    // One that waits for an unsettled day in between must not hold this one up.
    settleStale(day.plusDays(1), LocalDate.MAX, BookDay::follows);
    finish();
  }

  /** Settles again, in order, each day from one to another that is stale, or becomes so. */
  void settleStale(LocalDate first, LocalDate last, Predicate<BookDay> wanted) {
    for (LocalDate date : past.dates(first, last)) {
      List<BookDay> stale = past.days(date).stream().filter(BookDay::stale).filter(wanted).toList();
      if (!stale.isEmpty() && settleAsTheyAre(stale)) {
        settledAgain.add(date);
      }
    }
  }

  /** Settles these books' day with no new files, and says whether there was anything to go by. */
  boolean settleAsTheyAre(List<BookDay> days) {
    try (DayEvents events =
        new DayEvents(past, days, log.mayBeTrimmed() && days.stream().allMatch(BookDay::stale))) {
      events.readArchivesIfNeeded();
      return settle(days, events, day -> day.settled() != null && day.settled().fromFiles());
    }
  }

  /** Call it last. */
  void finish() {
    if (!run.dryRun) {
      past.models
          .storeSolved(run.now, run.by)
          .forEach(entry -> corrections.add(LedgerTopics.record(entry)));
    }
  }

  /** For the audit trail. */
  public static TermsEntry deed(LocalDate day, Corrections corrections, String by, Instant now) {
    return new TermsEntry.Command(
        now.toString(),
        by,
        "settle",
        "Settled %s, with %s correcting records".formatted(day, corrections.accruals()));
  }

  public List<String> warnings() {
    return warnings.all();
  }

  List<SettlementWarnings.Gain> gains() {
    return warnings.gains();
  }

  /** The days that were stale. */
  public SortedSet<LocalDate> settledAgain() {
    return settledAgain;
  }

  private void requireSources(BookDay day, Request request) {
    if (request.files == null
        && day.settled() != null
        && day.settled().fromFiles()
        && !request.fromTopics) {
      throw new InvalidInputException(
          "%s of %s was settled from files; give them again, or add --from-topics to undo what they corrected"
              .formatted(day.date(), day.book()));
    }
    warnings.addAll(
        past.terms().disagreement(day.terms().settingsAt(day.terms().untilNanos() - 1)));
  }

  /** Says whether there was anything to go by. */
  private boolean settle(List<BookDay> days, DayEvents events, Predicate<BookDay> fromFiles) {
    events.readTopics();
    warnings.addAll(events.warnings());
    boolean any = false;
    List<AccrualSelection> selections =
        days.stream()
            .map(day -> new AccrualSelection(day.period(), day.book(), null, null))
            .toList();
    try (StandingAccruals standing = new StandingAccruals(log, past.terms().log(), selections)) {
      LedgerRecords progress = LedgerRecords.read(past.topics);
      for (BookDay asked : days) {
        BookDay day = events.day(asked.book());
        if (hasEvents(day, events, !standing.isEmpty(day.book()))) {
          any = true;
          logSettings(day);
          long untilNanos = day.terms().untilNanos();
          // The records that were read may hold more of the last minute than the run will.
          boolean movedOn =
              past.accruedToNanos(day.book(), progress)
                      != past.accruedToNanos(day.book(), past.records)
                  || (untilNanos < asked.terms().untilNanos() && events.goesOn(day.book()));
          untilNanos -= movedOn ? untilNanos % Accrual.LENGTH.toNanos() : 0;
          settle(day, day.terms().until(untilNanos), events, standing, fromFiles.test(day));
        }
      }
    }
    return any;
  }

  private boolean hasEvents(BookDay day, DayEvents events, boolean accrued) {
    BookEvents own = events.of(day.book());
    if (own.lastMarketNanos() < day.period().fromNanos()
        || own.earliestNanos() > day.terms().untilNanos()) {
      if (accrued) {
        warnings.add(
            "%s is left as it is, as no market event of its day was found".formatted(day.book()));
      }
      return false;
    }
    if (accrued && events.filesLackMakers(day.book())) {
      throw new InvalidInputException(
          "the data has no maker's event for %s, so all its pay would be taken back; add the makers' file"
              .formatted(day.book()));
    }
    return true;
  }

  /** The first release recorded none, so the operator must say what they were. */
  private void logSettings(BookDay day) {
    if (day.lacksSettings() && day.settled() == null) {
      if (!past.terms().hasConfig()) {
        throw new InvalidInputException(
            ("no settings were recorded for %s on %s; give the config that the service then had"
                    + " with --config. If that set nothing, give one with the line \"ledger: {}\"")
                .formatted(day.book(), day.date()));
      }
      TermsEntry entry =
          new TermsEntry.SettingsPeriod(
              run.now.toString(),
              run.by,
              day.book(),
              day.period().fromNanos(),
              Math.min(day.loggedFromNanos(), day.period().toNanos()),
              day.terms().settingsAt(0),
              "Given to settle, as none were recorded");
      corrections.add(LedgerTopics.record(entry));
    }
  }

  private void settle(
      BookDay day, RunTerms terms, DayEvents events, StandingAccruals standing, boolean fromFiles) {
    BookEvents own = events.of(day.book());
    long before = corrections.accruals();
    movedEarlier.put(day.book(), standing.movedEarlier(day.book()));
    Map<String, Tally> changeByMaker = new TreeMap<>();
    Reconciler reconciler =
        standing.reconciler(
            day.book(),
            "Settlement of " + day.date(),
            new Accrual.Origin(Accrual.Action.SETTLE, run.now.toString(), null, null, null, null),
            correction -> {
              corrections.add(correction);
              changeByMaker
                  .computeIfAbsent(correction.maker(), maker -> new Tally())
                  .add(correction.tally());
            });
    Settlement earlier = day.settled();

    try (DayArchiver archiver =
            new DayArchiver(run.dryRun ? null : new Archive(past.topics), own, earlier);
        RunCheckpoints checkpoints = new RunCheckpoints(run.eventsPerCheckpoint)) {
      // A day that may yet be refused is archived only afterwards, as each try would leave a copy.
      if (day.follows()) {
        archiver.start();
      }
      LedgerRun.Ending ending =
          past.run(terms, day.period(), reconciler::want, null).keeping(checkpoints).over(own);
      reconciler.finishBefore(Instant.EPOCH.plusNanos(terms.untilNanos()));
      boolean partial =
          own.lastMarketNanos() > terms.untilNanos()
              && terms.untilNanos() < day.period().toNanos()
              && own.lastMarketNanos() < day.period().toNanos();
      if (ending.strayBusts() > 0 && !day.follows()) {
        throw new InvalidInputException(
            "%s has busts that name no fill of %s, so settle its trading day before first"
                .formatted(day.book(), day.date()));
      }
      warnings.noteRun(day, terms, partial, ending);
      warnings.noteGains(day, changeByMaker, fromFiles);
      DayArchiver.Archived archived = archiver.result();
      String digest = archived.chunks().digest();
      if (earlier == null
          || !earlier.digest().equals(digest)
          || day.stale()
          || corrections.accruals() > before
          || earlier.fromFiles() != fromFiles) {

        Settlement settlement =
            new Settlement(
                day.date().toString(),
                run.now.toString(),
                digest,
                fromFiles,
                terms,
                archived.offsets(),
                ending.end().writtenAt(run.now.toEpochMilli()),
                partial ? -1 : day.revision(),
                events.inputEnds(),
                run.dryRun
                    ? null
                    : archived.chunks().sections(new Archive(past.topics), checkpoints));
        past.log.settlements().add(settlement);
        DayLog.records(settlement).forEach(corrections::add);
      }
    }
  }

  /** What earlier settlements moved on the day of this book that was settled last. */
  BigDecimal movedEarlier(String book) {
    return movedEarlier.getOrDefault(book, BigDecimal.ZERO);
  }
}

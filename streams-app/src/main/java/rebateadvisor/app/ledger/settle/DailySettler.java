package rebateadvisor.app.ledger.settle;

import java.time.InstantSource;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import rebateadvisor.app.config.Firm;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.ledger.statement.AccrualLog;
import rebateadvisor.app.ledger.statement.MakerTotal;
import rebateadvisor.app.ledger.terms.TermsEntry.CaseAction;
import rebateadvisor.app.ledger.topic.LedgerTopics;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

/**
 * Settles the days that are unsettled or stale, oldest first and each in a transaction of its own.
 * The service, {@code settle --through} and {@code close} all catch up by it. For one use, on one
 * thread.
 */
public final class DailySettler {
  /** As long as the live ledger knows which days are stale. */
  public static final int LOOK_BACK_DAYS = 70;

  /** Why a day was left as it is. */
  public enum Hindrance {
    REFUSED,
    APPROVAL,
    /** A maker would gain by what she sent late, which this run may not pay. */
    LATE_GAIN
  }

  /** A day that was not settled. */
  public record Left(PendingDay day, Hindrance hindrance, String cause) {
    public String inWords() {
      return "%s of %s is not settled: %s".formatted(day.date(), day.book(), cause);
    }
  }

  /** A date that was, with the change in each maker's sums. */
  public record Done(LocalDate date, boolean again, List<MakerTotal> changes) {}

  private final AccrualLog log;
  private final ServiceConfig config;
  private final Function<Model, PaySchedule> solve;
  private final String by;
  private final InstantSource clock;
  private final List<Done> done = new ArrayList<>();
  private final List<Left> left = new ArrayList<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  /** The config and {@code solve} are as for {@link ClusterPast}. */
  public DailySettler(
      AccrualLog log,
      ServiceConfig config,
      Function<Model, PaySchedule> solve,
      String by,
      InstantSource clock) {
    this.log = log;
    this.config = config;
    this.solve = solve;
    this.by = by;
    this.clock = clock;
  }

  public ClusterPast past(LocalDate first) {
    return new ClusterPast(
        log.topics(), config, null, first.atStartOfDay(ZoneOffset.UTC).toInstant(), solve);
  }

  /**
   * Without the days of closed months that were never settled, as those were invoiced as they
   * stood.
   */
  public static List<PendingDay> pending(ClusterPast past, LocalDate first, LocalDate last) {
    return past.pending(first, last).stream()
        .filter(
            day -> day.stale() || !past.closed().byMonth().containsKey(YearMonth.from(day.date())))
        .toList();
  }

  /**
   * Settles the pending days that are due.
   *
   * @param paysLateGains if so, such a gain is paid and opens a case
   */
  public void settle(
      LocalDate first,
      LocalDate last,
      Predicate<PendingDay> due,
      boolean paysLateGains,
      TopicStore.Transaction transaction) {
    Set<List<Object>> tried = new HashSet<>();
    Set<LocalDate> bookByBook = new HashSet<>();
    while (true) {
      ClusterPast past = past(first);
      List<PendingDay> next =
          pending(past, first, last).stream()
              .filter(due)
              .filter(day -> !tried.contains(List.of(day.book(), day.date())))
              // A later day starts from this one's end.
              .filter(
                  day ->
                      left.stream()
                          .noneMatch(
                              waiting ->
                                  waiting.hindrance != Hindrance.REFUSED
                                      && waiting.day.book().equals(day.book())))
              .toList();
      if (next.isEmpty()) {
        return;
      }
      LocalDate date = next.get(0).date();
      List<PendingDay> days =
          next.stream()
              .filter(day -> day.date().equals(date))
              .limit(bookByBook.contains(date) ? 1 : Long.MAX_VALUE)
              .toList();
      try {
        if (!attempt(past, days, paysLateGains, transaction)) {
          continue;
        }
      } catch (InvalidInputException refusal) {
        // One book's trouble must not hold up the others.
        if (days.size() > 1) {
          bookByBook.add(date);
          continue;
        }
        left.add(new Left(days.get(0), Hindrance.REFUSED, String.valueOf(refusal.getMessage())));
      }
      days.forEach(day -> tried.add(List.of(day.book(), date)));
    }
  }

  /** Gives false, and corrects nothing, if it had to leave one of the books. */
  private boolean attempt(
      ClusterPast past,
      List<PendingDay> days,
      boolean paysLateGains,
      TopicStore.Transaction transaction) {
    LocalDate date = days.get(0).date();
    List<String> books = days.stream().map(PendingDay::book).toList();
    try (Corrections corrections = new Corrections()) {
      Settler settler =
          new Settler(past, log, new Settler.Run(by, clock.instant(), false), corrections);
      boolean any =
          settler.settleAsTheyAre(
              past.days(date).stream().filter(day -> books.contains(day.book())).toList());
      int leftBefore = left.size();
      SettlementApproval approval = new SettlementApproval(past.terms().log(), by);
      for (PendingDay day : days) {
        List<CaseAction> steps = new ArrayList<>();
        String gains =
            settler.gains().stream()
                .filter(gain -> gain.book().equals(day.book()))
                .map(SettlementWarnings.Gain::warning)
                .collect(Collectors.joining(". "));
        Optional<String> objection =
            approval.objection(
                day.book(), date, corrections.sums(), settler.movedEarlier(day.book()), steps::add);
        if (objection.isPresent()) {
          left.add(new Left(day, Hindrance.APPROVAL, objection.get()));
          steps.forEach(step -> transaction.send(LedgerTopics.record(step)));
        } else if (!gains.isEmpty() && !paysLateGains) {
          left.add(new Left(day, Hindrance.LATE_GAIN, gains));
        } else {
          steps.forEach(step -> corrections.add(LedgerTopics.record(step)));
        }
      }
      if (left.size() > leftBefore) {
        transaction.commit();
        return false;
      }
      warnings.addAll(settler.warnings());
      if (any) {
        for (SettlementWarnings.Gain gain : settler.gains()) {
          Firm firm = past.terms().log().newestSettings().firmOf(gain.maker());
          corrections.add(
              LedgerTopics.record(
                  CaseAction.of(
                      by, CaseAction.Kind.OPEN, firm.name(), gain.warning(), firm.makers())));
        }
        settler.finish();
        corrections.add(LedgerTopics.record(Settler.deed(date, corrections, by, clock.instant())));
        corrections.commit(transaction);
        done.add(new Done(date, days.stream().anyMatch(PendingDay::stale), corrections.sums()));
      }
      return true;
    }
  }

  public List<Done> done() {
    return done;
  }

  public List<Left> left() {
    return left;
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }
}

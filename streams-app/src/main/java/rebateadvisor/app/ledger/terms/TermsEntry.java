package rebateadvisor.app.ledger.terms;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualSelection;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Labelled;

/**
 * An entry of the log of terms. Where two entries of a kind cover the same time, the later one
 * holds.
 */
public sealed interface TermsEntry {
  int MAX_REASON_LENGTH = 500;

  /** The wall clock when it was made. */
  String ts();

  /** The instance or the operator who made it. */
  String by();

  /** Refuses an operator's reason that is blank or too long. */
  static String checked(String reason) {
    if (reason.isBlank() || reason.length() > MAX_REASON_LENGTH) {
      throw new InvalidInputException(
          "--reason must say why, in at most " + MAX_REASON_LENGTH + " characters");
    }
    return reason;
  }

  /**
   * The settings that an instance of the ledger started with. Each book takes up the newest, and
   * logs from when as a {@link SettingsPeriod}.
   *
   * @param settings as {@link ServiceConfig#paySettings}
   */
  record Publication(String ts, String by, String settings) implements TermsEntry {
    static final StoredJson<Publication> FORMAT = StoredJson.of("publication", Publication.class);
  }

  /**
   * The settings, with their firms and zone, that hold for a span of event time.
   *
   * @param book null for all
   * @param toNanos null until further notice
   * @param reason null unless an operator set them for the past
   */
  record SettingsPeriod(
      String ts,
      String by,
      @Nullable String book,
      long fromNanos,
      @Nullable Long toNanos,
      String settings,
      @Nullable String reason)
      implements TermsEntry {
    static final StoredJson<SettingsPeriod> FORMAT =
        StoredJson.of("settings period", SettingsPeriod.class);
  }

  /**
   * Time that an operator took out of a book's pay and obligations, or put back.
   *
   * @param selected as each of its correcting accruals carries it
   */
  record Exclusion(String by, String book, Accrual.Origin selected, String reason)
      implements TermsEntry {
    static final StoredJson<Exclusion> FORMAT = StoredJson.of("exclusion", Exclusion.class);

    /** The selection must name a book. */
    public static Exclusion of(
        AccrualSelection what, boolean undo, String reason, String by, Instant now) {
      Accrual.Action action = undo ? Accrual.Action.UNDO : Accrual.Action.EXCLUDE;
      String from = what.period().from().toString();
      String to = what.period().to().toString();
      Accrual.Origin origin =
          new Accrual.Origin(action, now.toString(), from, to, what.maker(), what.symbol());
      return new Exclusion(by, requireNonNull(what.book()), origin, reason);
    }

    @Override
    public String ts() {
      return selected.ts();
    }

    public boolean undoes() {
      return selected.action() == Accrual.Action.UNDO;
    }

    public AccrualSelection selection() {
      return new AccrualSelection(
          new StatementPeriod(Instant.parse(selected.from()), Instant.parse(selected.to())),
          book,
          selected.maker(),
          selected.symbol());
    }
  }

  /** A step of a case. */
  sealed interface OfCase extends TermsEntry {}

  /** An alert about a firm's conduct, which joins the firm's open case or opens one. */
  record CaseAlert(String ts, String by, String subject, List<String> makers, Alert alert)
      implements OfCase {
    static final StoredJson<CaseAlert> FORMAT = StoredJson.of("case alert", CaseAlert.class);
  }

  /**
   * What a person did. It counts only if the entries before it allow it.
   *
   * @param id tells its writer what became of it
   * @param target the case's id or, for an action that opens one, its subject
   * @param names the assignee, or the makers of a new case's subject
   * @param throughNanos of an approval, the event time that the ledgers had reached
   */
  record CaseAction(
      String ts,
      String by,
      String id,
      Kind action,
      String target,
      String text,
      @Nullable Ending outcome,
      List<String> names,
      long throughNanos)
      implements OfCase {
    static final StoredJson<CaseAction> FORMAT = StoredJson.of("case action", CaseAction.class);

    /** A step that a program takes now. If it closes a case, that is with no action. */
    public static CaseAction of(
        String by, Kind action, String target, String text, List<String> names) {
      return new CaseAction(
          Instant.now().toString(),
          by,
          UUID.randomUUID().toString(),
          action,
          target,
          text,
          action == Kind.CLOSE ? Ending.NO_ACTION : null,
          names,
          0);
    }

    /** The last two are the command line's, for a change that needs a second person. */
    public enum Kind implements Labelled {
      OPEN,
      ASSIGN,
      NOTE,
      HOLD,
      RELEASE,
      FORFEIT,
      APPROVE,
      CLOSE,
      REQUEST,
      CARRY_OUT
    }

    /** How a case ended. */
    public enum Ending implements Labelled {
      NO_ACTION,
      WARNING,
      REFERRED
    }
  }

  /**
   * Money that an operator adds to a firm's invoice, or if negative takes from it.
   *
   * @param maker one of the firm's, whom the money follows if the firm's name is gone
   * @param month that was open when this was logged
   */
  record Adjustment(
      String ts,
      String by,
      String firm,
      String maker,
      String month,
      BigDecimal amount,
      String reason)
      implements TermsEntry {
    static final StoredJson<Adjustment> FORMAT = StoredJson.of("adjustment", Adjustment.class);
  }

  /**
   * The start or the end of a {@code restore}.
   *
   * @param inputFromNanos the restored input topics are whole from this event time on
   * @param books where the archive has each book's saved ledger
   */
  record Restoration(
      String ts,
      String by,
      String id,
      boolean finished,
      long inputFromNanos,
      Map<String, List<Long>> books)
      implements TermsEntry {
    static final StoredJson<Restoration> FORMAT = StoredJson.of("restoration", Restoration.class);
  }

  /** A command that moved money without changing the terms, for the audit trail. */
  record Command(String ts, String by, String action, String text) implements TermsEntry {
    static final StoredJson<Command> FORMAT = StoredJson.of("operator's command", Command.class);
  }

  /** The schedule by which a model pays from some event time on, and where the archive has it. */
  record StoredSchedule(
      String ts,
      String by,
      String book,
      String model,
      long fromNanos,
      String digest,
      List<Long> archived)
      implements TermsEntry {
    static final StoredJson<StoredSchedule> FORMAT =
        StoredJson.of("stored schedule", StoredSchedule.class);
  }
}

package rebateadvisor.app.ledger.terms;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.ExchangeDays;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.state.Json;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * The log of terms as far as it has been read, and what it says of any book and time. The live
 * ledger, {@code settle}, {@code explain}, statements and invoices all take their terms from here.
 * Thread-safe.
 */
public final class TermsLog {
  private static final List<StoredJson<? extends TermsEntry>> KINDS =
      List.of(
          TermsEntry.Publication.FORMAT,
          TermsEntry.SettingsPeriod.FORMAT,
          TermsEntry.Exclusion.FORMAT,
          TermsEntry.StoredSchedule.FORMAT,
          TermsEntry.CaseAlert.FORMAT,
          TermsEntry.CaseAction.FORMAT,
          TermsEntry.Command.FORMAT,
          TermsEntry.Adjustment.FORMAT,
          TermsEntry.Restoration.FORMAT);

  private final List<TermsEntry> entries = new ArrayList<>();

  /** Apart, as they may be many, and the live ledger never asks for them. */
  private final List<TermsEntry.OfCase> ofCases = new ArrayList<>();

  private final Map<String, ServiceConfig> parsed = new HashMap<>();
  private volatile TermsEntry.@Nullable Publication newest;
  private volatile TermsEntry.@Nullable Restoration restoration;

  /** The key of an entry's record, which says its kind. */
  public static String keyOf(TermsEntry entry) {
    return kindOf(entry).name();
  }

  public static byte[] write(TermsEntry entry) {
    return kindOf(entry).writeRecordTree(Json.tree(entry));
  }

  private static StoredJson<? extends TermsEntry> kindOf(TermsEntry entry) {
    return KINDS.stream().filter(kind -> kind.type().isInstance(entry)).findFirst().orElseThrow();
  }

  /** Takes the next record. One of an unknown kind is refused, as pay may depend on it. */
  public void add(@Nullable String key, byte @Nullable [] value) {
    add(read(key, value));
  }

  public static TermsEntry read(@Nullable String key, byte @Nullable [] value) {
    for (StoredJson<? extends TermsEntry> kind : KINDS) {
      if (kind.name().equals(key)) {
        return kind.readRecord(value);
      }
    }
    throw new InvalidInputException(
        "the log of terms has an entry of the unknown kind " + key + "; upgrade Rebate Advisor");
  }

  public synchronized void add(TermsEntry entry) {
    if (entry instanceof TermsEntry.OfCase step) {
      ofCases.add(step);
      return;
    }
    entries.add(entry);
    if (entry instanceof TermsEntry.Publication publication) {
      newest = publication;
    } else if (entry instanceof TermsEntry.Restoration step) {
      restoration = step;
    }
  }

  /** Puts before all others the entries that a release without this log kept elsewhere. */
  public synchronized void addEarlier(List<? extends TermsEntry> earlier) {
    entries.addAll(0, earlier);
  }

  /** The steps of cases, oldest first, without the first so many. */
  public synchronized List<TermsEntry.OfCase> ofCases(int skipped) {
    return List.copyOf(ofCases.subList(skipped, ofCases.size()));
  }

  /** Oldest first, and without the steps of cases. */
  public synchronized <T extends TermsEntry> List<T> entries(Class<T> kind) {
    return entries.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  /** Null until an instance of the ledger has started. */
  public TermsEntry.@Nullable Publication newest() {
    return newest;
  }

  /** The last step of the restore that made this cluster, if one did. */
  public TermsEntry.@Nullable Restoration restoration() {
    return restoration;
  }

  /** Grows with every entry. */
  public synchronized int size() {
    return entries.size() + ofCases.size();
  }

  /** Those of the newest publication, or else the defaults. */
  public LedgerSettings newestSettings() {
    TermsEntry.Publication last = newest;
    return config(last == null ? ServiceConfig.NO_PAY_SETTINGS : last.settings()).ledger();
  }

  public synchronized ServiceConfig config(String settings) {
    return parsed.computeIfAbsent(settings, ServiceConfig::parse);
  }

  /**
   * A book's settings, by the time from which they hold. None are known before the first. With
   * null, the latest entry of any book holds.
   */
  public NavigableMap<Long, String> settings(@Nullable String book) {
    NavigableMap<Long, String> byStart = new TreeMap<>();
    for (TermsEntry.SettingsPeriod entry : entries(TermsEntry.SettingsPeriod.class)) {
      if (book == null || entry.book() == null || entry.book().equals(book)) {
        long toNanos = Objects.requireNonNullElse(entry.toNanos(), Long.MAX_VALUE);
        Map.Entry<Long, String> after =
            entry.toNanos() == null ? null : byStart.floorEntry(toNanos);
        byStart.subMap(entry.fromNanos(), toNanos).clear();
        byStart.put(entry.fromNanos(), entry.settings());
        if (after != null) {
          byStart.put(toNanos, after.getValue());
        }
      }
    }
    return byStart;
  }

  /**
   * The days of a book, or with null of the exchange, by the settings that were logged. If none
   * were, they are these.
   */
  public Days days(@Nullable String book, ExchangeDays unlogged) {
    NavigableMap<Long, String> settings = settings(book);
    if (settings.isEmpty()) {
      return book == null ? Days.by(unlogged) : days(null, unlogged);
    }
    return new Days(settings, each -> config(each).ledger().days());
  }

  /**
   * The first time from this one on for which an entry gives the book's settings; {@link
   * Long#MAX_VALUE} if none does.
   */
  public long loggedFrom(String book, long tsNanos) {
    return entries(TermsEntry.SettingsPeriod.class).stream()
        .filter(entry -> entry.book() == null || entry.book().equals(book))
        .filter(entry -> entry.toNanos() == null || entry.toNanos() > tsNanos)
        .mapToLong(entry -> Math.max(tsNanos, entry.fromNanos()))
        .min()
        .orElse(Long.MAX_VALUE);
  }

  /** Whether an operator has published settings for some of this time. */
  public boolean isCorrected(StatementPeriod period) {
    return entries(TermsEntry.SettingsPeriod.class).stream()
        .anyMatch(
            entry ->
                entry.book() == null
                    && entry.fromNanos() < period.toNanos()
                    && requireNonNull(entry.toNanos()) > period.fromNanos());
  }

  /** Those that have logged settings. */
  public List<String> books() {
    return entries(TermsEntry.SettingsPeriod.class).stream()
        .map(TermsEntry.SettingsPeriod::book)
        .filter(Objects::nonNull)
        .distinct()
        .toList();
  }

  public Exclusions exclusions(String book) {
    return new Exclusions(
        entries(TermsEntry.Exclusion.class).stream()
            .filter(entry -> entry.book().equals(book))
            .toList());
  }

  /** The schedules by which a model has paid, by the time from which each did. */
  public NavigableMap<Long, TermsEntry.StoredSchedule> schedules(String book, String model) {
    NavigableMap<Long, TermsEntry.StoredSchedule> byStart = new TreeMap<>();
    entries(TermsEntry.StoredSchedule.class).stream()
        .filter(entry -> entry.book().equals(book) && entry.model().equals(model))
        .forEach(entry -> byStart.put(entry.fromNanos(), entry));
    return byStart;
  }
}

package rebateadvisor.app.eventtime;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.ledger.terms.Days;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.app.state.StoredJson;

/**
 * The settings by which one book's live ledger pays. It takes up the instance's settings at the
 * first market event that arrives under them, and logs from when they hold: never for time that has
 * been paid, and not before that event's day. So a restart overnight leaves yesterday, and last
 * month, as they were.
 */
final class BookTerms {
  /** What a release without the log of terms kept. */
  private static final StoredJson<String> UNLOGGED = StoredJson.of("settings", String.class);

  private static final StoredJson<Period[]> STORED = StoredJson.of("terms", Period[].class);

  /** A change of zone bears on the days for less time than this. */
  private static final Duration KEPT = Duration.ofDays(7);

  private record Period(long fromNanos, String settings) {}

  /** By the time from which they hold. */
  final NavigableMap<Long, ServiceConfig> settings = new TreeMap<>();

  private final LiveBook book;
  private final BookContext context;
  private boolean logged;
  private @Nullable Days days;

  BookTerms(LiveBook book) {
    this.book = book;
    context = book.context();
    for (Period period : book.store().read(STORED).orElse(new Period[0])) {
      settings.put(period.fromNanos, context.config().withPay(period.settings));
      logged = true;
    }
    if (!logged) {
      settings.put(
          0L, book.store().read(UNLOGGED).map(context.config()::withPay).orElse(context.config()));
    }
  }

  String at(long tsNanos) {
    return Objects.requireNonNullElse(settings.floorEntry(tsNanos), settings.firstEntry())
        .getValue()
        .paySettings();
  }

  Days days() {
    if (days == null) {
      days = new Days(settings, each -> each.ledger().days());
    }
    return days;
  }

  /**
   * Call it when a market event of this time arrives, while no time from {@code unpaidNanos} on has
   * been paid. Says whether it logged any.
   */
  boolean takeUp(long tsNanos, long unpaidNanos, long ledgerNanos) {

    boolean changed =
        logged
            ? !at(Long.MAX_VALUE).equals(context.config().paySettings())
            : book.store().read(UNLOGGED).isPresent();
    if (changed) {
      long dayNanos = days().of(days().dayOf(tsNanos)).fromNanos();
      log(Math.max(Math.max(unpaidNanos, settings.lastKey()), dayNanos), ledgerNanos);
    }
    return changed;
  }

  /**
   * Call it before the ledger takes or writes ahead an event of this time. A book with no settings
   * recorded logs the instance's.
   */
  void begin(long atNanos, long ledgerNanos) {
    if (!logged && book.store().read(UNLOGGED).isEmpty()) {
      log(
          ledgerNanos > 0 ? ledgerNanos : days().of(days().dayOf(atNanos)).fromNanos(),
          ledgerNanos);
    }
  }

  private void log(long fromNanos, long ledgerNanos) {
    TermsEntry.Publication publication = context.terms().newest();
    String now = context.clock().instant().toString();
    String by = publication == null ? context.instance() : publication.by();
    String pay = context.config().paySettings();
    book.outputs()
        .term(new TermsEntry.SettingsPeriod(now, by, book.name(), fromNanos, null, pay, null));
    settings.put(fromNanos, context.config());
    settings
        .headMap(Objects.requireNonNullElse(settings.floorKey(ledgerNanos - KEPT.toNanos()), 0L))
        .clear();
    days = null;
    logged = true;
    book.store().remove(UNLOGGED);
    List<Period> periods = new ArrayList<>();
    settings.forEach((start, each) -> periods.add(new Period(start, each.paySettings())));
    book.store().write(STORED, periods.toArray(Period[]::new));
  }

  /** Removes all that is stored. This object is of no use afterwards. */
  void forget() {
    book.store().remove(UNLOGGED);
    book.store().remove(STORED);
  }
}

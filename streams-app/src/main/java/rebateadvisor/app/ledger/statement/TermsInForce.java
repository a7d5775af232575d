package rebateadvisor.app.ledger.statement;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.ExchangeDays;
import rebateadvisor.app.config.InvoiceTerms;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.ledger.terms.Days;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.app.ledger.terms.TermsLog;
import rebateadvisor.app.ledger.topic.LedgerTopics;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * The log of terms as a command reads it, with the config that stands in for time of which the log
 * has nothing. For one thread.
 */
public final class TermsInForce {
  /** The keys that change nobody's pay. */
  private static final Pattern OF_PROCEDURE =
      Pattern.compile("ledger\\.(invoice|settle_|second_person)");

  private final TopicStore topics;
  private final TermsLog log;
  private final ServiceConfig config;
  private final Map<@Nullable String, Days> daysByBook = new HashMap<>();

  private TermsInForce(TopicStore topics, TermsLog log, ServiceConfig config) {
    this.topics = topics;
    this.log = log;
    this.config = config;
  }

  /** Whole for event times from this one on. */
  public static TermsInForce read(TopicStore topics, Instant from, ServiceConfig config) {
    TermsLog log = LedgerTopics.readTerms(topics, from);
    TermsEntry.Restoration restore = log.restoration();
    if (restore != null && !restore.finished()) {
      throw new InvalidInputException(
          "the restore that began at %s has not finished, so records may be missing; if it was stopped, restore into a new cluster"
              .formatted(restore.ts()));
    }
    return new TermsInForce(topics, log, config);
  }

  public TermsLog log() {
    return log;
  }

  public boolean isReadable() {
    return topics.exists(Topics.TERMS);
  }

  /** For a command that moves money, or explains it. */
  public void requireReadable() {
    topics.require(Topics.TERMS);
  }

  /**
   * Whether the config says anything of pay. It may have been given only for its Kafka properties.
   */
  public boolean hasConfig() {
    return !config.paySettings().equals(ServiceConfig.NO_PAY_SETTINGS);
  }

  /** The settings that a period which ends at this time is judged by. */
  public String settingsBefore(long endNanos) {
    Map.Entry<Long, String> logged = log.settings(null).lowerEntry(endNanos);
    return logged != null ? logged.getValue() : unlogged(null);
  }

  /**
   * For the time before the log begins: the config's, or else the first that were logged. A null
   * book stands for any.
   */
  public String unlogged(@Nullable String book) {
    NavigableMap<Long, String> logged = log.settings(book);
    TermsEntry.Publication newest = log.newest();
    if (hasConfig() || (logged.isEmpty() && newest == null)) {
      return config.paySettings();
    }
    return logged.isEmpty() ? requireNonNull(newest).settings() : logged.firstEntry().getValue();
  }

  /** With null, the exchange's. */
  public Days days(@Nullable String book) {
    return daysByBook.computeIfAbsent(
        book, unused -> log.days(book, log.config(unlogged(book)).ledger().days()));
  }

  /** The entry that makes the config's settings hold for a past period, in every book. */
  public TermsEntry correction(StatementPeriod period, String by, String reason, Instant now) {
    if (!hasConfig()) {
      throw new InvalidInputException(
          "--config must give the settings that are to hold; for the defaults, give one with the"
              + " line \"ledger: {}\"");
    }
    if (period.to().isAfter(now)) {
      throw new InvalidInputException(
          "--to must be in the past, but is "
              + period.to()
              + "; to change the settings from now on, restart serve with them");
    }
    NavigableMap<Long, String> logged = log.settings(null);
    long fromNanos =
        Math.min(
            period.fromNanos(),
            Objects.requireNonNullElse(logged.floorKey(period.fromNanos()), 0L));
    for (String replaced : logged.subMap(fromNanos, period.toNanos()).values()) {
      ZoneId zone = log.config(replaced).ledger().zone();
      if (!zone.equals(config.ledger().zone())) {
        throw new InvalidInputException(
            "ledger.zone cannot be changed for the past; --config has %s, but some of that time is in %s. `terms list` shows when it changed: publish each part by itself"
                .formatted(config.ledger().zone(), zone));
      }
      requireSameDays(log.config(replaced).ledger().days(), period);
    }
    return new TermsEntry.SettingsPeriod(
        now.toString(),
        by,
        null,
        period.fromNanos(),
        period.toNanos(),
        config.paySettings(),
        reason);
  }

  /** How invoices are made out goes by the config if that says, and else by the newest settings. */
  InvoiceTerms invoiceTerms() {
    InvoiceTerms given = config.ledger().invoice();
    return given.equals(ServiceConfig.defaults().ledger().invoice())
        ? log.newestSettings().invoice()
        : given;
  }

  /**
   * A warning that names each key in which the config differs from these settings, if there is any.
   */
  public List<String> disagreement(String settings) {
    List<String> keys =
        hasConfig()
            ? config.payKeysUnlike(settings).stream()
                .filter(key -> !OF_PROCEDURE.matcher(key).lookingAt())
                .toList()
            : List.of();
    return keys.isEmpty()
        ? List.of()
        : List.of(
            "--config differs from the logged terms in %s. The log holds; `terms list` shows it, and `terms publish` corrects it"
                .formatted(String.join(", ", keys)));
  }

  /** What is recorded and settled goes by the days as they were. */
  private void requireSameDays(ExchangeDays before, StatementPeriod period) {
    ExchangeDays wanted = requireNonNull(config).ledger().days();
    before
        .dayOf(period.from())
        .datesUntil(before.dayOf(period.to().minusNanos(1)).plusDays(2))
        .filter(day -> !wanted.startOf(day).equals(before.startOf(day)))
        .findFirst()
        .ifPresent(
            day -> {
              throw new InvalidInputException(
                  "ledger.calendar cannot move the start of a past day; --config has %s start at %s, but it started at %s. Pay for such hours with `adjust`"
                      .formatted(day, wanted.startOf(day), before.startOf(day)));
            });
  }
}

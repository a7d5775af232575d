package rebateadvisor.app.service;

import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.EventSender;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.kafka.OvertakenException;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.DayInput;
import rebateadvisor.app.ledger.UnsettledDays;
import rebateadvisor.app.ledger.settle.DailySettler;
import rebateadvisor.app.ledger.settle.PendingDay;
import rebateadvisor.app.ledger.statement.AccrualLog;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.app.ledger.terms.TermsLog;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.app.web.view.ClusterView;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

/**
 * Settles each day when it is due, if the settings ask for that, and tells of the days that are
 * left. It works only on the instance that has the ledger's first partition. Should two think so
 * for a moment, Kafka lets only one commit. For one thread.
 */
final class SettlementWatch {
  private static final Logger LOG = LoggerFactory.getLogger(SettlementWatch.class);
  private static final String BY = "the service";
  private static final Duration DAY = Duration.ofDays(1);
  private static final Duration LOOK_ANYWAY_AFTER = Duration.ofMinutes(10);
  private static final Duration RETRY_AFTER = Duration.ofSeconds(20);

  /**
   * It rests this many times as long as its last round took, so that late events do not keep a core
   * busy.
   */
  private static final int REST = 3;

  private final Cluster cluster;
  private final ClusterView view;
  private final TermsLog terms;
  private final InstanceAlerts alerts;
  private final Function<Model, PaySchedule> solve;
  private final Map<String, String> alertByBook = new HashMap<>();
  private List<Object> lookedAt = List.of();
  private Instant notBefore = Instant.EPOCH;

  SettlementWatch(
      Cluster cluster,
      ClusterView view,
      TermsLog terms,
      InstanceAlerts alerts,
      Function<Model, PaySchedule> solve) {
    this.cluster = cluster;
    this.view = view;
    this.terms = terms;
    this.alerts = alerts;
    this.solve = solve;
  }

  void check(boolean responsible) {
    Instant began = Instant.now();
    if (!responsible) {
      lookedAt = List.of();
      alert(Map.of());
      return;
    }
    Map<String, Long> reachedByBook = new HashMap<>();
    view.books()
        .forEach(
            book ->
                book.ledger()
                    .ifPresent(status -> reachedByBook.put(book.name(), status.eventNanos())));
    long furthestNanos = reachedByBook.values().stream().reduce(0L, Math::max);
    Duration after = terms.newestSettings().settleAfter();
    // A book that has gone quiet, or is retired, goes by the others a day later.
    ToLongFunction<String> dueNanos =
        book ->
            Math.max(reachedByBook.getOrDefault(book, 0L), furthestNanos - DAY.toNanos())
                - Objects.requireNonNullElse(after, DAY).toNanos();
    Set<DayInput> due =
        view.inputs().stream()
            .filter(day -> day.toNanos() <= dueNanos.applyAsLong(day.book()))
            .collect(Collectors.toSet());
    List<Object> signs =
        List.of(due, terms.size(), began.getEpochSecond() / LOOK_ANYWAY_AFTER.toSeconds());
    TermsEntry.Restoration restore = terms.restoration();
    if (due.isEmpty()
        || signs.equals(lookedAt)
        || began.isBefore(notBefore)
        || (restore != null && !restore.finished())) {
      return;
    }
    LocalDate first =
        LocalDate.ofInstant(Instant.EPOCH.plusNanos(furthestNanos), ZoneOffset.UTC)
            .minusDays(DailySettler.LOOK_BACK_DAYS);
    try (KafkaTopicStore topics = new KafkaTopicStore(cluster)) {
      round(
          topics, first, day -> day.endNanos() <= dueNanos.applyAsLong(day.book()), after != null);
      lookedAt = signs;
      notBefore =
          Instant.now()
              .plus(
                  Collections.min(
                      List.of(
                          Duration.between(began, Instant.now()).multipliedBy(REST),
                          LOOK_ANYWAY_AFTER)));
    } catch (InterruptException stopping) {
      throw stopping;
    } catch (KafkaException | InvalidInputException | UncheckedIOException e) {
      LOG.warn("Cannot settle now, and will try again: {}", e.getMessage());
      if (!(e instanceof OvertakenException) && after != null) {
        alert(Map.of("", "Days cannot be settled: " + e.getMessage()));
      }
      // An operator's command that overtook this one may need about as long.
      notBefore =
          Instant.now()
              .plus(RETRY_AFTER)
              .plus(Duration.between(began, Instant.now()).multipliedBy(REST));
    }
  }

  private void round(
      TopicStore topics, LocalDate first, Predicate<PendingDay> due, boolean settles) {
    DailySettler settler =
        new DailySettler(
            new AccrualLog(topics, Set.of(), false),
            ServiceConfig.defaults(),
            solve,
            BY,
            InstantSource.system());
    List<PendingDay> pending = report(settler, first, due);
    if (settles && !pending.isEmpty()) {
      try (TopicStore.Transaction transaction = topics.begin()) {
        settler.settle(first, LocalDate.MAX, due, true, transaction);
      }
      settler.done().forEach(day -> LOG.info("Settled {}", day.date()));
      settler.warnings().forEach(warning -> LOG.warn("In settling: {}", warning));
      report(settler, first, due);
    }
    Map<String, String> messages = new HashMap<>();
    settler.left().forEach(left -> messages.putIfAbsent(left.day().book(), left.inWords()));
    if (!settles) {
      pending.forEach(
          day ->
              messages.putIfAbsent(
                  day.book(),
                  "%s of %s is not settled; run settle --through, or set ledger.settle_after_minutes"
                      .formatted(day.date(), day.book())));
    }
    alert(messages);
  }

  private List<PendingDay> report(
      DailySettler settler, LocalDate first, Predicate<PendingDay> due) {
    List<PendingDay> pending =
        DailySettler.pending(settler.past(first), first, LocalDate.MAX).stream()
            .filter(due)
            .toList();
    UnsettledDays days =
        new UnsettledDays(
            pending.stream()
                .collect(
                    Collectors.groupingBy(
                        PendingDay::book,
                        TreeMap::new,
                        Collectors.mapping(day -> day.date().toString(), Collectors.toList()))));
    try (EventSender sender = new EventSender(cluster)) {
      sender.send(Topics.STATUS, UnsettledDays.KEY, UnsettledDays.FORMAT.writeRecord(days));
      sender.flush();
    }
    return pending;
  }

  private void alert(Map<String, String> messageByBook) {
    alertByBook.forEach(
        (book, message) -> {
          if (!message.equals(messageByBook.get(book))) {
            alerts.clear(AlertKind.DAY_UNSETTLED, book);
          }
        });
    alertByBook.clear();
    alertByBook.putAll(messageByBook);
    alertByBook.forEach((book, message) -> alerts.raise(AlertKind.DAY_UNSETTLED, book, message));
  }
}

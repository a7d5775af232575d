package rebateadvisor.app.ledger.settle;

import java.math.BigDecimal;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.kafka.CorrectionWriter;
import rebateadvisor.app.ledger.LedgerStart;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.AccrualSelection;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.ledger.past.BookEvents;
import rebateadvisor.app.ledger.past.LedgerRun;
import rebateadvisor.app.ledger.past.RunTerms;
import rebateadvisor.app.ledger.past.Settlement;
import rebateadvisor.app.ledger.past.Spool;
import rebateadvisor.app.ledger.statement.AccrualLog;
import rebateadvisor.app.ledger.statement.LedgerRecords;
import rebateadvisor.app.ledger.statement.MakerTotal;
import rebateadvisor.app.ledger.statement.MakerTotals;
import rebateadvisor.app.ledger.topic.DayLog;
import rebateadvisor.app.ledger.topic.LedgerTopics;
import rebateadvisor.app.state.Json;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.marketdata.EventFiles;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * Settles a day: runs the ledger's rules over all of its events, and writes the differences from
 * what has accrued. It covers only time that the live ledger has written, so the two never pay the
 * same second. The {@code settle} command uses it once, on its main thread.
 */
public final class Settler implements AutoCloseable {
  /**
   * The spool's stream of correcting records. Each book's written records have the stream of its
   * number.
   */
  private static final int CORRECTIONS = -1;

  /**
   * What is to be settled, and from what.
   *
   * @param files null for the input topics
   * @param fromTopics whether the topics may replace files that the day was settled from
   */
  public record Request(
      LocalDate day, @Nullable EventFiles files, boolean fromTopics, boolean mayBeTrimmed) {}

  private record Fresh(BookDay day, RunTerms terms, String digest, LedgerStart end) {}

  private final ClusterPast past;
  private final AccrualLog log;
  private final Request request;
  private final Instant now = Instant.now();
  private final Spool spool = new Spool();
  private final List<BookDay> days;
  private final DayEvents events;
  private final List<Fresh> fresh = new ArrayList<>();
  private final MakerTotals changes = new MakerTotals();
  private final List<String> warnings = new ArrayList<>();
  private long records;

  public Settler(ClusterPast past, AccrualLog log, Request request) {
    this.past = past;
    this.log = log;
    this.request = request;
    days = past.days(request.day);
    if (days.isEmpty()) {
      throw new InvalidInputException(
          "there is nothing to settle, as no book's ledger has reached " + request.day);
    }
    events = new DayEvents(past, days);
  }

  /** Works out the corrections, and writes nothing. */
  public void plan() {
    if (request.files != null) {
      events.readFiles(request.files);
    } else {
      days.forEach(this::requireNotFromFiles);
      events.readTopics(request.mayBeTrimmed);
    }
    warnings.addAll(events.warnings());
    List<Exclusions> exclusions = readAccruals();
    LedgerRecords progress = LedgerRecords.read(past.cluster());
    boolean any = false;
    for (int number = 0; number < days.size(); number++) {
      any |=
          plan(
              days.get(number),
              number,
              exclusions.get(number),
              past.hasMovedOn(days.get(number).book(), progress));
    }
    for (MakerTotal change : changes.list()) {
      BigDecimal seconds = change.tally().get(AccrualMeasure.QUOTED_SECONDS);
      if (seconds.signum() > 0) {
        warnings.add(
            "%s gains %s s of quoting in %s that the live ledger had not counted; check that her quotes were not backdated"
                .formatted(
                    change.maker(), seconds.stripTrailingZeros().toPlainString(), change.book()));
      }
    }
    if (!any) {
      throw new InvalidInputException(
          "there is nothing to settle, as %s no market event of a book on %s%s"
              .formatted(
                  request.files == null ? "the topics have" : "the data has",
                  request.day,
                  events.warnings().stream()
                      .map(warning -> "; " + warning)
                      .collect(Collectors.joining())));
    }
  }

  /**
   * Archives the events, then writes the corrections and the settlements together. Says whether
   * anything was new.
   */
  public boolean write(CorrectionWriter writer) {
    List<Settlement> settlements =
        fresh.stream()
            .map(
                each ->
                    new Settlement(
                        request.day.toString(),
                        now.toString(),
                        each.digest,
                        request.files != null,
                        each.terms,
                        archive(each),
                        each.end))
            .toList();
    spool
        .read(CORRECTIONS)
        .forEachRemaining(
            item -> writer.send(LedgerTopics.ACCRUALS.record(Accrual.read(item.bytes()))));
    settlements.forEach(settlement -> DayLog.records(settlement).forEach(writer::send));
    writer.commit();
    return records > 0 || !settlements.isEmpty();
  }

  /** The sums of the correcting records. */
  public List<MakerTotal> changes() {
    return changes.list();
  }

  public long records() {
    return records;
  }

  public List<String> warnings() {
    return warnings;
  }

  private void requireNotFromFiles(BookDay day) {
    if (day.settled() != null && day.settled().fromFiles() && !request.fromTopics) {
      throw new InvalidInputException(
          "%s of %s was settled from files; give them again, or add --from-topics to undo what they corrected"
              .formatted(request.day, day.book()));
    }
  }

  private List<Exclusions> readAccruals() {
    Map<String, Integer> numbers = new HashMap<>();
    days.forEach(day -> numbers.put(day.book(), numbers.size()));
    List<Exclusions> exclusions = days.stream().map(day -> new Exclusions()).toList();
    StatementPeriod all =
        new StatementPeriod(
            Collections.min(days.stream().map(day -> day.period().from()).toList()),
            Collections.max(days.stream().map(day -> day.period().to()).toList()));
    log.read(
        new AccrualSelection(all, null, null, null),
        accrual -> {
          Integer number = numbers.get(accrual.book());
          if (number != null && days.get(number).period().contains(accrual.minute())) {
            exclusions.get(number).note(accrual);
            spool.add(number, accrual.minute().getEpochSecond(), accrual.write());
          }
        });
    return exclusions;
  }

  /** Says whether there was anything to go by. */
  private boolean plan(BookDay day, int number, Exclusions exclusions, boolean ledgerMovedOn) {
    BookEvents own = events.of(day.book());
    boolean accrued = spool.read(number).hasNext();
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
    long untilNanos = day.terms().untilNanos();
    // The records that were read may hold more of the last minute than the progress said.
    RunTerms terms =
        day.terms()
            .until(ledgerMovedOn ? untilNanos - untilNanos % Accrual.LENGTH.toNanos() : untilNanos);
    long endSeconds =
        -Math.floorDiv(-terms.untilNanos(), Accrual.LENGTH.toNanos()) * Accrual.LENGTH.toSeconds();
    long before = records;
    Differences differences =
        new Differences(
            spool.read(number),
            exclusions,
            "Settlement of " + request.day,
            new Accrual.Origin(Accrual.Action.SETTLE, now.toString(), null, null, null, null),
            this::correct);
    LedgerRun.Ending ending = past.run(terms, day.period(), own, differences::want, null);
    differences.finishBefore(endSeconds);
    warn(day, terms, own, ending);
    String digest = digest(terms, own);
    if (records > before
        || day.settled() == null
        || !digest.equals(day.settled().digest())
        || day.settled().fromFiles() != (request.files != null)) {
      LedgerStart end = ending.end();
      fresh.add(
          new Fresh(
              day,
              terms,
              digest,
              new LedgerStart(
                  end.book(),
                  end.fromNanos(),
                  now.toEpochMilli(),
                  end.settings(),
                  end.state(),
                  end.busts())));
    }
    return true;
  }

  private void warn(BookDay day, RunTerms terms, BookEvents own, LedgerRun.Ending ending) {
    if (own.lastMarketNanos() > terms.untilNanos() && terms.untilNanos() < day.period().toNanos()) {
      warnings.add(
          "%s is settled up to %s, as far as its ledger has got; settle the day again later"
              .formatted(day.book(), Timestamps.format(terms.untilNanos())));
    }
    if (!day.follows()) {
      warnings.add(
          "%s starts from the live ledger's positions, as its trading day before is not settled"
              .formatted(day.book()));
    }
    if (ending.strayBusts() > 0 && !day.follows()) {
      throw new InvalidInputException(
          "%s has busts that name no fill of %s, so settle its trading day before first"
              .formatted(day.book(), request.day));
    }
    warnings.addAll(ending.warnings());
    if (ending.strayBusts() > 0) {
      warnings.add("if those busts are of the day before, settle that again, and then this");
    }
  }

  private void correct(Accrual correction) {
    spool.add(CORRECTIONS, records++, correction.write());
    changes.add(correction);
  }

  private List<Long> archive(Fresh each) {
    Settlement earlier = each.day.settled();
    return earlier != null && earlier.digest().equals(each.digest)
        ? earlier.archived()
        : new EventArchive(past.cluster()).write(each.digest, events.of(each.day.book()));
  }

  private static String digest(RunTerms terms, BookEvents events) {
    MessageDigest digest;
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException inEveryJdk) {
      throw new AssertionError(inEveryJdk);
    }
    digest.update(Json.write(terms));
    EventArchive.chunks(events, digest::update);
    return HexFormat.of().formatHex(digest.digest());
  }

  @Override
  public void close() {
    events.close();
    spool.close();
  }
}

package rebateadvisor.app.ledger.statement;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.Firm;
import rebateadvisor.app.config.InvoiceTerms;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.config.Obligation;
import rebateadvisor.app.config.PayRule;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.ledger.terms.TermsLog;

/**
 * The settings that are applied when a statement is made.
 *
 * @param minPresence null if there is no such obligation
 * @param seriesShare the share of a firm's series that must each reach it; null if they are summed
 * @param pay null if the rebate is paid as it is
 * @param heirs by book and the maker whose accruals carried a firm's presence, where that is not
 *     simply her firm's at the end
 * @param invoice null in a month that an earlier release closed
 */
public record StatementTerms(
    String zone,
    @Nullable BigDecimal minPresence,
    @JsonProperty("firms") Map<String, String> firmByMaker,
    @Nullable BigDecimal seriesShare,
    int dropWorstDays,
    @Nullable PayRule pay,
    @Nullable Map<String, List<Heirs>> heirs,
    @Nullable InvoiceTerms invoice) {
  /** The firms that the presence of a firm as it was then counts for. */
  public record Heirs(long fromNanos, long toNanos, List<String> firms) {}

  public static StatementTerms of(LedgerSettings settings, ZoneId zone) {
    Obligation obligation = settings.obligation();
    Map<String, String> firmByMaker = new TreeMap<>();
    settings.firmByMaker().forEach((maker, firm) -> firmByMaker.put(maker, firm.name()));
    return new StatementTerms(
        zone.getId(),
        settings.minPresence() == null ? null : BigDecimal.valueOf(settings.minPresence()),
        firmByMaker,
        obligation == null ? null : obligation.series(),
        obligation == null ? 0 : obligation.dropWorstDays(),
        settings.pay(),
        null,
        settings.invoice());
  }

  /**
   * The same terms for a month in which firms may have changed. A firm keeps its presence for as
   * long as it keeps its name. A new firm inherits that of the firms its makers were in, and so
   * does a firm that takes in the makers of one that is gone.
   */
  StatementTerms inheriting(TermsLog log, StatementPeriod month) {
    Map<String, List<Heirs>> found = new TreeMap<>();
    for (String book : log.books()) {
      NavigableMap<Long, String> settings = log.settings(book);
      for (long fromNanos : settings.headMap(month.toNanos()).keySet()) {
        long toNanos = Objects.requireNonNullElse(settings.higherKey(fromNanos), Long.MAX_VALUE);
        Set<Firm> then =
            new HashSet<>(
                log.config(requireNonNull(settings.get(fromNanos)))
                    .ledger()
                    .firmByMaker()
                    .values());
        for (Firm firm : then) {
          String first = firm.makers().get(0);
          List<String> firms = heirsOf(firm, then);
          if (toNanos > month.fromNanos() && !firms.equals(List.of(firmOf(first)))) {
            found
                .computeIfAbsent(book + "|" + first, key -> new ArrayList<>())
                .add(new Heirs(fromNanos, toNanos, firms));
          }
        }
      }
    }
    return new StatementTerms(
        zone, minPresence, firmByMaker, seriesShare, dropWorstDays, pay, found, invoice);
  }

  private List<String> heirsOf(Firm firm, Set<Firm> then) {
    boolean stays = firmByMaker.containsValue(firm.name());
    Stream<String> others =
        firm.makers().stream()
            .map(this::firmOf)
            .filter(now -> !stays || then.stream().noneMatch(old -> old.name().equals(now)));
    return Stream.concat(stays ? Stream.of(firm.name()) : Stream.empty(), others)
        .distinct()
        .toList();
  }

  /** The times at which the {@link #presenceOwners} in a book may change. */
  LongStream presenceChangesNanos(String book) {
    return Objects.requireNonNullElse(heirs, Map.<String, List<Heirs>>of()).entrySet().stream()
        .filter(each -> each.getKey().startsWith(book + "|"))
        .flatMap(each -> each.getValue().stream())
        .flatMapToLong(each -> LongStream.of(each.fromNanos, each.toNanos));
  }

  /** The firms that the firm's presence on this accrual counts for. */
  List<String> presenceOwners(Accrual accrual) {
    StatementPeriod minute =
        new StatementPeriod(accrual.minute(), accrual.minute().plus(Accrual.LENGTH));
    for (Heirs each :
        heirs == null
            ? List.<Heirs>of()
            : heirs.getOrDefault(accrual.book() + "|" + accrual.maker(), List.of())) {
      if (each.fromNanos < minute.toNanos() && each.toNanos > minute.fromNanos()) {
        return each.firms;
      }
    }
    return List.of(firmOf(accrual.maker()));
  }

  /** Whether a firm may be paid other than its rebate, which only the whole month tells. */
  boolean limitsPay() {
    return pay != null
        && (pay.onlyIfMet()
            || pay.capPerMonth() != null
            || pay.budgetPerMonth() != null
            || pay.stipend() != null);
  }

  StatementTerms inZone(String other) {
    return new StatementTerms(
        other, minPresence, firmByMaker, seriesShare, dropWorstDays, pay, heirs, invoice);
  }

  StatementTerms invoicedBy(InvoiceTerms other) {
    return new StatementTerms(
        zone, minPresence, firmByMaker, seriesShare, dropWorstDays, pay, heirs, other);
  }

  /** Of the currency's smallest unit. */
  public int decimals() {
    return invoice == null ? InvoiceTerms.USUAL_DECIMALS : invoice.decimals();
  }

  public ZoneId zoneId() {
    return ZoneId.of(zone);
  }

  /** A maker who is in no firm is one herself, and never one whose name she happens to have. */
  public String firmOf(String maker) {
    String firm = firmByMaker.get(maker);
    return firm != null ? firm : firmByMaker.containsValue(maker) ? maker + " (maker)" : maker;
  }

  /** The inverse of {@link #firmOf}. */
  public String anyMakerOf(String firm) {
    return firmByMaker.keySet().stream()
        .filter(maker -> firmOf(maker).equals(firm))
        .findFirst()
        .orElse(firm);
  }

  BigDecimal payable(BigDecimal rebate, boolean missed) {
    return pay == null ? rebate : pay.payable(rebate, missed);
  }
}

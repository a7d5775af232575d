package rebateadvisor.app.ledger.statement;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.StatementPeriod;

/**
 * What each maker did and earned in each book over a period.
 *
 * @param firms by name, over all books and makers even where the accounts are of some
 * @param ledgers by book, as they stood just before the accruals were read, or when the month was
 *     closed
 * @param closing null unless the period lies in a closed month
 * @param ofDay whether the period is one day
 */
public record Statement(
    StatementPeriod period,
    StatementTerms terms,
    List<MakerTotal> accounts,
    SortedMap<String, FirmResult> firms,
    SortedMap<String, LedgerStatus> ledgers,
    @Nullable MonthClosing closing,
    boolean ofDay) {
  public static final String BY_THE_MONTH =
      "pay is judged by the month, so a day has no payable sum; see the month's statement";

  /** Whose accounts are shown. */
  public enum By {
    MAKER,
    FIRM
  }

  public List<MakerTotal> accounts(By by) {
    Map<String, MakerTotal> totals = by == By.FIRM ? new TreeMap<>() : new LinkedHashMap<>();
    for (MakerTotal account : accounts) {
      totals
          .computeIfAbsent(
              by == By.FIRM ? account.firm() : account.book() + "|" + account.maker(),
              key ->
                  by == By.FIRM
                      ? new MakerTotal("", key, null)
                      : new MakerTotal(account.book(), account.maker(), terms))
          .add(account);
    }
    return List.copyOf(totals.values());
  }

  public FirmResult firm(MakerTotal account, By by) {
    return requireNonNull(firms.get(by == By.FIRM ? account.maker() : account.firm()));
  }

  public TimeShare presence(MakerTotal account, By by) {
    return by == By.FIRM ? firm(account, by).presence() : TimeShare.twoSided(account.tally());
  }

  /** Null if there is no obligation, or no time was due. */
  public @Nullable Boolean met(MakerTotal account, By by) {
    return by == By.FIRM ? firm(account, by).met() : account.meets(minPresence());
  }

  /** Whether a cap or an obligation can limit pay, so that a day has no payable sum of its own. */
  public boolean paysByTheMonth() {
    return ofDay && terms.limitsPay();
  }

  /**
   * Null where only the month tells, and for a part of a firm that is paid only some of its rebate,
   * as no rule shares that out.
   */
  public @Nullable BigDecimal payable(MakerTotal account, By by) {
    if (paysByTheMonth()) {
      return null;
    }
    if (by == By.FIRM) {
      return payableOfPart(account, by);
    }
    List<@Nullable BigDecimal> parts = new ArrayList<>();
    accounts.stream()
        .filter(each -> each.book().equals(account.book()) && each.maker().equals(account.maker()))
        .forEach(each -> parts.add(payableOfPart(each, by)));
    return parts.contains(null) ? null : parts.stream().reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  private @Nullable BigDecimal payableOfPart(MakerTotal account, By by) {
    FirmResult firm = firm(account, by);
    BigDecimal own = account.tally().get(AccrualMeasure.REBATE);
    if (firm.payable().compareTo(firm.rebate()) == 0) {
      return own;
    }
    return firm.payable().signum() == 0 || own.compareTo(firm.rebate()) == 0
        ? firm.payable()
        : null;
  }

  /** Why the account's firm is paid other than its rebate, as an invoice's lines. */
  public Map<String, BigDecimal> differences(MakerTotal account, By by) {
    FirmResult firm = firm(account, by);
    return paysByTheMonth() && firm.holds().isNone() ? Map.of() : firm.differences(terms);
  }

  public ZoneId zone() {
    return terms.zoneId();
  }

  public @Nullable BigDecimal minPresence() {
    return terms.minPresence();
  }

  /**
   * The event time that the book's ledger had reached; null if it has not begun, or that is not
   * known.
   */
  public @Nullable String reached(String book) {
    LedgerStatus status = ledgers.get(book);
    return status == null || status.eventNanos() == 0
        ? null
        : local(Instant.EPOCH.plusNanos(status.eventNanos()));
  }

  /** ISO 8601, with the exchange's offset at that time. */
  public String local(Instant time) {
    return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time.atZone(zone()));
  }
}

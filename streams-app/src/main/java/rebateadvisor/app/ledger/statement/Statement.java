package rebateadvisor.app.ledger.statement;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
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
 */
public record Statement(
    StatementPeriod period,
    StatementTerms terms,
    List<MakerTotal> accounts,
    SortedMap<String, FirmResult> firms,
    SortedMap<String, LedgerStatus> ledgers,
    @Nullable MonthClosing closing) {
  /** Whose accounts are shown. */
  public enum By {
    MAKER,
    FIRM
  }

  public List<MakerTotal> accounts(By by) {
    if (by == By.MAKER) {
      return accounts;
    }
    Map<String, MakerTotal> totals = new TreeMap<>();
    accounts.forEach(
        account ->
            totals
                .computeIfAbsent(terms.firmOf(account.maker()), firm -> new MakerTotal("", firm))
                .add(account));
    return List.copyOf(totals.values());
  }

  public FirmResult firm(MakerTotal account, By by) {
    return requireNonNull(
        firms.get(by == By.FIRM ? account.maker() : terms.firmOf(account.maker())));
  }

  public TimeShare presence(MakerTotal account, By by) {
    return by == By.FIRM ? firm(account, by).presence() : TimeShare.twoSided(account.tally());
  }

  /** Null if there is no obligation, or no time was due. */
  public @Nullable Boolean met(MakerTotal account, By by) {
    return by == By.FIRM ? firm(account, by).met() : account.meets(minPresence());
  }

  /** Null for a part of a firm that is paid only some of its rebate, as no rule shares that out. */
  public @Nullable BigDecimal payable(MakerTotal account, By by) {
    FirmResult firm = firm(account, by);
    BigDecimal own = account.tally().get(AccrualMeasure.REBATE);
    if (firm.payable().compareTo(firm.rebate()) == 0) {
      return own;
    }
    return firm.payable().signum() == 0 || own.compareTo(firm.rebate()) == 0
        ? firm.payable()
        : null;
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

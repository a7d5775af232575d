package rebateadvisor.app.config;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.yaml.YamlNode;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.LotShare;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Labelled;
import rebateadvisor.solver.model.Symbols;

/**
 * The config file's {@code ledger} mapping. docs/concepts/ledger.md explains each key.
 *
 * @param zone the exchange's, in which days and months begin
 * @param minPresence two-sided time as a share of the time due; null if there is no such obligation
 * @param maxWidth in price points; null if any width counts as two-sided
 * @param minSize contracts; null if the config sets none
 * @param budgetPerDay money, for each book
 * @param minRest zero if a quote earns however soon it is pulled
 * @param verifyQuotes whether a quote that the market contradicts earns nothing
 * @param fillTolerance how far the stamps of a fill, its trade and her quote may disagree
 * @param firmByMaker a maker who is in no firm is one herself
 * @param settleAfter event time from a day's end until the service settles it; null if it does not
 * @param settleApprovalAbove money, for one book's day
 */
public record LedgerSettings(
    ZoneId zone,
    @Nullable Double minPresence,
    @Nullable BigDecimal maxWidth,
    @Nullable Double minSize,
    @Nullable BigDecimal budgetPerDay,
    Positions positions,
    Duration minRest,
    boolean verifyQuotes,
    Duration fillTolerance,
    Map<String, Firm> firmByMaker,
    @Nullable TradingCalendar calendar,
    @Nullable Obligation obligation,
    LotShare share,
    PayRule pay,
    Set<Guarded> secondPerson,
    @Nullable Duration settleAfter,
    @Nullable BigDecimal settleApprovalAbove,
    InvoiceTerms invoice) {
  /** The changes that can be made to need a second person's approval. */
  public enum Guarded implements Labelled {
    EXCLUSIONS,
    ADJUSTMENTS,
    MODELS
  }

  private static final int MAX_REST_SECONDS = 5;

  /** Five days, as by default Kafka keeps the input for seven. */
  private static final int MAX_SETTLE_MINUTES = 7_200;

  /** Which position a maker is paid and advised on. */
  public enum Positions implements Labelled {
    /** The one that she reports. */
    REPORTED,
    /**
     * The last one from clearing plus her fills since. In a hedge instrument, the one that she
     * reports.
     */
    FILLS,
    /**
     * As with fills, but her whole firm's, and in a hedge instrument only the one from clearing.
     */
    CLEARED
  }

  public boolean positionsFromFills() {
    return positions != Positions.REPORTED;
  }

  /** The makers whose positions add up to this one's delta. */
  public List<String> deltaMakers(String maker) {
    return positions == Positions.CLEARED ? firmOf(maker).makers() : List.of(maker);
  }

  /** Whether her own word for her position in a hedge instrument stands. */
  public boolean trustsHedges() {
    return positions != Positions.CLEARED;
  }

  /** Whether one maker's quote can change what another is paid. */
  public boolean makersCompete() {
    return share != LotShare.EACH || pay.maxWidth() != null;
  }

  /** Whether a fill takes its contracts off her quote, with no further {@code maker_quote}. */
  public boolean fillsReduceQuotes() {
    return verifyQuotes || share != LotShare.EACH;
  }

  public Firm firmOf(String maker) {
    Firm firm = firmByMaker.get(maker);
    return firm != null ? firm : new Firm(maker, List.of(maker), Set.of(), Set.of());
  }

  /**
   * A warning if some firm's books or symbols are in none of these books. It is no error, as they
   * may yet be listed.
   */
  public Optional<String> unknownAssignments(Collection<Book> books) {
    Set<String> names = books.stream().map(Book::name).collect(Collectors.toSet());
    Set<String> symbols =
        books.stream()
            .flatMap(book -> book.options().stream())
            .map(option -> Symbols.canonical(option.symbol()))
            .collect(Collectors.toSet());
    List<String> unknown = new ArrayList<>();
    for (Firm firm : new LinkedHashSet<>(firmByMaker.values())) {
      Stream.concat(
              firm.books().stream().filter(book -> !names.contains(book)),
              firm.symbols().stream().filter(symbol -> !symbols.contains(symbol)))
          .sorted()
          .forEach(name -> unknown.add(name + " of " + firm.name()));
    }
    return unknown.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "ledger.firms assigns books or symbols that no model has, so nothing is due there: %s; the first is %s"
                .formatted(unknown.size(), unknown.get(0)));
  }

  /** Whether firms are judged, and not only makers one by one. */
  public boolean hasProgramme() {
    return calendar != null || obligation != null || !firmByMaker.isEmpty();
  }

  /** Whether the fill's counterparty is her own firm, or one of its makers. */
  public boolean isSelfTrade(Event.Fill fill) {
    return fill.counterparty() != null
        && firmOf(fill.counterparty()).name().equals(firmOf(fill.maker()).name());
  }

  /** Those of the firm with this name, or else the maker who has it. */
  public List<String> makersOfSubject(String name) {
    return firmByMaker.values().stream()
        .filter(firm -> firm.name().equals(name))
        .findFirst()
        .map(Firm::makers)
        .orElse(List.of(name));
  }

  static LedgerSettings read(YamlNode node) {
    // Checked first, or a mistyped key would be reported as a missing one.
    node.allowKeys(
        "zone",
        "min_presence",
        "max_width",
        "min_size",
        "budget_per_day",
        "positions",
        "min_rest_seconds",
        "verify_quotes",
        "fill_tolerance_seconds",
        "firms",
        "calendar",
        "obligation",
        "share",
        "pay",
        "second_person",
        "settle_after_minutes",
        "settle_approval_above",
        "invoice");
    Settings keys = new Settings(node);
    Obligation obligation = node.find("obligation").map(Obligation::read).orElse(null);
    if (obligation != null && node.find("min_presence").isPresent()) {
      throw node.get("min_presence")
          .error("is the short form of obligation.time, so give only one");
    }
    Double minPresence =
        node.find("min_presence")
            .map(given -> keys.number("min_presence", 0, 0, 1))
            .or(() -> Optional.ofNullable(obligation).map(given -> given.time().doubleValue()))
            .orElse(null);
    return new LedgerSettings(
        node.find("zone").map(LedgerSettings::zone).orElse(ZoneId.of("UTC")),
        minPresence,
        node.find("max_width").map(Settings::price).orElse(null),
        node.find("min_size").map(size -> Settings.positive(size).doubleValue()).orElse(null),
        node.find("budget_per_day").map(Settings::positive).orElse(null),
        node.find("positions")
            .map(given -> given.oneOf(List.of(Positions.values())))
            .orElse(Positions.REPORTED),
        Duration.ofNanos(Math.round(1e9 * keys.number("min_rest_seconds", 0, 0, MAX_REST_SECONDS))),
        keys.flag("verify_quotes"),
        Duration.ofNanos(Math.round(1e9 * keys.number("fill_tolerance_seconds", 0.05, 0, 1))),
        Firm.readAll(keys.section("firms")),
        node.find("calendar").map(TradingCalendar::read).orElse(null),
        obligation,
        node.find("share")
            .map(given -> given.oneOf(List.of(LotShare.values())))
            .orElse(LotShare.EACH),
        PayRule.read(keys.section("pay"), minPresence != null),
        keys.items("second_person").stream()
            .map(given -> given.oneOf(List.of(Guarded.values())))
            .collect(Collectors.toUnmodifiableSet()),
        node.find("settle_after_minutes")
            .map(
                given ->
                    Duration.ofMinutes(
                        keys.count("settle_after_minutes", 0, 0, MAX_SETTLE_MINUTES)))
            .orElse(null),
        node.find("settle_approval_above").map(Settings::positive).orElse(null),
        Settings.read(keys.section("invoice"), InvoiceTerms::read));
  }

  private static ZoneId zone(YamlNode node) {
    try {
      return ZoneId.of(node.text());
    } catch (DateTimeException e) {
      throw node.mustBe("a time zone such as America/New_York");
    }
  }

  public ExchangeDays days() {
    return new ExchangeDays(zone, calendar);
  }
}

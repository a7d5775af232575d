package rebateadvisor.app.gateway;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.RejectReason;
import rebateadvisor.solver.model.Symbols;

/**
 * Where one venue's messages name the maker and the option.
 *
 * @param makerRole the PartyRole of the maker's entry, when {@code makerTag} is PartyID
 * @param makers the makers' names by the tag's value; if empty, every value is a maker's name
 * @param counterpartyTag 0 if the venue names none
 * @param massCancelEndsBoth whether a mass cancel of orders ends quotes too, and the reverse
 */
public record VenueDialect(
    int makerTag,
    String makerRole,
    Map<String, String> makers,
    int counterpartyTag,
    String counterpartyRole,
    int symbolTag,
    boolean massCancelEndsBoth,
    VenueHabits habits) {
  private static final int OSI_STRIKE_DECIMALS = 3;

  public VenueDialect {
    makers = Map.copyOf(makers);
  }

  boolean namesParty(FixFields message) {
    return party(message, makerTag, makerRole) != null;
  }

  /** Null if the message is about someone else. */
  @Nullable String maker(FixFields message) {
    String party = party(message, makerTag, makerRole);
    if (party == null) {
      String role = makerTag == FixTag.PARTY_ID ? " with PartyRole " + makerRole : "";
      throw new BadEventException(
          RejectReason.MISSING_FIELD,
          "tag " + makerTag + role + ", which names the maker, is missing");
    }
    return makers.isEmpty() ? party : makers.get(party);
  }

  @Nullable String counterparty(FixFields message) {
    String party = party(message, counterpartyTag, counterpartyRole);
    return party == null ? null : makers.getOrDefault(party, party);
  }

  private static @Nullable String party(FixFields message, int tag, String role) {
    if (tag != FixTag.PARTY_ID) {
      return message.find(tag);
    }
    return message.entries(tag).stream()
        .filter(entry -> entry.is(FixTag.PARTY_ROLE, role))
        .map(entry -> entry.text(tag))
        .findFirst()
        .orElse(null);
  }

  /** The symbol as sent, or the OSI symbol that a root and contract terms spell. */
  String symbol(FixFields instrument) {
    String symbol = Symbols.canonical(instrument.text(symbolTag));
    if (symbolTag != FixTag.SYMBOL
        || !instrument.has(FixTag.STRIKE_PRICE)
        || !symbol.matches("[A-Z0-9.]{1,6}")) {
      return symbol;
    }
    BigDecimal strike =
        instrument
            .decimal(FixTag.STRIKE_PRICE)
            .movePointRight(OSI_STRIKE_DECIMALS)
            .stripTrailingZeros();
    if (strike.scale() > 0 || strike.precision() - strike.scale() > 8) {
      throw instrument.mustBe(FixTag.STRIKE_PRICE, "under 100000, with at most 3 decimals");
    }
    String series = symbol + expiry(instrument) + right(instrument);
    String osi = String.format(Locale.ROOT, "%s%08d", series, strike.longValue());
    if (Symbols.expiry(osi).isEmpty()) {
      throw new BadEventException(
          RejectReason.BAD_VALUE, "the maturity must be a date, but gives " + osi);
    }
    return osi;
  }

  private static String expiry(FixFields instrument) {
    int tag =
        instrument.has(FixTag.MATURITY_DATE) ? FixTag.MATURITY_DATE : FixTag.MATURITY_MONTH_YEAR;
    String date = instrument.text(tag);
    if (date.length() == "YYYYMM".length()) {
      String day = instrument.text(FixTag.MATURITY_DAY);
      date += day.length() == 1 ? "0" + day : day;
    }
    if (!date.matches("20\\d{6}")) {
      throw instrument.mustBe(tag, "a date such as 20231024");
    }
    return date.substring(2);
  }

  private static String right(FixFields instrument) {
    String cfi = instrument.find(FixTag.CFI_CODE);
    if (cfi != null && cfi.matches("O[CP].*")) {
      return cfi.substring(1, 2);
    }
    return switch (instrument.text(FixTag.PUT_OR_CALL)) {
      case "0" -> "P";
      case "1" -> "C";
      default -> throw instrument.mustBe(FixTag.PUT_OR_CALL, "0 or 1");
    };
  }
}

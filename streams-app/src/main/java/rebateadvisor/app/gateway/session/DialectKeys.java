package rebateadvisor.app.gateway.session;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import rebateadvisor.app.gateway.FixTag;
import rebateadvisor.app.gateway.VenueDialect;
import rebateadvisor.app.gateway.VenueHabits;

/** Reads the keys of a session file that say how a venue writes its messages. */
final class DialectKeys {
  private DialectKeys() {}

  static VenueDialect read(SessionValues keys) {
    return new VenueDialect(
        keys.tag("MakerTag", FixTag.ACCOUNT),
        keys.value("MakerPartyRole", "1", "\\d+", "a PartyRole"),
        makers(keys),
        keys.find("CounterpartyTag") == null ? 0 : keys.tag("CounterpartyTag", 0),
        keys.value("CounterpartyPartyRole", "17", "\\d+", "a PartyRole"),
        keys.tag("SymbolTag", FixTag.SYMBOL),
        keys.flag("MassCancelEndsBoth", "Y"),
        habits(keys));
  }

  private static VenueHabits habits(SessionValues keys) {
    String dialect =
        keys.value("Dialect", "standard", "(?i)standard|cme|cboe", "standard, cme or cboe");
    String legs =
        keys.value(
            "LegFills",
            "unknown",
            "(?i)unknown|as_traded|as_bought|separate",
            "as_traded, as_bought or separate");
    String ignored =
        keys.value(
            "IgnoreMessageTypes",
            "",
            "(\\w{1,9}(\\s*,\\s*\\w{1,9}){0,99})?",
            "MsgTypes such as AE,U1");
    return new VenueHabits(
        VenueHabits.Dialect.valueOf(dialect.toUpperCase(Locale.ROOT)),
        Pattern.compile("\\s*,\\s*").splitAsStream(ignored).collect(Collectors.toSet()),
        keys.flag("MaxFloorZeroShowsAll", dialect.equalsIgnoreCase("cboe") ? "Y" : "N"),
        VenueHabits.LegFills.valueOf(legs.toUpperCase(Locale.ROOT)));
  }

  private static Map<String, String> makers(SessionValues keys) {
    Map<String, String> makers = new HashMap<>();
    String list = keys.find("Makers");
    for (String item : list == null ? new String[0] : list.split(",", -1)) {
      String[] parts = item.strip().split("\\s*:\\s*", -1);
      if (parts.length > 2
          || item.contains("#")
          || Arrays.asList(parts).contains("")
          || makers.put(parts[0], parts[parts.length - 1]) != null) {
        throw keys.mustBe(
            "Makers", "a list such as ACC1:MM1,ACC2:MM1,MM2, with no value twice and no comment");
      }
    }
    return makers;
  }
}

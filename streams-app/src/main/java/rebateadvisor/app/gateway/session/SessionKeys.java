package rebateadvisor.app.gateway.session;

import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import quickfix.Acceptor;
import quickfix.FileLogFactory;
import quickfix.FileStoreFactory;
import quickfix.Initiator;
import quickfix.JdbcSetting;
import quickfix.SLF4JLogFactory;
import quickfix.ScreenLogFactory;
import quickfix.Session;
import quickfix.SessionFactory;
import quickfix.SessionSettings;
import quickfix.mina.NetworkingOptions;
import quickfix.mina.ssl.SSLSupport;
import rebateadvisor.precompute.text.Spelling;

/**
 * The keys of a session file. QuickFIX/J ignores any other, so a typo could turn TLS off in
 * silence.
 */
final class SessionKeys {
  private static final Set<String> KNOWN =
      new TreeSet<>(
          List.of(
              "MakerTag",
              "MakerPartyRole",
              "Makers",
              "CounterpartyTag",
              "CounterpartyPartyRole",
              "SymbolTag",
              "MassCancelEndsBoth",
              "VenueResends",
              "Dialect",
              "IgnoreMessageTypes",
              "MaxFloorZeroShowsAll",
              "LegFills",
              "CheckHostName",
              "BundleEvents",
              "LogonPassword"));

  static {
    Stream.of(
            Acceptor.class,
            FileLogFactory.class,
            FileStoreFactory.class,
            Initiator.class,
            JdbcSetting.class,
            SLF4JLogFactory.class,
            ScreenLogFactory.class,
            Session.class,
            SessionFactory.class,
            SessionSettings.class,
            NetworkingOptions.class,
            SSLSupport.class)
        .flatMap(type -> Arrays.stream(type.getFields()))
        .filter(
            field ->
                field.getName().startsWith("SETTING_")
                    || field.getDeclaringClass() == SessionSettings.class)
        .map(SessionKeys::constant)
        .forEach(KNOWN::add);
  }

  private SessionKeys() {}

  /** Some keys may be numbered, as in {@code SocketConnectHost1}. */
  static boolean isKnown(String key) {
    return KNOWN.contains(key) || KNOWN.contains(key.replaceFirst("\\d{1,3}$", ""));
  }

  static String nearest(String key) {
    return Spelling.nearest(key, KNOWN);
  }

  private static String constant(Field field) {
    try {
      return String.valueOf(field.get(null));
    } catch (IllegalAccessException e) {
      throw new LinkageError("QuickFIX/J's settings are public constants", e);
    }
  }
}

package rebateadvisor.app.gateway.session;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import quickfix.ConfigError;
import quickfix.Dictionary;
import quickfix.SessionID;
import quickfix.SessionSettings;
import rebateadvisor.solver.model.InvalidInputException;

/** A QuickFIX session file, checked, with the gateway's defaults filled in. */
public final class SessionFile {
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{(\\w+)}");
  private static final Map<String, String> DEFAULTS =
      Map.ofEntries(
          Map.entry("SocketAcceptAddress", "127.0.0.1"),
          Map.entry("HeartBtInt", "30"),
          Map.entry("ReconnectInterval", "5"),
          Map.entry("SocketReuseAddress", "Y"),
          Map.entry("CheckLatency", "N"));

  /** With any other value QuickFIX/J would pass over messages that the gateway must see. */
  private static final Map<String, String> FIXED =
      Map.ofEntries(
          Map.entry("ValidateIncomingMessage", "N"),
          Map.entry("ValidateSequenceNumbers", "Y"),
          Map.entry("RejectMessageOnUnhandledException", "N"),
          Map.entry("PersistMessages", "N"),
          Map.entry("ContinueInitializationOnError", "N"));

  private final Path file;
  private final SessionSettings settings;
  private final List<SessionTerms> sessions = new ArrayList<>();
  private final List<String> passwords = new ArrayList<>();

  private SessionFile(Path file, SessionSettings settings) {
    this.file = file;
    this.settings = settings;
  }

  /**
   * Throws {@link InvalidInputException} for a file that cannot be used. {@code ${NAME}} stands for
   * a variable of the environment.
   */
  public static SessionFile read(Path file, Map<String, String> environment) {
    String text;
    try {
      text = Files.readString(file);
    } catch (IOException e) {
      String why = e.getClass().getSimpleName();
      throw new InvalidInputException(
          file + ": the session file must be readable UTF-8 text (" + why + ")", e);
    }
    String filled =
        VARIABLE
            .matcher(plain(text))
            .replaceAll(
                variable -> {
                  String value = environment.get(variable.group(1));
                  if (value == null) {
                    throw new InvalidInputException(
                        file + ": the environment variable " + variable.group(1) + " is not set");
                  }
                  return Matcher.quoteReplacement(value.strip());
                });
    SessionFile read;
    try {
      byte[] bytes = filled.getBytes(Charset.defaultCharset());
      read = new SessionFile(file, new SessionSettings(new ByteArrayInputStream(bytes)));
    } catch (ConfigError | RuntimeException notSettings) {
      // Its message might quote a password.
      throw new InvalidInputException(
          file + ": a session file must be [DEFAULT] and [SESSION] sections of Key=Value lines");
    }
    read.settings.sectionIterator().forEachRemaining(read::add);
    if (read.sessions.isEmpty()) {
      throw new InvalidInputException(file + ": there must be a [SESSION] section");
    }
    return read;
  }

  /** Without a byte order mark, comment lines, and spaces round the first {@code =} of a line. */
  private static String plain(String text) {
    return text.replaceFirst("^\\uFEFF", "")
        .replaceAll("(?m)^\\h*#.*", "")
        .replaceAll("(?m)^\\h*(\\w+)\\h*=\\h*", "$1=");
  }

  SessionSettings settings() {
    return settings;
  }

  /** A copy of one session's settings. */
  SessionSettings settings(SessionID id) throws ConfigError {
    Dictionary own = new Dictionary();
    Properties all = properties(id);
    all.stringPropertyNames().forEach(key -> own.setString(key, all.getProperty(key)));
    SessionSettings copy = new SessionSettings();
    copy.set(own.toMap());
    copy.set(id, own);
    return copy;
  }

  List<SessionTerms> sessions() {
    return sessions;
  }

  Secrets secrets() {
    return new Secrets(List.copyOf(passwords));
  }

  InvalidInputException refusal(Exception problem) {
    StringBuilder causes = new StringBuilder(file.toString());
    for (Throwable cause = problem; cause != null; cause = cause.getCause()) {
      if (cause.getMessage() != null && causes.indexOf(cause.getMessage()) < 0) {
        causes.append(": ").append(cause.getMessage());
      }
    }
    return new InvalidInputException(secrets().hide(causes.toString()));
  }

  private void add(SessionID id) {
    for (String key : properties(id).stringPropertyNames()) {
      if (!SessionKeys.isKnown(key)) {
        // Any other text might be a password that lost its key.
        throw new InvalidInputException(
            key.matches("[A-Z][A-Za-z]{1,40}")
                ? "%s: unknown key %s; did you mean %s?"
                    .formatted(file, key, SessionKeys.nearest(key))
                : file + ": a line is not Key=Value with a known key");
      }
    }
    SessionValues keys = new SessionValues(file, id, key -> properties(id).getProperty(key));
    keys.value("BeginString", null, "FIX\\.4\\.[24]", "FIX.4.2 or FIX.4.4");
    for (String key : List.of("SenderCompID", "TargetCompID")) {
      keys.value(key, null, "[^*|]+", "a name without * or |");
    }
    boolean acceptor =
        keys.value("ConnectionType", null, "initiator|acceptor", "initiator or acceptor")
            .equals("acceptor");
    keys.value("AcceptorTemplate", "N", "N", "N, since each session is named");
    DEFAULTS.forEach(
        (key, value) -> {
          if (keys.find(key) == null) {
            settings.setString(id, key, value);
          }
        });
    FIXED.forEach((key, value) -> settings.setString(id, key, value));
    if (keys.find("StartTime") == null && keys.find("EndTime") == null) {
      settings.setString(id, "NonStopSession", "Y");
    }
    notePasswords(id);
    checkTls(keys, acceptor);
    boolean resends = keys.flag("VenueResends", "Y");
    String seconds = keys.value("HeartBtInt", null, "[1-9]\\d{0,5}", "a number of seconds");
    Duration beat = Duration.ofSeconds(Long.parseLong(seconds));
    boolean checksHost =
        keys.flag("CheckHostName", "Y") && !acceptor && keys.flag("SocketUseSSL", "N");
    if (checksHost && keys.find("ProxyType") != null) {
      throw keys.mustBe("CheckHostName", "N with a proxy, through which no name can be checked");
    }
    int bundle =
        Integer.parseInt(keys.value("BundleEvents", "1", "[1-9]\\d{0,3}", "from 1 to 9999"));
    sessions.add(
        new SessionTerms(
            id,
            acceptor,
            DialectKeys.read(keys),
            resends,
            beat,
            keys.find("LogonPassword"),
            checksHost,
            bundle));
  }

  private void notePasswords(SessionID id) {
    Properties all = properties(id);
    for (String key : all.stringPropertyNames()) {
      String value = all.getProperty(key).strip();
      if (key.startsWith("LogonTag") && value.matches("(" + Secrets.TAGS + ")=.+")) {
        passwords.add(value.substring(value.indexOf('=') + 1));
      } else if (key.endsWith("Password") && !value.isEmpty()) {
        passwords.add(value);
      }
    }
  }

  /** Without its store, QuickFIX/J would trust any certificate, or offer one that everyone has. */
  private static void checkTls(SessionValues keys, boolean acceptor) {
    if (!keys.flag("SocketUseSSL", "N")) {
      return;
    }
    if (acceptor || keys.find("SocketKeyStore") != null) {
      requireFile(keys, "SocketKeyStore");
    }
    if (!acceptor || keys.flag("NeedClientAuth", "N")) {
      requireFile(keys, "SocketTrustStore");
    }
  }

  private static void requireFile(SessionValues keys, String key) {
    String name = keys.find(key);
    if (name == null || !Files.isRegularFile(Path.of(name)) || !Files.isReadable(Path.of(name))) {
      throw keys.mustBe(key, "a readable file when SocketUseSSL is Y");
    }
  }

  private Properties properties(SessionID id) {
    try {
      return settings.getSessionProperties(id, true);
    } catch (ConfigError e) {
      throw refusal(e);
    }
  }
}

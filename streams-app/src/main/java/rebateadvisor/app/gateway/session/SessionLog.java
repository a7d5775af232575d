package rebateadvisor.app.gateway.session;

import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import quickfix.Log;

/** QuickFIX/J's account of a session, without passwords. An error that repeats is logged once. */
final class SessionLog implements Log {
  private static final Logger LOG = LoggerFactory.getLogger(SessionLog.class);
  private static final String TLS_REMEDY =
      " Check that both ends use TLS, and that SocketTrustStore holds the other end's certificate"
          + " or its authority. The certificate must name SocketConnectHost, unless CheckHostName"
          + " is N.";

  private final String session;
  private final Secrets secrets;
  private final Consumer<String> arrivals;
  private volatile String lastError = "";

  SessionLog(String session, Secrets secrets, Consumer<String> arrivals) {
    this.arrivals = arrivals;
    this.session = session;
    this.secrets = secrets;
  }

  @Override
  public void onIncoming(String message) {
    arrivals.accept(message);
    debug("in", message);
  }

  @Override
  public void onOutgoing(String message) {
    debug("out", message);
  }

  @Override
  public void onEvent(String text) {
    if (text.startsWith("Received logout request: ")) {
      // The venue gave a reason, such as a wrong password.
      onErrorEvent(text);
    } else if (text.startsWith("Disconnecting") || text.startsWith("Received logout")) {
      LOG.info("{}: {}", session, secrets.hide(text));
    } else {
      debug("event", text);
    }
  }

  @Override
  public void onErrorEvent(String text) {
    String shown = secrets.hide(text.lines().findFirst().orElse(""));
    if (!shown.equals(lastError)) {
      boolean tls = shown.contains("javax.net.ssl") || shown.contains("SSLHandshake");
      LOG.warn("{}: {}{}", session, shown, tls ? TLS_REMEDY : "");
    }
    lastError = shown;
  }

  @Override
  public void clear() {
    lastError = "";
  }

  private void debug(String what, String text) {
    if (LOG.isDebugEnabled()) {
      LOG.debug("{} {}: {}", session, what, secrets.hide(text));
    }
  }
}

package rebateadvisor.app.gateway.session;

import org.apache.mina.core.filterchain.IoFilterAdapter;
import org.apache.mina.core.session.IoSession;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import quickfix.mina.SessionConnector;

/** Logs a connection that never became a session. QuickFIX/J's own line would show its password. */
final class StrangerFilter extends IoFilterAdapter {
  private static final Logger LOG = LoggerFactory.getLogger(StrangerFilter.class);

  @Override
  public void sessionClosed(NextFilter next, IoSession connection) throws Exception {
    if (!connection.containsAttribute(SessionConnector.QF_SESSION)
        && connection.getReadBytes() > 0) {
      LOG.warn(
          "{} left without a session: check its BeginString, CompIDs and TLS, and that the session"
              + " is not connected already",
          connection.getRemoteAddress());
    }
    super.sessionClosed(next, connection);
  }
}

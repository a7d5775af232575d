package rebateadvisor.app.gateway.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import quickfix.SessionID;
import rebateadvisor.app.gateway.FixFields;
import rebateadvisor.app.gateway.FixTag;
import rebateadvisor.app.gateway.VenueDialect;

/**
 * What the session file says of one session, beyond QuickFIX/J's own keys.
 *
 * @param venueResends whether the venue sends again every report that was missed
 * @param heartbeat the interval until a Logon gives the venue's
 * @param logonPassword what the venue's Logon must carry; null if nothing
 * @param checksHostName whether it connects by TLS to a host whose name the certificate must have
 * @param bundleEvents the most events in one record of {@code rebate.makers}
 */
record SessionTerms(
    SessionID id,
    boolean acceptor,
    VenueDialect dialect,
    boolean venueResends,
    Duration heartbeat,
    @Nullable String logonPassword,
    boolean checksHostName,
    int bundleEvents) {
  String name() {
    return id.toString();
  }

  boolean admits(FixFields logon) {
    String offered =
        logon.find(FixTag.PASSWORD) != null
            ? logon.find(FixTag.PASSWORD)
            : logon.find(FixTag.RAW_DATA);
    return logonPassword == null
        || (offered != null
            && MessageDigest.isEqual(offered.getBytes(UTF_8), logonPassword.getBytes(UTF_8)));
  }

  @Override
  public String toString() {
    return name();
  }
}

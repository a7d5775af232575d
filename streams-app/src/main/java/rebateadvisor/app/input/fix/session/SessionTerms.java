package rebateadvisor.app.input.fix.session;

import rebateadvisor.app.input.fix.Tag;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.input.fix.FixFields;
import java.security.MessageDigest;
import rebateadvisor.app.input.fix.VenueDialect;
import static java.nio.charset.StandardCharsets.UTF_8;

import quickfix.SessionID;
/** What the session file says of one session, beyond QuickFIX/J's own keys.
 *
 * @param venueResends whether the venue sends again every report that was missed
 * @param logonPassword what the venue's Logon must carry; null if nothing
 */
record SessionTerms(SessionID id, boolean acceptor, VenueDialect dialect, boolean venueResends, @Nullable String logonPassword) {
String name() { return id.toString(); }

boolean admits(FixFields logon) {
String offered = logon.find(Tag.PASSWORD) != null ? logon.find(Tag.PASSWORD) : logon.find(Tag.RAW_DATA);
return logonPassword == null || (offered != null && MessageDigest.isEqual(offered.getBytes(UTF_8), logonPassword.getBytes(UTF_8)));
}

@Override public String toString() { return name(); }
}

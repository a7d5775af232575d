package rebateadvisor.app.gateway.session;

import java.util.function.Function;
import quickfix.ApplicationAdapter;
import quickfix.Message;
import quickfix.RejectLogon;
import quickfix.SessionID;
import rebateadvisor.app.gateway.FixFields;
import rebateadvisor.app.gateway.FixTag;

/** Hands what QuickFIX/J reports to the session that it is about. */
final class SessionCallbacks extends ApplicationAdapter {
  private final Function<SessionID, GatewaySession> sessions;

  SessionCallbacks(Function<SessionID, GatewaySession> sessions) {
    this.sessions = sessions;
  }

  @Override
  public void onLogon(SessionID id) {
    sessions.apply(id).loggedOn();
  }

  @Override
  public void onLogout(SessionID id) {
    sessions.apply(id).loggedOut("the connection ended");
  }

  @Override
  public void fromApp(Message message, SessionID id) {
    sessions.apply(id).receive(message.toRawString());
  }

  @Override
  public void fromAdmin(Message message, SessionID id) throws RejectLogon {
    FixFields fields = FixFields.parse(message.toRawString());
    GatewaySession session = sessions.apply(id);
    if (fields.is(FixTag.MSG_TYPE, "A") && !session.terms().admits(fields)) {
      throw new RejectLogon("wrong password");
    }
    session.receiveAdmin(fields);
  }

  @Override
  public void toAdmin(Message message, SessionID id) {
    String text = message.toString();
    FixFields fields = FixFields.parse(text);
    if (fields.is(FixTag.MSG_TYPE, "2")) {
      sessions.apply(id).lose("messages are missing, and have been asked for");
    } else if (fields.is(FixTag.MSG_TYPE, "3")) {
      sessions.apply(id).refused(text);
    }
  }
}

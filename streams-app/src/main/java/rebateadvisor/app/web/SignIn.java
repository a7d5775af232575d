package rebateadvisor.app.web;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.time.InstantSource;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import rebateadvisor.app.web.token.FirmToken;
import rebateadvisor.app.web.token.TokenOwner;

/** Knows who makes a request, by a token or a session, and signs browsers in and out. */
final class SignIn {
  private static final String PATH = "/api/session";

  /** What a browser needs before it has a session. */
  private static final Set<String> OPEN_FILES =
      Set.of("/assets/sign-in.js", "/assets/layout.css", "/assets/icon.svg");

  private final HttpAccess access;
  private final FirmAccess tokens;
  private final Writes writes;
  private final Sessions sessions;

  SignIn(HttpAccess access, FirmAccess tokens, Writes writes) {
    this.access = access;
    this.tokens = tokens;
    this.writes = writes;
    sessions = new Sessions(access.secret(), InstantSource.system());
  }

  /** For a request that lacks the operators' token. A header that is given outranks a session. */
  boolean admits(Context http) {
    if (OPEN_FILES.contains(http.path())
        || (http.path().equals(PATH) && !http.method().equals(HandlerType.GET))) {
      return true;
    }
    String header = http.header("Authorization");
    Optional<String> holder =
        header == null
            ? sessions.holder(http)
            : Optional.of(HttpAccess.offered(header))
                .filter(FirmToken::looksLikeOne)
                .map(FirmToken::hash);
    return holder
        .filter(each -> each.equals(Sessions.OPERATORS) || tokens.admit(each, http))
        .isPresent();
  }

  void addRoutes(RoutesConfig routes) {
    routes.post(PATH, this::begin);
    routes.delete(
        PATH,
        http -> {
          writes.body(http, http.ip());
          sessions.end(http);
          WebServer.send(http, Map.of());
        });
    routes.get(PATH, http -> WebServer.send(http, who(http)));
  }

  private Map<String, Object> who(Context http) {
    TokenOwner user = FirmAccess.staffOf(http);
    return user == null
        ? Map.of("signed_in", access.hasToken())
        : Map.of(
            "signed_in", true, "user", user.name(), "role", user.kind(), "staff", tokens.staff());
  }

  private void begin(Context http) throws IOException {
    String token = writes.body(http, http.ip()).path("token").asText().strip();
    boolean shared = access.hasToken() && access.acceptsCredentials("Bearer " + token);
    if (!shared && tokens.find(FirmToken.hash(token)).isEmpty()) {
      throw new Refusal(HttpStatus.UNAUTHORIZED, "that token is unknown, revoked or expired");
    }
    sessions.begin(http, shared ? Sessions.OPERATORS : FirmToken.hash(token));
    WebServer.send(http, Map.of());
  }
}

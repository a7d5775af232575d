package rebateadvisor.app.web;

import static java.util.Objects.requireNonNull;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.servlet.ServletRequest;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.HttpSettings;
import rebateadvisor.app.web.token.FirmToken;
import rebateadvisor.app.web.token.TokenFile;
import rebateadvisor.app.web.token.TokenOwner;
import rebateadvisor.app.web.token.TokenWatch;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Labelled;

/**
 * Lets firms in: it knows a firm by her token, keeps her to her own routes and her share of the
 * server's threads, and ends her streams with her token. docs/guides/firm-access.md has the rules.
 */
public final class FirmAccess implements AutoCloseable {

  public static final Duration BEAT_EVERY = Duration.ofSeconds(1);

  private static final String STREAM_PATH = "/api/firm/advice";
  private static final String TOKEN_ATTRIBUTE = FirmToken.class.getName();
  private static final String STAFF_ATTRIBUTE = TokenOwner.class.getName();
  private static final String UNREADABLE = "firms' tokens cannot be checked now";

  /** These hold nobody's data. Any route not named here or in {@link FirmApi} is closed to her. */
  private static final Pattern SHARED_PATHS =
      Pattern.compile("/|/api/openapi\\.json|/assets/[a-z-]+\\.[a-z]+");

  /** Enough for two browsers that load the page at once. */
  private static final int MAX_REQUESTS_PER_FIRM = 16;

  /** About half of the server's threads, so that the rest are there for operators and probes. */
  private static final int MAX_REQUESTS = 128;

  /** Why a firm's token was turned away. */
  private enum Denial implements Labelled {
    BAD_TOKEN,
    TOKENS_UNREADABLE,
    OPERATORS_ROUTE,
    TOO_MANY_REQUESTS,
    TOO_MANY_STREAMS
  }

  private final int maxStreams;
  private final ServiceView service;
  private final FirmApi api;
  private final Map<String, BiFunction<TokenOwner, Query, Object>> routes;
  private final AdviceStreams streams;
  private final FirmQuota requests = new FirmQuota(MAX_REQUESTS_PER_FIRM, MAX_REQUESTS);
  private final Map<Denial, Counter> denials = new EnumMap<>(Denial.class);

  /** Null unless the config gives firms access. */
  private final @Nullable TokenWatch tokens;

  /** Refuses to let firms in where leaving out the token would show them everything. */
  public FirmAccess(
      HttpAccess operators,
      HttpSettings settings,
      ServiceView service,
      PastAnswers past,
      MeterRegistry registry) {
    Path file = settings.firmTokens();
    if (file != null && !operators.hasToken()) {
      throw new InvalidInputException(
          "with http.firm_tokens the operators need a token too, or a firm could read everything by"
              + " leaving hers out; set the environment variable "
              + HttpAccess.TOKEN_VARIABLE
              + " to what `openssl rand -hex 32` prints");
    }
    this.service = service;
    maxStreams = settings.maxStreamsPerFirm();
    tokens = file == null ? null : new TokenWatch(new TokenFile(file), InstantSource.system());
    api = new FirmApi(service, past);
    routes = api.routes();
    streams = new AdviceStreams(service.cluster().advice(), maxStreams);

    Gauge.builder("rebate.firm.streams", streams::count)
        .description("Firms' open streams of advice")
        .register(registry);
    Gauge.builder("rebate.firm.tokens.unreadable", () -> tokensUnreadable() ? 1 : 0)
        .description("1 while the file of firms' tokens cannot be read, else 0")
        .register(registry);
    for (Denial denial : Denial.values()) {
      denials.put(
          denial,
          Counter.builder("rebate.firm.refusals")
              .description("Firms' requests that were turned away")
              .tag("reason", denial.label())
              .register(registry));
    }
  }

  /** Operators are refused on these, as they have their own. */
  void addRoutes(RoutesConfig server) {
    routes.forEach(
        (path, answer) ->
            server.get(
                path,
                http ->
                    WebServer.send(http, answer.apply(tokenOf(http).owner(), new Query(http)))));
    server.get(STREAM_PATH, this::stream);
  }

  /** The active token with this hash, unless its firm is no more. */
  Optional<FirmToken> find(String sha256) {
    if (tokens == null) {
      return Optional.empty();
    }
    tokens.refresh();
    Optional<FirmToken> token = tokens.active(sha256);
    if (token.isEmpty() && tokensUnreadable()) {
      throw deny(Denial.TOKENS_UNREADABLE, HttpStatus.SERVICE_UNAVAILABLE, UNREADABLE);
    }
    token =
        token.filter(
            found ->
                found.owner().isStaff() || !found.owner().makers(service.settings()).isEmpty());
    if (token.isEmpty()) {
      requireNonNull(denials.get(Denial.BAD_TOKEN)).increment();
    }
    return token;
  }

  SortedSet<String> staff() {
    return tokens == null ? new TreeSet<>() : tokens.staff();
  }

  /** Null unless one of the staff makes the request. */
  static @Nullable TokenOwner staffOf(Context http) {
    return http.attribute(STAFF_ATTRIBUTE);
  }

  /**
   * Gives false if this is the hash of no active token. Otherwise it admits the request, which must
   * then be {@link #release}d, or refuses it.
   */
  boolean admit(String sha256, Context http) {
    FirmToken token = find(sha256).orElse(null);
    if (token == null) {
      return false;
    }
    if (token.owner().isStaff()) {
      http.attribute(STAFF_ATTRIBUTE, token.owner());
      return true;
    }
    if (!requests.take(token.owner())) {
      throw deny(
          Denial.TOO_MANY_REQUESTS,
          HttpStatus.TOO_MANY_REQUESTS,
          "too many requests are in hand; a firm may have " + MAX_REQUESTS_PER_FIRM + " at a time");
    }
    http.attribute(TOKEN_ATTRIBUTE, token);
    String path = http.path();
    if (!routes.containsKey(path)
        && !path.equals(STREAM_PATH)
        && !SHARED_PATHS.matcher(path).matches()) {
      throw deny(
          Denial.OPERATORS_ROUTE,
          HttpStatus.FORBIDDEN,
          "a firm's token opens only its page and the routes of /api/firm");
    }
    return true;
  }

  /** Call it when the request's thread is free again: a slow reader holds that to the last byte. */
  void release(ServletRequest request) {
    if (request.getAttribute(TOKEN_ATTRIBUTE) instanceof FirmToken token) {
      requests.giveBack(token.owner());
    }
  }

  static boolean isFirms(Context http) {
    return http.attribute(TOKEN_ATTRIBUTE) != null;
  }

  private static FirmToken tokenOf(Context http) {
    FirmToken token = http.attribute(TOKEN_ATTRIBUTE);
    if (token == null) {
      throw new Refusal(HttpStatus.FORBIDDEN, "this route needs a firm's token");
    }
    return token;
  }

  private void stream(Context http) {
    FirmToken token = tokenOf(http);
    Query query = new Query(http);
    List<String> makers = api.makers(token.owner(), query);
    String book = api.bookName(query).orElse(null);
    if (!streams.start(http, token.owner(), makers, book, () -> endsBecause(token, makers))) {
      throw deny(
          Denial.TOO_MANY_STREAMS,
          HttpStatus.TOO_MANY_REQUESTS,
          "a firm may have %s streams open; close one".formatted(maxStreams));
    }
  }

  private Optional<String> endsBecause(FirmToken token, List<String> makers) {
    if (!token.owner().makers(service.settings()).containsAll(makers)) {
      return Optional.of("the firm's makers have changed");
    }
    if (requireNonNull(tokens).stands(token)) {
      return Optional.empty();
    }
    return Optional.of(tokensUnreadable() ? UNREADABLE : "the token is revoked or has expired");
  }

  private boolean tokensUnreadable() {
    return tokens != null && !tokens.readable();
  }

  private Refusal deny(Denial denial, HttpStatus status, String message) {
    requireNonNull(denials.get(denial)).increment();
    return new Refusal(status, message);
  }

  /** Follows the token file and sends the streams' heartbeats; call it {@link #BEAT_EVERY}. */
  public void beat() {
    if (tokens != null) {
      tokens.refresh();
      api.dropOld();
      if (streams.count() > 0) {
        streams.beat(api.heartbeat());
      }
    }
  }

  @Override
  public void close() throws InterruptedException {

    streams.close();
  }
}

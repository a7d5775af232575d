package rebateadvisor.app.web;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.cases.CaseFile;
import rebateadvisor.app.ledger.cases.CasePage;
import rebateadvisor.app.ledger.cases.Cases;
import rebateadvisor.app.ledger.terms.TermsEntry.CaseAction;
import rebateadvisor.app.web.token.TokenOwner;
import rebateadvisor.solver.model.Labelled;

/** The routes that read cases, and those by which the staff act on them. */
final class CaseApi {
  static final int MAX_TEXT_CHARS = 4_000;
  private static final int MAX_NAME_CHARS = 128;
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private final ServiceView service;
  private final FirmAccess tokens;
  private final Writes writes;

  CaseApi(ServiceView service, FirmAccess tokens, Writes writes) {
    this.service = service;
    this.tokens = tokens;
    this.writes = writes;
  }

  void addRoutes(RoutesConfig routes) {
    routes.get(
        "/api/cases",
        http ->
            WebServer.send(
                http,
                Map.of(
                    "cases",
                    service.cases().all().stream().map(CaseFile::withoutDetail).toList())));
    routes.get("/api/cases/{id}", http -> WebServer.send(http, file(http)));
    routes.get(
        "/api/cases/{id}/export",
        http ->
            WebServer.send(
                http,
                new Download(
                    "case-" + file(http).id() + ".html",
                    CasePage.html(file(http), Instant.now()))));
    routes.post("/api/cases", http -> act(http, null));
    routes.post("/api/cases/{id}", http -> act(http, file(http).id()));
  }

  private CaseFile file(Context http) {
    return service
        .cases()
        .find(http.pathParam("id"))
        .orElseThrow(() -> Refusal.notFound("there is no such case"));
  }

  private void act(Context http, @Nullable String id) throws IOException, InterruptedException {
    TokenOwner user = require(http, TokenOwner.Kind.ANALYST);
    JsonNode body = writes.body(http, user.name());
    CaseAction.Kind action =
        id == null
            ? CaseAction.Kind.OPEN
            : oneOf(body, "action", EnumSet.range(CaseAction.Kind.ASSIGN, CaseAction.Kind.CLOSE));
    if (action == CaseAction.Kind.APPROVE) {
      require(http, TokenOwner.Kind.APPROVER);
    }
    String text = text(body, "text", MAX_TEXT_CHARS);
    if (text.isEmpty() && action != CaseAction.Kind.ASSIGN && action != CaseAction.Kind.APPROVE) {
      throw Query.mustBe("text", "given, and say why");
    }
    String target = id == null ? subject(text(body, "subject", MAX_NAME_CHARS)) : id;
    List<String> names =
        switch (action) {
          case OPEN -> service.settings().makersOfSubject(target);
          case ASSIGN -> List.of(assignee(text(body, "user", MAX_NAME_CHARS), user));
          default -> List.of();
        };
    WebServer.send(
        http,
        write(
            new CaseAction(
                Instant.now().toString(),
                user.name(),
                UUID.randomUUID().toString(),
                action,
                target,
                text,
                action == CaseAction.Kind.CLOSE
                    ? oneOf(body, "outcome", EnumSet.allOf(CaseAction.Ending.class))
                    : null,
                names,
                action == CaseAction.Kind.APPROVE ? reachedNanos() : 0)));
  }

  /** The log decides, so that two people on two instances get one outcome. */
  private CaseFile write(CaseAction step) throws InterruptedException {
    service.append().accept(step);
    for (long end = System.nanoTime() + PATIENCE.toNanos();
        System.nanoTime() < end;
        Thread.sleep(10)) {
      Cases.StepResult result = service.cases().resultOf(step).orElse(null);
      if (result != null && result.objection() != null) {
        throw new Refusal(
            switch (result.objection().ground()) {
              case NO_CASE -> HttpStatus.NOT_FOUND;
              case STATE -> HttpStatus.CONFLICT;
              case PERSON -> HttpStatus.FORBIDDEN;
            },
            result.objection().message());
      } else if (result != null) {
        return requireNonNull(result.file());
      }
    }
    throw Refusal.unavailable(
        "Kafka has not confirmed this; it may yet count, so look at the case before you try again");
  }

  private long reachedNanos() {
    if (!service.cluster().caughtUp()) {
      throw Refusal.unavailable("this instance is still reading the ledgers' status");
    }
    return service.cluster().books().stream()
        .flatMap(book -> book.ledger().stream())
        .mapToLong(
            status ->
                Math.max(
                    status.eventNanos(), Objects.requireNonNullElse(status.accruedToNanos(), 0L)))
        .max()
        .orElse(0);
  }

  /** A maker stands for her firm. */
  private String subject(String name) {
    boolean known =
        service.settings().firmByMaker().values().stream()
                .anyMatch(firm -> firm.name().equals(name) || firm.makers().contains(name))
            || service.cluster().books().stream()
                .anyMatch(book -> MakerRow.names(book.snapshot(), book.ledger()).contains(name));
    if (!known) {
      throw Query.mustBe("subject", "a firm of the config, or a maker who is in a book");
    }
    return service.settings().firmOf(name).name();
  }

  private String assignee(String name, TokenOwner self) {
    if (!name.isEmpty() && !tokens.staff().contains(name)) {
      throw Query.mustBe("user", "one of the staff who has a token");
    }
    return name.isEmpty() ? self.name() : name;
  }

  private static TokenOwner require(Context http, TokenOwner.Kind role) {
    TokenOwner user = FirmAccess.staffOf(http);
    if (user == null || !user.may(role)) {
      throw new Refusal(
          HttpStatus.FORBIDDEN, "this needs a named user with the role " + role.label());
    }
    return user;
  }

  private static String text(JsonNode body, String field, int mostChars) {
    JsonNode value = body.path(field);
    if (body.hasNonNull(field) && !(value.isTextual() && value.asText().length() <= mostChars)) {
      throw Query.mustBe(field, "text of at most " + mostChars + " characters");
    }
    return value.asText("").strip();
  }

  private static <T extends Labelled> T oneOf(JsonNode body, String field, Set<T> choices) {
    return choices.stream()
        .filter(choice -> choice.label().equals(body.path(field).asText()))
        .findFirst()
        .orElseThrow(
            () ->
                Query.mustBe(
                    field,
                    "one of "
                        + choices.stream().map(Labelled::label).collect(Collectors.joining(", "))));
  }
}

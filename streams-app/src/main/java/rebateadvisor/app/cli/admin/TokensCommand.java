package rebateadvisor.app.cli.admin;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import rebateadvisor.app.cli.options.ConfigOption;
import rebateadvisor.app.cli.output.StrictOutput;
import rebateadvisor.app.cli.output.TextTable;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.web.token.FirmToken;
import rebateadvisor.app.web.token.TokenFile;
import rebateadvisor.app.web.token.TokenOwner;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Rules;

@Command(
    name = "tokens",
    description =
        "Issues, lists and revokes the tokens of the exchange's staff and of firms. A running"
            + " service follows each change.",
    footer = {"%nExample:", "  rebate-advisor tokens issue --firm ALPHA --config service.yaml"})
public final class TokensCommand {
  private static final String EXAMPLE = "%nExample:%n  rebate-advisor tokens ";
  private static final String WHERE = " --config service.yaml";
  private static final int MAX_DAYS = 3_650;
  private static final int MAX_TEXT_CHARACTERS = 128;

  @Spec private CommandSpec spec;

  /** The flags that name a token's owner. */
  private static final class Whose {
    @Option(names = "--firm", paramLabel = "NAME", description = "A firm of ledger.firms.")
    private @Nullable String firm;

    @Option(names = "--maker", paramLabel = "NAME", description = "A maker who is in no firm.")
    private @Nullable String maker;

    @Option(names = "--user", paramLabel = "NAME", description = "One of the exchange's staff.")
    private @Nullable String user;

    boolean has(TokenOwner other) {
      return user == null ? other.equals(owner()) : other.isStaff() && other.name().equals(user);
    }

    TokenOwner owner() {
      return user != null
          ? new TokenOwner(TokenOwner.Kind.VIEWER, user)
          : firm != null
              ? new TokenOwner(TokenOwner.Kind.FIRM, firm)
              : new TokenOwner(TokenOwner.Kind.MAKER, Objects.requireNonNull(maker));
    }
  }

  @Command(
      name = "issue",
      description = "Prints a new token, once. Only its hash is kept.",
      footer = EXAMPLE + "issue --firm ALPHA" + WHERE)
  void issue(
      @ArgGroup(multiplicity = "1") Whose whose,
      @Option(
              names = "--role",
              paramLabel = "ROLE",
              description = "For a user: viewer, analyst or approver.")
          @Nullable String role,
      @Option(names = "--days", paramLabel = "N", description = "Let it expire after this long.")
          @Nullable Integer days,
      @Option(names = "--note", paramLabel = "TEXT", description = "What it is for, for the list.")
          @Nullable String note,
      @Mixin ConfigOption config)
      throws IOException {
    ServiceConfig settings = config.read();
    TokenFile file = fileOf(settings);
    Rules.require(
        (role == null) == (whose.user == null),
        "--role",
        "be given with --user, and only then",
        Objects.toString(role, "missing"));
    TokenOwner owner =
        role == null ? whose.owner() : new TokenOwner(role(role), whose.owner().name());
    requirePlain("--user", whose.user);
    if (!owner.isStaff()) {
      requireKnown(owner, settings.ledger());
    }
    requirePlain("--note", note);
    if (days != null && (days < 1 || days > MAX_DAYS)) {
      throw new InvalidInputException("--days must be from 1 to " + MAX_DAYS + ", but is " + days);
    }
    Instant now = now();
    FirmToken.Issued issued =
        FirmToken.issue(owner, now, days == null ? null : now.plus(Duration.ofDays(days)), note);
    file.change(tokens -> Stream.concat(tokens.stream(), Stream.of(issued.kept())).toList());
    out().println(issued.token());
    StrictOutput.finish(out());
    String makers =
        owner.isStaff()
            ? "all firms, to the " + named(owner)
            : String.join(", ", owner.makers(settings.ledger()));
    String notice =
        "Token %s shows the data of %s. It cannot be shown again."
            .formatted(issued.kept().id(), makers);
    spec.commandLine().getErr().println(TextTable.plain(notice));
  }

  @Command(
      name = "list",
      description = "Lists the tokens, revoked ones too.",
      footer = EXAMPLE + "list" + WHERE)
  void list(@Mixin ConfigOption config) throws IOException {
    ServiceConfig settings = config.read();
    print(fileOf(settings).read(), settings);
  }

  @Command(
      name = "revoke",
      description = "Revokes one token, or all of a firm's, and so ends their open streams.",
      footer = EXAMPLE + "revoke 3f9c01d2a7b4" + WHERE)
  void revoke(
      @Parameters(arity = "0..1", paramLabel = "ID", description = "As list shows it.")
          @Nullable String id,
      @ArgGroup @Nullable Whose whose,
      @Mixin ConfigOption config)
      throws IOException {
    if ((id == null) == (whose == null)) {
      throw new InvalidInputException("give either a token's ID, or --firm, --maker or --user");
    }
    if (id != null && id.startsWith("raf_")) {
      throw new InvalidInputException(
          "ID must be the 12 characters after raf_, and not the token itself");
    }
    ServiceConfig settings = config.read();
    TokenFile file = fileOf(settings);
    Predicate<FirmToken> meant =
        token -> whose == null ? token.id().equals(id) : whose.has(token.owner());
    Instant now = now();
    List<FirmToken> after = new ArrayList<>();
    file.change(
        tokens -> {
          if (tokens.stream().noneMatch(meant)) {
            String which =
                whose == null
                    ? id
                    : "of " + (whose.user == null ? named(whose.owner()) : "user " + whose.user);
            throw new InvalidInputException(file.path() + " has no token " + which);
          }
          for (FirmToken token : tokens) {
            after.add(meant.test(token) && token.revoked() == null ? token.revokedAt(now) : token);
          }
          return after;
        });
    print(after.stream().filter(meant).toList(), settings);
  }

  private void print(List<FirmToken> tokens, ServiceConfig settings) throws IOException {
    TextTable table = new TextTable("ID", "OWNER", "STATE", "ISSUED", "EXPIRES", "REVOKED", "NOTE");
    for (FirmToken token : tokens) {
      table.add(
          token.id(),
          named(token.owner()),
          state(token, settings.ledger()),
          token.issued().toString(),
          Objects.toString(token.expires(), "-"),
          Objects.toString(token.revoked(), "-"),
          Objects.toString(token.note(), "-"));
    }
    table.print(out());
    StrictOutput.finish(out());
  }

  private static String state(FirmToken token, LedgerSettings ledger) {
    FirmToken.Validity validity = token.validity(now());
    return validity == FirmToken.Validity.ACTIVE
            && !token.owner().isStaff()
            && token.owner().makers(ledger).isEmpty()
        ? "orphaned"
        : validity.label();
  }

  private static TokenOwner.Kind role(String label) {
    return EnumSet.range(TokenOwner.Kind.VIEWER, TokenOwner.Kind.APPROVER).stream()
        .filter(kind -> kind.label().equals(label))
        .findFirst()
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "--role must be viewer, analyst or approver, but is " + label));
  }

  private static void requireKnown(TokenOwner owner, LedgerSettings ledger) {
    if (owner.kind() == TokenOwner.Kind.MAKER) {
      requirePlain("--maker", owner.name());
    }
    if (owner.makers(ledger).isEmpty()) {
      throw new InvalidInputException(
          owner.kind() == TokenOwner.Kind.FIRM
              ? "--firm must be one of ledger.firms, but is %s; for a maker in no firm, use --maker"
                  .formatted(owner.name())
              : "--maker must be in no firm, but %s is in %s; use --firm"
                  .formatted(owner.name(), ledger.firmOf(owner.name()).name()));
    }
  }

  private static void requirePlain(String flag, @Nullable String text) {
    if (text != null
        && (text.isBlank()
            || text.length() > MAX_TEXT_CHARACTERS
            || !TextTable.plain(text).equals(text))) {
      throw new InvalidInputException(
          flag + " must be 1 to " + MAX_TEXT_CHARACTERS + " printable characters");
    }
  }

  private static TokenFile fileOf(ServiceConfig settings) {
    Path path = settings.http().firmTokens();
    if (path == null) {
      throw new InvalidInputException(
          "--config must be the service's config file, and name the tokens' file in"
              + " http.firm_tokens");
    }
    return new TokenFile(path);
  }

  private static String named(TokenOwner owner) {
    return owner.kind().label() + " " + owner.name();
  }

  private static Instant now() {
    return Instant.now().truncatedTo(ChronoUnit.SECONDS);
  }

  private PrintWriter out() {
    return spec.commandLine().getOut();
  }
}

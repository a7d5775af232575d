package rebateadvisor.app.web.token;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import rebateadvisor.app.state.Json;
import rebateadvisor.precompute.text.AtomicFiles;
import rebateadvisor.precompute.text.FileErrors;
import rebateadvisor.precompute.yaml.YamlNode;

/**
 * The file of the firms' tokens. It is written as JSON, a token to a line, and read as strictly as
 * the config: a misspelt {@code revoked}, or a file cut short, must not leave a token working.
 */
public record TokenFile(Path path) {
  private static final int FORMAT = 1;

  /** A file that is not there yet holds none. */
  public List<FirmToken> read() {
    return Files.notExists(path) ? List.of() : parse(YamlNode.read(path));
  }

  /** Replaces the tokens, under a lock so that one command cannot undo another's revocation. */
  public void change(UnaryOperator<List<FirmToken>> change) {
    try (FileChannel lock =
        FileChannel.open(
            Path.of(path + ".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      lock.lock();
      List<String> lines = change.apply(read()).stream().map(TokenFile::line).toList();
      String text =
          "{\"format\": " + FORMAT + ", \"tokens\": [\n" + String.join(",\n", lines) + "\n]}\n";
      // A file that the service would refuse would shut out every firm.
      parse(YamlNode.parse(text, path + ", as it would be written"));
      AtomicFiles.write(path, text);
    } catch (IOException e) {
      throw FileErrors.refusal("cannot write " + path, e);
    }
  }

  private static String line(FirmToken token) {
    Map<String, String> fields = new LinkedHashMap<>();
    fields.put("id", token.id());
    fields.put(token.owner().kind().label(), token.owner().name());
    fields.put("sha256", token.sha256());
    fields.put("issued", token.issued().toString());
    Optional.ofNullable(token.expires()).ifPresent(time -> fields.put("expires", time.toString()));
    Optional.ofNullable(token.revoked()).ifPresent(time -> fields.put("revoked", time.toString()));
    Optional.ofNullable(token.note()).ifPresent(note -> fields.put("note", note));
    return "  " + new String(Json.write(fields), UTF_8);
  }

  private static List<FirmToken> parse(YamlNode root) {
    if (!root.isMapping()) {
      // Not shown, since it may be a token that was saved here by mistake.
      throw root.error("must be a file that the tokens command wrote");
    }
    if (root.get("format").integer() != FORMAT) {
      throw root.get("format").mustBe(FORMAT + " for this release");
    }
    List<FirmToken> tokens = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (YamlNode entry : root.allowKeys("format", "tokens").get("tokens").items()) {
      FirmToken token = token(entry);
      if (!seen.add(token.id()) || !seen.add(token.sha256())) {
        throw entry.error("has the id or the hash of an earlier token");
      }
      tokens.add(token);
    }
    return tokens;
  }

  private static FirmToken token(YamlNode entry) {
    entry.allowKeys(
        "id",
        "firm",
        "maker",
        "viewer",
        "analyst",
        "approver",
        "sha256",
        "issued",
        "expires",
        "revoked",
        "note");
    List<TokenOwner.Kind> kinds =
        Stream.of(TokenOwner.Kind.values())
            .filter(each -> entry.find(each.label()).isPresent())
            .toList();
    if (kinds.size() != 1) {
      throw entry.error(
          "must have either a firm or a maker, or else one of viewer, analyst and approver");
    }
    TokenOwner.Kind kind = kinds.get(0);
    if (!entry.get("sha256").text().matches("[0-9a-f]{64}")) {
      throw entry.get("sha256").error("must be 64 hex digits");
    }
    return new FirmToken(
        entry.get("id").text(),
        new TokenOwner(kind, entry.get(kind.label()).text()),
        entry.get("sha256").text(),
        time(entry.get("issued")),
        entry.find("expires").map(TokenFile::time).orElse(null),
        entry.find("revoked").map(TokenFile::time).orElse(null),
        entry.find("note").map(YamlNode::text).orElse(null));
  }

  private static Instant time(YamlNode node) {
    try {
      return Instant.parse(node.text());
    } catch (DateTimeException e) {
      throw node.mustBe("a time such as 2023-10-23T13:30:00Z");
    }
  }
}

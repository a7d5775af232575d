package rebateadvisor.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.web.token.TokenFile;
import rebateadvisor.app.web.token.TokenWatch;

class TokensCommandTest {
  @TempDir Path directory;
  private Path file;
  private Path config;

  @BeforeEach
  void configure() throws IOException {
    file = directory.resolve("tokens.json");
    config =
        Files.writeString(
            directory.resolve("service.yaml"),
            "http: {firm_tokens: '%s'}\nledger: {firms: {ALPHA: {makers: [MM1]}}}".formatted(file));
  }

  @Test
  void aTokenIsShownOnceAndOnlyItsHashIsKept() {
    Cli issued = tokens("issue", "--firm=ALPHA", "--note=desk 2");

    assertThat(issued.out()).matches("raf_[0-9a-f]{12}_[0-9a-f]{64}\\R");
    String[] parts = issued.out().strip().split("_", -1);
    assertThat(issued.err()).contains(parts[1], "MM1").doesNotContain(parts[2]);
    assertThat(file).content().contains(parts[1]).doesNotContain(parts[2]);
    assertThat(tokens("list").out())
        .containsPattern(parts[1] + " +firm ALPHA +active .*desk 2")
        .doesNotContain(parts[2]);
  }

  @Test
  void namesStayText() {
    List<String> names = List.of("<script>", "=1+1", "a|b", "null", "0x10", "\"a\": #\\", "é😀");
    names.forEach(name -> assertThat(tokens("issue", "--maker=" + name).exitCode()).isZero());

    assertThat(new TokenFile(file).read()).map(token -> token.owner().name()).isEqualTo(names);
  }

  @Test
  void revokingAFirmTakesAllHerTokensAndNoneOfAMakerWithHerName() {
    tokens("issue", "--firm=ALPHA");
    tokens("issue", "--firm=ALPHA");
    tokens("issue", "--maker=ALPHA");

    assertThat(tokens("revoke", "--firm=ALPHA").out().lines()).hasSize(3);
    assertThat(new TokenFile(file).read())
        .map(token -> token.revoked() != null)
        .containsExactly(true, true, false);
  }

  @Test
  void aTokenStopsWorkingWhenItExpiresOrItsFileHasGoneUnread() {
    String token = tokens("issue", "--firm=ALPHA", "--days=2").out().strip();
    AtomicReference<Instant> now = new AtomicReference<>(Instant.now());
    TokenWatch watch = new TokenWatch(new TokenFile(file), now::get);

    now.set(now.get().plus(Duration.ofDays(1)));
    assertThat(watch.find(token)).isEmpty();
    watch.refresh();
    assertThat(watch.find(token)).isPresent();
    now.set(now.get().plus(Duration.ofDays(1)));
    watch.refresh();
    assertThat(watch.find(token)).isEmpty();
  }

  @Test
  void badInputNamesItsCause() {
    String token = tokens("issue", "--firm=ALPHA").out().strip();

    refused(tokens("issue", "--firm=GAMMA"), "one of ledger.firms, but is GAMMA");
    refused(tokens("issue", "--maker=MM1"), "MM1 is in ALPHA");
    refused(tokens("issue", "--maker="), "--maker must be 1 to 128");
    refused(tokens("issue", "--firm=ALPHA", "--days=0"), "--days must be from 1");
    refused(tokens("revoke"), "give either");
    refused(tokens("revoke", "abc"), "has no token abc");
    assertThat(tokens("revoke", token).err()).contains("not the token").doesNotContain(token);
    refused(Cli.run("tokens", "list"), "http.firm_tokens");
  }

  @Test
  void aDamagedFileIsRefusedAndLeftAsItIs() throws IOException {
    tokens("issue", "--firm=ALPHA");
    tokens("revoke", "--firm=ALPHA");
    String sound = Files.readString(file);

    for (String damaged :
        List.of(
            "",
            sound.replace("revoked", "revokd"),
            sound.replace("\"format\": 1", "\"format\": 2"),
            sound.substring(0, sound.indexOf(",\"revoked")))) {
      Files.writeString(file, damaged);
      refused(tokens("issue", "--firm=ALPHA"), file.toString());
      assertThat(file).hasContent(damaged);
    }
  }

  private Cli tokens(String... words) {
    return Cli.run(
        Stream.of(List.of("tokens"), List.of(words), List.of("--config=" + config))
            .flatMap(List::stream)
            .toArray());
  }

  private static void refused(Cli result, String cause) {
    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.out()).isEmpty();
    assertThat(result.err()).contains(cause);
  }
}

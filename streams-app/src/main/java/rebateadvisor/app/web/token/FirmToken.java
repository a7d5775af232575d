package rebateadvisor.app.web.token;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.SecureRandom;
import java.time.Instant;
import java.util.HexFormat;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.text.Sha256;
import rebateadvisor.solver.model.Labelled;

/**
 * What is kept of a firm's token. The token itself is {@code raf_ID_SECRET}. The secret is 256
 * random bits, which cannot be guessed from a plain hash, so it needs no salt or slow hash.
 *
 * @param id names the token in lists, and is no secret
 * @param sha256 of the whole token, in hex
 */
public record FirmToken(
    String id,
    TokenOwner owner,
    String sha256,
    Instant issued,
    @Nullable Instant expires,
    @Nullable Instant revoked,
    @Nullable String note) {
  private static final Pattern SHAPE = Pattern.compile("raf_[0-9a-f]{12}_[0-9a-f]{64}");
  private static final SecureRandom RANDOM = new SecureRandom();

  /** Only an active token opens anything. */
  public enum Validity implements Labelled {
    ACTIVE,
    EXPIRED,
    REVOKED
  }

  /** A new token, and what is kept of it. */
  public record Issued(String token, FirmToken kept) {
    @Override
    public String toString() {
      return "token " + kept.id;
    }
  }

  public static Issued issue(
      TokenOwner owner, Instant now, @Nullable Instant expires, @Nullable String note) {
    String id = randomHex(6);
    String token = "raf_" + id + "_" + randomHex(32);
    return new Issued(token, new FirmToken(id, owner, hash(token), now, expires, null, note));
  }

  public static boolean looksLikeOne(String text) {
    return SHAPE.matcher(text).matches();
  }

  public Validity validity(Instant now) {
    if (revoked != null) {
      return Validity.REVOKED;
    }
    return expires != null && !now.isBefore(expires) ? Validity.EXPIRED : Validity.ACTIVE;
  }

  public FirmToken revokedAt(Instant now) {
    return new FirmToken(id, owner, sha256, issued, expires, now, note);
  }

  private static String randomHex(int bytes) {
    byte[] random = new byte[bytes];
    RANDOM.nextBytes(random);
    return HexFormat.of().formatHex(random);
  }

  public static String hash(String token) {
    return Sha256.of(token.getBytes(UTF_8));
  }
}

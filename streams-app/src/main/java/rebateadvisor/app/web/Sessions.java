package rebateadvisor.app.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.InstantSource;
import java.util.HexFormat;
import java.util.Objects;
import java.util.Optional;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * A browser's session, as a cookie that names a token's hash and is signed with the operators'
 * token. So any instance knows it, and it ends when its token is revoked.
 */
final class Sessions {
  /** Stands for the operators' shared token, in place of a hash. */
  static final String OPERATORS = "operators";

  private static final String COOKIE = "rebate_session";
  private static final Duration LIFE = Duration.ofHours(12);

  private final byte[] secret;
  private final InstantSource clock;

  Sessions(String secret, InstantSource clock) {
    this.secret = secret.getBytes(UTF_8);
    this.clock = clock;
  }

  void begin(Context http, String holder) {
    String claim = holder + "." + clock.instant().plus(LIFE).getEpochSecond();
    set(http, claim + "." + signature(claim), LIFE);
  }

  void end(Context http) {
    set(http, "", Duration.ZERO);
  }

  /**
   * What {@link #begin} was given, if the request has a session that is sound and has not lapsed.
   */
  Optional<String> holder(Context http) {
    String[] parts = Objects.toString(http.cookie(COOKIE), "").split("\\.", -1);
    return parts.length == 3
            && MessageDigest.isEqual(
                signature(parts[0] + "." + parts[1]).getBytes(UTF_8), parts[2].getBytes(UTF_8))
            && Long.parseLong(parts[1]) > clock.instant().getEpochSecond()
        ? Optional.of(parts[0])
        : Optional.empty();
  }

  private static void set(Context http, String value, Duration life) {
    boolean secure = Objects.toString(http.header("Origin"), "").startsWith("https:");
    http.header(
        "Set-Cookie",
        "%s=%s; Path=/; Max-Age=%s; HttpOnly; SameSite=Strict%s"
            .formatted(COOKIE, value, life.toSeconds(), secure ? "; Secure" : ""));
  }

  private String signature(String claim) {
    try {
      Mac mac = Mac.getInstance("HmacSHA256");
      mac.init(new SecretKeySpec(secret, mac.getAlgorithm()));
      return HexFormat.of().formatHex(mac.doFinal(claim.getBytes(UTF_8)));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }
}

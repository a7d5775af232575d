package rebateadvisor.app.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.InvalidInputException;

/** Where HTTP listens, and the operators' token. Off loopback there is always one. */
public final class HttpAccess {
  public static final String TOKEN_VARIABLE = "REBATE_HTTP_TOKEN";
  public static final String DEFAULT_HOST = "127.0.0.1";

  private static final Pattern TOKEN = Pattern.compile("[!-~]{16,1024}");
  private static final Pattern LOOPBACK_HOST =
      Pattern.compile(
          "(localhost|127(\\.\\d{1,3}){3}|\\[(::|(0:){7})1])(:\\d+)?", Pattern.CASE_INSENSITIVE);

  private final InetAddress address;
  private final int port;
  private final @Nullable String token;

  private HttpAccess(InetAddress address, int port, @Nullable String token) {
    this.address = address;
    this.port = port;
    this.token = token;
  }

  /** On 127.0.0.1 without a token; port 0 takes any free port. */
  public static HttpAccess loopback(int port) {
    return of(DEFAULT_HOST, port, null);
  }

  /** An empty token counts as none. */
  public static HttpAccess of(String host, int port, @Nullable String token) {
    InetAddress address;
    try {
      address = InetAddress.getByName(host);
    } catch (UnknownHostException e) {
      throw new InvalidInputException(
          "--http-host must be an address of this machine, but is " + host, e);
    }
    // A secret made from a file often ends in a newline.
    String secret = token == null ? "" : token.strip();
    if (secret.isEmpty()) {
      if (!address.isLoopbackAddress()) {
        throw new InvalidInputException(
            "--http-host "
                + host
                + " would show makers' positions to other machines, so it needs a token in the"
                + " environment variable "
                + TOKEN_VARIABLE
                + "; `openssl rand -hex 32` makes one");
      }
      return new HttpAccess(address, port, null);
    }
    if (!TOKEN.matcher(secret).matches()) {
      throw new InvalidInputException(
          TOKEN_VARIABLE + " must be 16 to 1024 printable ASCII characters without spaces");
    }
    return new HttpAccess(address, port, secret);
  }

  /** The address as a URL spells it. */
  public String host() {
    return address instanceof Inet6Address
        ? "[" + address.getHostAddress() + "]"
        : address.getHostAddress();
  }

  /** Signs sessions. With no token nobody needs one, so any secret will do. */
  String secret() {
    return Objects.requireNonNullElse(token, "none");
  }

  boolean hasToken() {
    return token != null;
  }

  int port() {
    return port;
  }

  /**
   * Without a token, the name must be loopback's own: a foreign page could otherwise point its own
   * name at 127.0.0.1 and read the answers.
   */
  boolean acceptsHost(@Nullable String hostHeader) {
    return token != null || (hostHeader != null && LOOPBACK_HOST.matcher(hostHeader).matches());
  }

  /** Takes the token as a Bearer, or from a browser as the Basic password of any user. */
  boolean acceptsCredentials(@Nullable String authorization) {
    if (token == null) {
      return true;
    }
    // The time that this takes depends only on the length of its first argument.
    return authorization != null
        && MessageDigest.isEqual(offered(authorization).getBytes(UTF_8), token.getBytes(UTF_8));
  }

  /** The token in an Authorization header; empty if it has none. */
  static String offered(@Nullable String authorization) {
    if (authorization == null) {
      return "";
    }
    String[] parts = authorization.strip().split(" +", 2);
    if (parts.length < 2) {
      return "";
    }
    if (parts[0].equalsIgnoreCase("Basic")) {
      try {
        String pair = new String(Base64.getDecoder().decode(parts[1]), UTF_8);
        return pair.substring(pair.indexOf(':') + 1);
      } catch (IllegalArgumentException notBase64) {
        return "";
      }
    }
    return parts[0].equalsIgnoreCase("Bearer") ? parts[1] : "";
  }
}

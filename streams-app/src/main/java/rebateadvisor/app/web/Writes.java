package rebateadvisor.app.web;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import rebateadvisor.app.state.Json;
import rebateadvisor.solver.model.InvalidInputException;

/** Guards the routes that write: against other sites, large bodies and floods. Thread-safe. */
final class Writes {
  static final int MAX_BODY_BYTES = 16_384;
  static final int MAX_PER_MINUTE = 120;
  private static final int MAX_WRITERS = 10_000;

  private final InstantSource clock;
  private final Map<String, Integer> countByWriter = new HashMap<>();
  private long minute;

  Writes(InstantSource clock) {
    this.clock = clock;
  }

  /** Another site's page cannot send JSON without asking first, which this server never allows. */
  JsonNode body(Context http, String writer) throws IOException {
    String site = http.header("Sec-Fetch-Site");
    String origin = http.header("Origin");
    // Behind a proxy the Host header may be another, so the browser's own word comes first.
    if (site != null
        ? !site.equals("same-origin")
        : origin != null && !origin.endsWith("://" + http.header("Host"))) {
      throw new Refusal(HttpStatus.FORBIDDEN, "another site's page may not write here");
    }
    if (!Objects.toString(http.contentType(), "").matches("(?i)application/json\\s*(;.*)?")) {
      throw new Refusal(HttpStatus.UNSUPPORTED_MEDIA_TYPE, "Content-Type must be application/json");
    }
    if (!admits(writer)) {
      throw new Refusal(
          HttpStatus.TOO_MANY_REQUESTS,
          "at most " + MAX_PER_MINUTE + " writes are taken in a minute");
    }
    byte[] bytes = http.bodyInputStream().readNBytes(MAX_BODY_BYTES + 1);
    if (bytes.length > MAX_BODY_BYTES) {
      throw new Refusal(
          HttpStatus.CONTENT_TOO_LARGE, "the body must have at most " + MAX_BODY_BYTES + " bytes");
    }
    try {
      JsonNode body = Json.read(bytes, JsonNode.class);
      if (body.isObject()) {
        return body;
      }
    } catch (InvalidInputException notJson) {
      // Refused below.
    }
    throw Query.mustBe("the body", "a JSON object");
  }

  private synchronized boolean admits(String writer) {
    long now = TimeUnit.MILLISECONDS.toMinutes(clock.millis());
    if (now != minute || countByWriter.size() >= MAX_WRITERS) {
      minute = now;
      countByWriter.clear();
    }
    return countByWriter.merge(writer, 1, Integer::sum) <= MAX_PER_MINUTE;
  }
}

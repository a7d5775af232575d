package rebateadvisor.app.web;

import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.Optional;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.Timestamps;

/** A request's query parameters. An empty one counts as missing. */
record Query(Context http) {
  Optional<String> text(String name) {
    return Optional.ofNullable(http.queryParam(name)).filter(text -> !text.isEmpty());
  }

  String required(String name) {
    return text(name).orElseThrow(() -> mustBe(name, "given"));
  }

  Optional<Double> number(String name) {
    try {
      return text(name).map(text -> new BigDecimal(text).doubleValue());
    } catch (NumberFormatException e) {
      throw mustBe(name, "a number");
    }
  }

  /** A time without an offset is in this zone. */
  Optional<Long> timeNanos(String name, ZoneId zone) {
    try {
      return text(name).map(text -> Timestamps.parse(text, zone));
    } catch (BadEventException e) {
      throw mustBe(name, "a time such as 2023-10-23T13:30:00Z");
    }
  }

  static Refusal mustBe(String name, String rule) {
    return new Refusal(HttpStatus.BAD_REQUEST, name + " must be " + rule);
  }
}

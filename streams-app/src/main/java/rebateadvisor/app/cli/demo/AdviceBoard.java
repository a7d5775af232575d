package rebateadvisor.app.cli.demo;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.state.Json;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.model.Side;

/** The newest advice for each maker and option, as a table for a terminal. */
final class AdviceBoard {

  private static final String ROW = "%-12s %-19s %6s %6s  %-14s %7s %9s  %-14s %7s %9s  %s";

  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT);

  private final Map<String, byte[]> adviceByKey = new TreeMap<>();
  private String newestKey = "";

  private long records;

  void add(String key, byte[] json) {
    adviceByKey.put(key, json);
    newestKey = key;
    records++;
  }

  /** False before any advice, and while a change of spread has been read for only some makers. */
  boolean isWhole() {
    Map<String, Set<String>> spreadsBySymbol = new HashMap<>();
    for (byte[] json : adviceByKey.values()) {
      JsonNode advice = Json.read(json, JsonNode.class);
      spreadsBySymbol
          .computeIfAbsent(advice.path("symbol").asText(), symbol -> new HashSet<>())
          .add(advice.path("spread_ticks").asText());
    }
    return records > 0
        && spreadsBySymbol.values().stream().allMatch(spreads -> spreads.size() == 1);
  }

  List<String> lines(ZoneId zone) {
    JsonNode newest = Json.read(adviceByKey.get(newestKey), JsonNode.class);
    List<String> lines = new ArrayList<>();
    String time = TIME.format(Instant.parse(newest.path("ts").asText()).atZone(zone));
    lines.add(
        "%s %s, model %s, %s advice records read from %s"
            .formatted(time, zone, newest.path("model").asText(), records, Topics.ADVICE));
    lines.add(
        ROW.formatted(
            "MAKER", "OPTION", "DELTA", "SPREAD", "BID", "IMPROVE", "TOUCH", "ASK", "IMPROVE",
            "TOUCH", "HEDGE"));
    adviceByKey.values().forEach(advice -> lines.add(row(Json.read(advice, JsonNode.class))));
    lines.add(
        "SPREAD is in ticks. IMPROVE and TOUCH are the rebates for each regime, in price points per"
            + " lot per second.");
    return lines;
  }

  private static String row(JsonNode advice) {
    List<String> cells = new ArrayList<>();
    cells.add(advice.path("maker").asText());
    cells.add(advice.path("symbol").asText());
    cells.add(String.format(Locale.ROOT, "%+.2f", advice.path("portfolio_delta").asDouble()));
    if (!advice.path("status").asText().equals("ok")) {
      return "%-12s %-19s %6s  no advice: %s"
          .formatted(cells.get(0), cells.get(1), cells.get(2), advice.path("status").asText());
    }
    cells.add(advice.path("spread_ticks").asText());
    for (Side side : Side.values()) {
      JsonNode quote = advice.path(side.label());
      String price =
          quote.path("price").isNull()
              ? ""
              : String.format(Locale.ROOT, "%.2f", quote.path("price").asDouble());
      cells.add("%-7s %s".formatted(quote.path("regime").asText(), price));
      cells.add(String.format(Locale.ROOT, "%.4f", quote.path("improve_rebate").asDouble()));
      cells.add(String.format(Locale.ROOT, "%.4f", quote.path("touch_rebate").asDouble()));
    }
    BigDecimal hedge = advice.path("hedge").path(cells.get(1)).decimalValue();
    String verb = hedge.signum() > 0 ? "buy " : "sell ";
    StringJoiner notes = new StringJoiner(" ");
    notes.add(hedge.signum() == 0 ? "-" : verb + Decimals.format(hedge.abs()));
    advice.path("flags").forEach(flag -> notes.add(flag.asText()));
    cells.add(notes.toString());
    return ROW.formatted(cells.toArray());
  }
}

package rebateadvisor.app.advice;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.marketdata.Timestamps;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Prices;

/** Writes advice as {@code rebate.advice} carries it. */
public final class AdviceJson {
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN)
          .build();

  private AdviceJson() {}

  public static byte[] write(Advice advice, long tsNanos) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(768);
    try (JsonGenerator json = JSON.createGenerator(bytes)) {
      json.writeStartObject();
      json.writeStringField("ts", Timestamps.format(tsNanos));
      json.writeStringField("book", advice.book());
      json.writeStringField("maker", advice.maker());
      json.writeStringField("symbol", advice.symbol());
      json.writeStringField("model", advice.model());
      if (advice.profile() != null) {
        json.writeStringField("profile", advice.profile());
      }
      json.writeStringField("status", advice.status().label());
      json.writeNumberField("portfolio_delta", advice.portfolioDelta());
      if (advice.portfolioVega() != null) {
        json.writeNumberField("portfolio_vega", advice.portfolioVega());
      }
      writeQuoting(json, advice.quoting());
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static void writeQuoting(JsonGenerator json, Advice.@Nullable Quoting quoting)
      throws IOException {
    if (quoting == null) {
      json.writeNullField("spread_ticks");
      json.writeNullField("bid");
      json.writeNullField("ask");
    } else {
      json.writeNumberField("spread_ticks", quoting.spreadTicks());
      writeSide(json, "bid", quoting.bid());
      writeSide(json, "ask", quoting.ask());
    }
    json.writeObjectFieldStart("hedge");
    if (quoting != null) {
      for (Map.Entry<String, Long> leg : quoting.hedgeContracts().entrySet()) {
        json.writeNumberField(leg.getKey(), leg.getValue());
      }
    }
    json.writeEndObject();
    json.writeArrayFieldStart("flags");
    if (quoting != null) {
      for (Advice.Flag flag : quoting.flags()) {
        json.writeString(flag.label());
      }
    }
    json.writeEndArray();
  }

  private static void writeSide(JsonGenerator json, String name, Advice.SideAdvice side)
      throws IOException {
    json.writeObjectFieldStart(name);
    json.writeStringField("regime", side.regime().label());
    if (side.priceNanos() == Event.NO_PRICE) {
      json.writeNullField("price");
    } else {
      json.writeNumberField("price", Prices.fromNanos(side.priceNanos()));
    }
    json.writeStringField("unpaid_regime", side.unpaidRegime().label());
    json.writeStringField("target", side.target().label());
    writeRate(json, "improve_rebate", side.improveRebate());
    writeRate(json, "touch_rebate", side.touchRebate());
    writeRate(json, "lub", side.lub());
    writeRate(json, "mfr", side.mfr());
    json.writeEndObject();
  }

  private static void writeRate(JsonGenerator json, String name, double rate) throws IOException {
    if (Double.isNaN(rate)) {
      json.writeNullField(name);
    } else {
      json.writeNumberField(name, rate);
    }
  }
}

package rebateadvisor.app.advice;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Labelled;
import rebateadvisor.solver.model.Rebate;
import rebateadvisor.solver.model.Regime;

/**
 * Writes advice as {@code rebate.advice} carries it. The shape is fixed, so it is spelt out here: a
 * general JSON generator took a third of the stream thread's time. For one thread.
 */
public final class AdviceJson {
  private static final String[] STATUSES = labels(Advice.Status.values());
  private static final String[] FLAGS = labels(Advice.Flag.values());
  private static final String[] REGIMES = labels(Regime.values());

  private final StringBuilder json = new StringBuilder(768);

  /** One event's advice, for however many makers, has one time. */
  private long lastNanos;

  private String lastTime = Timestamps.format(0);

  public byte[] write(Advice advice, long tsNanos) {
    if (tsNanos != lastNanos) {
      lastNanos = tsNanos;
      lastTime = Timestamps.format(tsNanos);
    }
    json.setLength(0);
    json.append("{\"ts\":\"").append(lastTime);
    text("\",\"book\":", advice.book());
    text(",\"maker\":", advice.maker());
    text(",\"symbol\":", advice.symbol());
    text(",\"model\":", advice.model());
    if (advice.profile() != null) {
      text(",\"profile\":", advice.profile());
    }
    json.append(",\"status\":").append(STATUSES[advice.status().ordinal()]);
    json.append(",\"portfolio_delta\":").append(advice.portfolioDelta().toPlainString());
    if (advice.portfolioVega() != null) {
      json.append(",\"portfolio_vega\":").append(advice.portfolioVega().toPlainString());
    }
    if (advice.quoting() == null) {
      json.append(",\"spread_ticks\":null,\"bid\":null,\"ask\":null,\"hedge\":{},\"flags\":[]}");
    } else {
      quoting(advice.quoting());
    }
    return json.toString().getBytes(UTF_8);
  }

  private void quoting(Advice.Quotes quoting) {
    json.append(",\"spread_ticks\":").append(quoting.spreadTicks());
    side(",\"bid\":{\"regime\":", quoting.bid());
    side(",\"ask\":{\"regime\":", quoting.ask());
    json.append(",\"hedge\":{");
    String comma = "";
    for (Map.Entry<String, BigDecimal> leg : quoting.hedgeContracts().entrySet()) {
      text(comma, leg.getKey());
      json.append(':').append(leg.getValue().toPlainString());
      comma = ",";
    }
    json.append("},\"flags\":[");
    comma = "";
    for (Advice.Flag flag : quoting.flags()) {
      json.append(comma).append(FLAGS[flag.ordinal()]);
      comma = ",";
    }
    json.append("]}");
  }

  private void side(String before, Advice.SideAdvice side) {
    json.append(before).append(REGIMES[side.regime().ordinal()]).append(",\"price\":");
    price(side.priceNanos());
    json.append(",\"unpaid_regime\":").append(REGIMES[side.unpaidRegime().ordinal()]);
    json.append(",\"target\":").append(REGIMES[side.target().ordinal()]);
    json.append(side.rates().json()).append(",\"share\":");
    json.append(side.share() == 1 ? "1" : rate(side.share())).append('}');
  }

  static String rates(Rebate improve, Rebate touch, double lub, double mfr) {
    return ",\"improve_rebate\":"
        + rate(improve.perSecond())
        + ",\"touch_rebate\":"
        + rate(touch.perSecond())
        + ",\"lub\":"
        + rate(lub)
        + ",\"mfr\":"
        + rate(mfr)
        + ",\"improve_per_contract\":"
        + rate(improve.perContract())
        + ",\"touch_per_contract\":"
        + rate(touch.perContract());
  }

  /** As {@link Prices#fromNanos} would print it; prices are above 0. */
  private void price(long nanos) {
    if (nanos == Event.NO_PRICE) {
      json.append("null");
      return;
    }
    json.append(nanos / 1_000_000_000);
    int rest = (int) (nanos % 1_000_000_000);
    if (rest != 0) {
      json.append('.');
    }
    while (rest != 0) {
      json.append((char) ('0' + rest / 100_000_000));
      rest = rest % 100_000_000 * 10;
    }
  }

  private static String rate(double rate) {
    return Double.isFinite(rate) ? NumberOutput.toString(rate, true) : "null";
  }

  private void text(String before, String text) {
    json.append(before).append('"');
    int from = 0;
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c < ' ' || c == '"' || c == '\\' || Character.isSurrogate(c)) {
        json.append(text, from, at).append("\\u").append(HexFormat.of().toHexDigits(c));
        from = at + 1;
      }
    }
    json.append(text.substring(from)).append('"');
  }

  private static String[] labels(Labelled[] constants) {
    return Arrays.stream(constants).map(each -> '"' + each.label() + '"').toArray(String[]::new);
  }
}

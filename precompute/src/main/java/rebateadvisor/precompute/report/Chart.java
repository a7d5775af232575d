package rebateadvisor.precompute.report;

import static j2html.TagCreator.div;
import static j2html.TagCreator.figcaption;
import static j2html.TagCreator.figure;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import j2html.tags.DomContent;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import rebateadvisor.solver.model.Labelled;

/** A figure as data, which report.js draws. A value that is not finite leaves a gap. */
final class Chart {
  private static final MathContext DIGITS = new MathContext(6);

  /** What the x axis holds. */
  enum Kind implements Labelled {
    LINES,
    /** Seconds since 1970, shown in UTC. */
    TIME,
    /** Whole numbers, with a bar for each series. */
    BARS
  }

  private final String title;
  private final ObjectNode spec = JsonNodeFactory.instance.objectNode();
  private final ArrayNode series = spec.putArray("series");
  private final int points;

  Chart(String title, Kind kind, String xLabel, String yLabel, double[] x) {
    this.title = title;
    points = x.length;
    spec.put("kind", kind.label()).put("xLabel", xLabel).put("yLabel", yLabel);
    Arrays.stream(x).forEach(spec.putArray("x")::add);
  }

  /** Adds a series, given by the index of each x. */
  Chart add(String label, IntToDoubleFunction valueAt) {
    ArrayNode values = series.addObject().put("label", label).putArray("y");
    for (int i = 0; i < points; i++) {
      double value = valueAt.applyAsDouble(i);
      if (Double.isFinite(value)) {
        values.add(BigDecimal.valueOf(value).round(DIGITS).stripTrailingZeros());
      } else {
        values.addNull();
      }
    }
    return this;
  }

  /** As {@link #add}, but drawn as dots. */
  Chart mark(String label, IntToDoubleFunction valueAt) {
    add(label, valueAt);
    ((ObjectNode) series.get(series.size() - 1)).put("dots", true);
    return this;
  }

  DomContent html() {
    return figure(figcaption(title), div().withClass("chart").withData("chart", spec.toString()));
  }
}

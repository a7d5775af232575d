package rebateadvisor.app.cli.design;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.cli.output.TextTable;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.precompute.tables.SummaryJson;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.precompute.validation.Cautions;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.DesignSummary;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.ExistingSchedule;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * What {@code solve} prints.
 *
 * @param tables null if none were written
 * @param designSeconds steps (b) and (c) alone
 * @param totalSeconds with verification, the policies and writing
 */
record SolveReport(
    Design design, @Nullable Path tables, double designSeconds, double totalSeconds) {
  List<String> warnings() {
    List<String> warnings = new ArrayList<>(design.summary().warnings());
    for (var profile : design.profiles().entrySet()) {
      for (String warning : profile.getValue().summary().warnings()) {
        warnings.add("profile " + profile.getKey() + ": " + warning);
      }
    }
    warnings.addAll(Cautions.of(design));
    return warnings;
  }

  String json(List<String> warnings) {
    Book book = design.model().book();
    ObjectNode json = new ObjectMapper().createObjectNode();
    json.put("model", ModelVersion.of(design.model()))
        .put("book", book.name())
        .put("method", book.numerics().method().label())
        .put("approximate", design.model().averaged())
        .put("averaging_allowance", book.numerics().averagingAllowance())
        .put("options", book.options().size())
        .put("spread_states", design.states())
        .put("risk_nodes", design.grid().nodes())
        .put("vega_resolution", vegaResolution())
        .put("design_seconds", designSeconds)
        .put("total_seconds", totalSeconds)
        .put("tables", tables == null ? null : tables.toString());
    design
        .profiles()
        .forEach(
            (name, own) ->
                json.withObjectProperty("profiles").set(name, SummaryJson.of(own.summary())));
    KindReport.of(design).ifPresent(kind -> kind.addTo(json));
    List<String> objections = design.whyNotPayable();
    json.put("confidence", design.confidence())
        .put("line_confidence", design.lineConfidence())
        .put("payable", objections.isEmpty());
    objections.forEach(json.putArray("not_payable_because")::add);
    json.setAll(SummaryJson.of(design.summary()));
    warnings.forEach(json.putArray("warnings")::add);
    return json + "\n";
  }

  String text() {
    Book book = design.model().book();
    DesignSummary summary = design.summary();
    return line("Book", "%s, model %s", book.name(), ModelVersion.of(design.model()))
        + line("Method", "%s", method())
        + line("Grid", "%s", grid())
        + line("Time steps", "%,d (%s)%s", summary.timeSteps(), summary.scheme(), error())
        + line(
            "Schedule",
            "%,d rows: %,d off target, %,d infeasible",
            summary.rows(),
            summary.offTargetNodes(),
            summary.infeasibleRows())
        + line("Largest MFR", "%.4g price points per second", summary.largestMfr())
        + line(
            "Quoting gain",
            "negative in %.1f%% of rows, where the maker would rather not quote",
            100 * summary.negativeQuotingGainShare())
        + KindReport.of(design).map(KindReport::text).orElse("")
        + confidence()
        + profiles()
        + line(
            "Time",
            "%.2f s to design, %.2f s with verification and tables",
            designSeconds,
            totalSeconds)
        + line("Tables", "%s", tables == null ? "not written" : tables)
        + verdict();
  }

  private String confidence() {
    Double confidence = design.lineConfidence();
    if (!design.model().book().rebate().payable()) {
      return "";
    }
    return confidence == null
        ? line("Confidence", "none, as the model does not say how many fills its rates rest on")
        : line(
            "Confidence",
            "each %s holds on %s%% of days",
            design.model().book().rebate().per() == ExistingSchedule.Per.CONTRACT ? "rate" : "gap",
            Decimals.format(BigDecimal.valueOf(confidence).movePointRight(2)));
  }

  private String verdict() {
    List<String> objections = design.whyNotPayable();
    if (objections.isEmpty()) {
      return line("Verdict", "payable");
    }
    return line(
        "Verdict",
        "not payable: %s%s",
        TextTable.plain(String.join("; ", objections)),
        design.model().book().rebate().payable() ? "" : ". Set rebate.payable: true");
  }

  private String profiles() {
    StringBuilder lines = new StringBuilder();
    for (var profile : design.profiles().entrySet()) {
      DesignSummary own = profile.getValue().summary();
      lines.append(
          line(
              "Profile",
              "%s: %,d rows, %,d off target, %,d infeasible, largest MFR %.4g",
              profile.getKey(),
              own.rows(),
              own.offTargetNodes(),
              own.infeasibleRows(),
              own.largestMfr()));
    }
    return lines.toString();
  }

  private String method() {
    return design.model().averaged()
        ? "averaged over spreads: an approximation, with an allowance of "
            + Decimals.format(
                Decimals.shortest(design.model().book().numerics().averagingAllowance()))
        : String.format(Locale.ROOT, "joint, over %,d spread states", design.states());
  }

  private String grid() {
    RiskGrid grid = design.grid();
    BigDecimal vegaResolution = vegaResolution();
    return String.format(
        Locale.ROOT,
        "%,d nodes, delta from %s to %s%s",
        grid.nodes(),
        Decimals.format(grid.delta(0)),
        Decimals.format(grid.delta(grid.nodes() - 1)),
        vegaResolution == null ? "" : ", vegas rounded to " + Decimals.format(vegaResolution));
  }

  private @Nullable BigDecimal vegaResolution() {
    return design.grid().vegaResolution();
  }

  private String error() {
    double estimate = design.summary().errorEstimate();
    return estimate > 0
        ? String.format(Locale.ROOT, ", estimated MFR error up to %.2g", estimate)
        : "";
  }

  static String line(String label, String format, Object... values) {
    return "%-14s".formatted(label) + String.format(Locale.ROOT, format, values) + "\n";
  }
}

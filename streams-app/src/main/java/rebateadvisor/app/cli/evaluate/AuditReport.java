package rebateadvisor.app.cli.evaluate;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.cli.output.TextTable;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.precompute.text.Words;
import rebateadvisor.solver.exchange.Audit;
import rebateadvisor.solver.exchange.Finding;
import rebateadvisor.solver.exchange.Performance;
import rebateadvisor.solver.model.ExistingSchedule;
import rebateadvisor.solver.model.Model;

/**
 * What {@code audit} prints.
 *
 * @param profile null for the book's own maker
 */
record AuditReport(Model model, @Nullable String profile, Audit audit) {
  private static final double HOUR_SECONDS = 3600;
  private static final int MAX_FINDINGS = 12;
  private static final int MAX_RANGES = 3;

  ObjectNode json() {
    ObjectNode json = new ObjectMapper().createObjectNode();
    json.put("model", ModelVersion.of(model))
        .put("book", model.book().name())
        .put("profile", profile)
        .put("approximate", model.averaged())
        .put("rows", audit.rows().size())
        .put("failing_rows", audit.failingRows())
        .put("off_target_share", audit.offTargetShare())
        .put("paid_off_target_per_hour", audit.paidOffTargetPerHour())
        .put("overpaid_per_hour", audit.overpaidPerHour());
    put(json.putObject("unpaid"), audit.unpaid());
    put(json.putObject("existing"), audit.existing());
    put(json.putObject("designed"), audit.designed());
    put(json.putArray("failures"), audit.failures());
    put(json.putArray("overpayments"), audit.overpayments());
    return json;
  }

  void print(PrintWriter out) {
    out.printf(
        "%s, model %s%s. Money is for one maker.%n%n",
        TextTable.plain(model.book().name()),
        ModelVersion.of(model),
        profile == null ? "" : ", profile " + TextTable.plain(profile));
    TextTable.print(
        out,
        List.of(
            "Schedule", "Rebates/hour", "Fees/hour", "Fills/hour", "Improving", "Quoted spread"),
        List.of(
            row("none", audit.unpaid()),
            row("existing", audit.existing()),
            row("designed", audit.designed())));
    out.printf(
        Locale.ROOT,
        "%nThe existing schedule fails the target in %,d of %,d rows. She is off target for %s of"
            + " the time%nin which she has a choice, and is paid %s an hour meanwhile.%n",
        audit.failingRows(),
        audit.rows().size(),
        Words.percent(audit.offTargetShare()),
        FigureText.money(audit.paidOffTargetPerHour()));
    print(out, audit.failures(), Finding::timeShare, "Time off target", "Paid/hour");
    out.printf(
        "%nIt overpays by %s an hour, where a smaller gap would keep her improving.%n",
        FigureText.money(audit.overpaidPerHour()));
    print(out, audit.overpayments(), Finding::moneyPerHour, "Time", "Overpaid/hour");
    if (model.book().rebate().per() == ExistingSchedule.Per.CONTRACT) {
      out.printf(
          "%nOptions that are paid per contract are judged only while she is flat, or within"
              + " rebate.band.%nCompare the schedules' whole costs in the first table.%n");
    }
  }

  private void print(
      PrintWriter out,
      List<Finding> findings,
      ToDoubleFunction<Finding> weight,
      String timeHeader,
      String moneyHeader) {
    if (findings.isEmpty()) {
      return;
    }
    out.println();
    TextTable.print(
        out,
        List.of("Option", "Side", "Ticks", "Target", timeHeader, moneyHeader, "Deltas"),
        findings.stream()
            .sorted(Comparator.comparingDouble(weight).reversed())
            .limit(MAX_FINDINGS)
            .map(this::row)
            .toList());
    if (findings.size() > MAX_FINDINGS) {
      out.printf("and %s lesser ones, which --json lists%n", findings.size() - MAX_FINDINGS);
    }
  }

  private List<String> row(Finding finding) {
    int more = finding.deltas().size() - MAX_RANGES;
    return List.of(
        symbol(finding),
        finding.cell().side().label(),
        Integer.toString(finding.cell().spreadTicks()),
        finding.target().label(),
        Words.percent(finding.timeShare()),
        FigureText.money(finding.moneyPerHour()),
        finding.deltas().stream()
                .limit(MAX_RANGES)
                .map(AuditReport::text)
                .collect(Collectors.joining(", "))
            + (more > 0 ? " and " + more + " more" : ""));
  }

  private static String text(Finding.Range range) {
    return Decimals.format(range.from())
        + (range.from().compareTo(range.to()) == 0 ? "" : " to " + Decimals.format(range.to()));
  }

  private static List<String> row(String name, Performance performance) {
    return List.of(
        name,
        FigureText.money(HOUR_SECONDS * performance.rebatesPerSecond()),
        FigureText.money(HOUR_SECONDS * performance.feesPerSecond()),
        String.format(Locale.ROOT, "%,.1f", HOUR_SECONDS * performance.fillsPerSecond()),
        Words.percent(performance.improvingShare()),
        FigureText.ticks(performance.quotedSpreadTicks()));
  }

  private static void put(ObjectNode json, Performance performance) {
    json.put("rebates_per_hour", HOUR_SECONDS * performance.rebatesPerSecond())
        .put("fees_per_hour", HOUR_SECONDS * performance.feesPerSecond())
        .put("fills_per_hour", HOUR_SECONDS * performance.fillsPerSecond())
        .put("improving_share", performance.improvingShare())
        .put("quoted_spread_ticks", performance.quotedSpreadTicks());
  }

  private void put(ArrayNode list, List<Finding> findings) {
    for (Finding finding : findings) {
      ArrayNode deltas =
          list.addObject()
              .put("symbol", symbol(finding))
              .put("side", finding.cell().side().label())
              .put("spread_ticks", finding.cell().spreadTicks())
              .put("target", finding.target().label())
              .put("time_share", finding.timeShare())
              .put("money_per_hour", finding.moneyPerHour())
              .putArray("deltas");
      for (Finding.Range range : finding.deltas()) {
        deltas
            .addObject()
            .put("from", range.from().doubleValue())
            .put("to", range.to().doubleValue());
      }
    }
  }

  private String symbol(Finding finding) {
    return model.book().options().get(finding.cell().option()).symbol();
  }
}

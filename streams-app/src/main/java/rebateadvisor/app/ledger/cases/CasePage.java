package rebateadvisor.app.ledger.cases;

import static j2html.TagCreator.body;
import static j2html.TagCreator.document;
import static j2html.TagCreator.each;
import static j2html.TagCreator.h1;
import static j2html.TagCreator.h2;
import static j2html.TagCreator.h3;
import static j2html.TagCreator.head;
import static j2html.TagCreator.meta;
import static j2html.TagCreator.p;
import static j2html.TagCreator.pre;
import static j2html.TagCreator.style;
import static j2html.TagCreator.table;
import static j2html.TagCreator.td;
import static j2html.TagCreator.th;
import static j2html.TagCreator.title;
import static j2html.TagCreator.tr;
import static java.util.Objects.requireNonNull;

import j2html.TagCreator;
import j2html.tags.DomContent;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.alert.AlertEvidence;

/** A case with its evidence and history as one page for an auditor, which loads nothing. */
public final class CasePage {
  private static final String STYLE =
      "body{font:11pt/1.4 system-ui,sans-serif;max-width:56em;margin:2em"
          + " auto;overflow-wrap:anywhere}table{width:100%;border-collapse:collapse}th,td{padding:.3em"
          + " .5em;text-align:left;vertical-align:top;border-bottom:1px solid #ccc}"
          + "td:not(:last-child){white-space:nowrap}pre,td:last-child{white-space:pre-wrap}pre{font-size:9pt}";

  private CasePage() {}

  public static String html(CaseFile file, Instant now) {
    String heading = "Case " + file.id() + ": " + file.subject();
    String standing =
        "As of %s the case is %s%s. Makers: %s. Pay: %s."
            .formatted(
                now.truncatedTo(ChronoUnit.SECONDS),
                file.state().label(),
                file.outcome() == null
                    ? ""
                    : ", with the outcome " + file.outcome().label().replace('_', ' '),
                file.makers().isEmpty() ? "none" : String.join(", ", file.makers()),
                file.pay() == null ? "never held" : file.pay().label());
    return document(
        TagCreator.html(
                head(meta().withCharset("utf-8"), title(heading), style(STYLE)),
                body(
                    h1(heading),
                    p(standing),
                    h2("History"),
                    table(
                        tr(each(List.of("Time", "Who", "Action", "Text"), name -> th(name))),
                        each(requireNonNull(file.history()), CasePage::row)),
                    h2("Evidence"),
                    each(requireNonNull(file.alerts()), CasePage::evidence)))
            .withLang("en"));
  }

  private static DomContent row(CaseFile.Step step) {
    return tr(
        td(Instant.parse(step.ts()).truncatedTo(ChronoUnit.SECONDS).toString()),
        td(step.user()),
        td(step.actionInFull()),
        td(step.text()));
  }

  private static DomContent evidence(Alert alert) {
    AlertEvidence evidence = requireNonNull(alert.evidence());
    return each(
        h3("%s: %s in %s".formatted(alert.kind().label(), alert.subject(), alert.book())),
        p(alert.message()),
        p(
            "From %s to %s, last in %s. Money at stake: %s. Counts: %s. %s"
                .formatted(
                    evidence.from(),
                    evidence.to(),
                    evidence.symbol(),
                    evidence.moneyAtStake().toPlainString(),
                    evidence.counts(),
                    Objects.toString(evidence.falseAlarmRate(), ""))),
        pre(evidence.events().stream().map(String::valueOf).collect(Collectors.joining("\n"))));
  }
}

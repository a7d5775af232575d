package rebateadvisor.app.web;

import io.javalin.http.HttpStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.Stretch;
import rebateadvisor.app.ledger.past.StretchQuery;
import rebateadvisor.app.ledger.past.StretchRow;
import rebateadvisor.app.ledger.settle.AccrualCheck;
import rebateadvisor.app.ledger.settle.Explainer;
import rebateadvisor.precompute.events.Timestamps;

/**
 * What {@code explain} prints for one maker, as her firm may see it. It holds no fill, so no
 * counterparty, and no operator's reason for an exclusion.
 */
record FirmExplanation(
    String maker, String from, String to, List<StretchRow> stretches, List<String> warnings) {
  static final Duration LONGEST = Duration.ofDays(1);
  private static final int MAX_ROWS = 20_000;

  /** Reads the topics, so it can take long. */
  static FirmExplanation of(StretchQuery query, Explainer explainer, AccrualCheck check) {
    List<StretchRow> rows = new ArrayList<>();
    Consumer<Stretch> explained = check::explained;
    StretchQuery.Sink sink =
        new StretchQuery.Sink(explained.andThen(each -> add(rows, StretchRow.of(each))));
    List<String> warnings = new ArrayList<>(explainer.explain(query, sink));
    for (Accrual exclusion : check.exclusions()) {
      add(rows, StretchRow.ofExclusion(exclusion.corrected(exclusion.tally(), null, null)));
    }
    check.warning().ifPresent(warnings::add);
    String from = Timestamps.format(query.fromNanos());
    String to = Timestamps.format(query.toNanos());
    return new FirmExplanation(query.maker(), from, to, rows, warnings);
  }

  /** Part of an explanation would not add up to her pay, so too long a one is refused. */
  private static void add(List<StretchRow> rows, StretchRow row) {
    if (rows.size() == MAX_ROWS) {
      throw new Refusal(
          HttpStatus.BAD_REQUEST,
          "there are more than " + MAX_ROWS + " stretches; ask for less time, or for one symbol");
    }
    rows.add(row);
  }
}

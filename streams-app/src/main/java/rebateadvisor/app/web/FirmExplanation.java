package rebateadvisor.app.web;

import io.javalin.http.HttpStatus;
import java.math.BigDecimal;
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
 *
 * @param rebate of all stretches, even if they are {@code cut}
 */
record FirmExplanation(
    String maker,
    String from,
    String to,
    List<StretchRow> stretches,
    List<String> warnings,
    BigDecimal rebate,
    BigDecimal withheld,
    boolean cut) {
  static final Duration LONGEST = Duration.ofDays(1);
  private static final int MAX_ROWS = 20_000;

  /** Reads the topics, so it can take long. */
  static FirmExplanation of(
      StretchQuery query, Explainer explainer, AccrualCheck check, boolean mayCut) {
    JoinedStretches rows = new JoinedStretches(mayCut);
    Consumer<Stretch> explained = check::explained;
    StretchQuery.Sink sink =
        new StretchQuery.Sink(explained.andThen(each -> rows.add(StretchRow.of(each))));
    List<String> warnings = new ArrayList<>(explainer.explain(query, sink));
    for (Accrual exclusion : check.exclusions()) {
      rows.add(StretchRow.ofExclusion(exclusion.corrected(exclusion.tally(), null, null)));
    }
    check.warning().ifPresent(warnings::add);
    String from = Timestamps.format(query.fromNanos());
    String to = Timestamps.format(query.toNanos());
    return new FirmExplanation(
        query.maker(), from, to, rows.kept, warnings, rows.rebate, rows.withheld, rows.cut);
  }

  /**
   * Part of an explanation would not add up to her pay, so it is cut only if she has said that it
   * may be.
   */
  private static final class JoinedStretches {
    final List<StretchRow> kept = new ArrayList<>();
    final boolean mayCut;
    BigDecimal rebate = BigDecimal.ZERO;
    BigDecimal withheld = BigDecimal.ZERO;
    boolean cut;

    JoinedStretches(boolean mayCut) {
      this.mayCut = mayCut;
    }

    void add(StretchRow row) {
      rebate = rebate.add(row.rebate());
      withheld = withheld.add(row.withheld());
      cut = kept.size() == MAX_ROWS;
      if (!cut) {
        kept.add(row);
      } else if (!mayCut) {
        throw new Refusal(
            HttpStatus.BAD_REQUEST,
            "there are more than "
                + MAX_ROWS
                + " stretches; ask for less time, or for one symbol, or add cut=true");
      }
    }
  }
}

package rebateadvisor.app.cli.design;

import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.List;
import picocli.CommandLine.ParseResult;
import rebateadvisor.precompute.survey.BookDraft;
import rebateadvisor.precompute.survey.MarketSurvey;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.model.Symbols;

/** The service config that {@code init} writes. */
final class FirstConfig {
  private static final String TEXT =
"""
# Settings for serve, ledger and statement. docs/concepts/ledger.md and programme.md explain them.
feed_includes_makers: %s
%sledger:
  zone: %s  # ASSUMED: where the exchange's days begin
  positions: fills  # ASSUMED: all of a maker's trades are sent as fills
  min_rest_seconds: 1  # ASSUMED: a quote that rests for less is not paid
  verify_quotes: true  # ASSUMED: the feed has this venue's trades alone, as they happened
  share: time  # ASSUMED: the venue fills orders at one price as they arrived
  settle_after_minutes: 60  # ASSUMED: a day's late events have come an hour after midnight
  # settle_approval_above: 1000  # a settlement that moves more money waits for an approver
  # invoice: {issuer: Your Exchange, currency: USD}
  pay:
    max_width: %s  # FOUND: twice the width that each option kept within for 99%% of its time
""";

  private static final double SHARE_WITHIN_WIDTH = 0.99;

  /** Another day may be wider, and honest makers must not go unpaid on it. */
  private static final BigDecimal WIDTH_ALLOWANCE = BigDecimal.valueOf(2);

  private FirstConfig() {}

  /** The service must read its feed as the models' data was read, or it pays at other spreads. */
  static String text(List<BookDraft> drafts, MarketSurvey survey, ParseResult flags) {
    List<String> symbols =
        drafts.stream().flatMap(draft -> draft.deltas().keySet().stream()).toList();
    BigDecimal maxWidth = survey.widthWithin(SHARE_WITHIN_WIDTH, symbols).multiply(WIDTH_ALLOWANCE);
    boolean american =
        drafts.stream().allMatch(draft -> Symbols.expiry(draft.deltas().firstKey()).isPresent());
    return TEXT.formatted(
        flags.matchedOptionValue("--feed-includes-makers", false)
            ? "true"
            : "false  # ASSUMED: the best prices leave out the makers who are paid",
        seconds(flags, "--max-gap-seconds", "max_gap_seconds")
            + seconds(flags, "--grace-seconds", "grace_seconds"),
        american ? "America/New_York" : flags.matchedOptionValue("--zone", ZoneId.of("UTC")),
        Decimals.format(maxWidth));
  }

  private static String seconds(ParseResult flags, String flag, String key) {
    if (!flags.hasMatchedOption(flag)) {
      return "";
    }
    BigDecimal value = BigDecimal.valueOf(flags.matchedOptionValue(flag, 0.0));
    return key + ": " + value.stripTrailingZeros().toPlainString() + "\n";
  }
}

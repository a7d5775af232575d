package rebateadvisor.app.cli.design;

import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.List;
import picocli.CommandLine.ParseResult;
import rebateadvisor.precompute.survey.BookDraft;
import rebateadvisor.solver.model.Symbols;

/** The service config that {@code init} writes. */
final class FirstConfig {
  private static final String TEXT =
"""
# Settings for serve, ledger and statement. docs/concepts/ledger.md and programme.md explain them.
feed_includes_makers: %s
%sledger:
  zone: %s  # ASSUMED: where the exchange's days begin
  positions: fills
  min_rest_seconds: 1
  verify_quotes: true
""";

  private FirstConfig() {}

  /** The service must read its feed as the models' data was read, or it pays at other spreads. */
  static String text(List<BookDraft> drafts, ParseResult flags) {
    boolean american =
        drafts.stream().allMatch(draft -> Symbols.expiry(draft.deltas().firstKey()).isPresent());
    return TEXT.formatted(
        flags.matchedOptionValue("--feed-includes-makers", false)
            ? "true"
            : "false  # ASSUMED: the best prices leave out the makers who are paid",
        seconds(flags, "--max-gap-seconds", "max_gap_seconds")
            + seconds(flags, "--grace-seconds", "grace_seconds"),
        american ? "America/New_York" : flags.matchedOptionValue("--zone", ZoneId.of("UTC")));
  }

  private static String seconds(ParseResult flags, String flag, String key) {
    if (!flags.hasMatchedOption(flag)) {
      return "";
    }
    BigDecimal value = BigDecimal.valueOf(flags.matchedOptionValue(flag, 0.0));
    return key + ": " + value.stripTrailingZeros().toPlainString() + "\n";
  }
}

package rebateadvisor.app.models.drift;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.DriftSettings;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.calibration.Counts;
import rebateadvisor.solver.internal.state.StateCodec;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.Prices;

/** One option's Greeks and prevailing tick. They are observed, so a tolerance does for a test. */
final class OptionTerms {
  /** Another tick prevails once its time, less twice the time at others, adds up to this. */
  private static final double TICK_LEAD_SECONDS = 300;

  private static final MathContext VEGA_DIGITS = new MathContext(3);

  private final DriftSettings settings;
  private final MedianGreek delta = new MedianGreek();
  private final MedianGreek vega = new MedianGreek();
  private Book book;
  private Option served;
  private double[] leadSecondsByBand;

  OptionTerms(Book book, Option served, DriftSettings settings) {
    this.book = book;
    this.served = served;
    this.settings = settings;
    leadSecondsByBand = new double[book.ladder().bands().size()];
  }

  void accept(Event.Greeks greeks) {
    delta.print(greeks.delta());
    vega.print(greeks.vega());
  }

  void sample(Counts latest, int option) {
    delta.sample();
    vega.sample();
    for (int band = 0; band < leadSecondsByBand.length; band++) {
      double inside = latest.secondsInBand(option, band);
      double lead = leadSecondsByBand[band] + inside - 2 * (latest.secondsUsed(option) - inside);
      leadSecondsByBand[band] = Math.max(0, Math.min(2 * TICK_LEAD_SECONDS, lead));
    }
  }

  /** Greeks that an operator sets outrank the prints before them. */
  void serve(Book newBook, Option next) {
    Option seen = observed();
    if (differ(next.delta(), served.delta()) && differ(next.delta(), seen.delta())) {
      delta.forget();
    }
    if (differ(next.vega(), served.vega()) && differ(next.vega(), seen.vega())) {
      vega.forget();
    }
    if (!newBook.ladder().equals(book.ladder())) {
      leadSecondsByBand = new double[newBook.ladder().bands().size()];
    }
    book = newBook;
    served = next;
  }

  void forgetGreeks() {
    delta.forget();
    vega.forget();
  }

  /** The served option with the Greeks and tick of now, however little they differ. */
  Option observed() {
    return new Option(
        served.symbol(),
        observedDelta(),
        observedVega(),
        observedTick(),
        served.bidTarget(),
        served.askTarget(),
        served.listing(),
        served.topSpreadTicks(),
        served.unpaidSpreads());
  }

  List<String> findings() {
    Option seen = observed();
    List<String> findings = new ArrayList<>();
    if (beyond(served.delta(), seen.delta(), settings.deltaTolerance())) {
      findings.add(words("delta", served.delta(), seen.delta()));
    }
    if (served.vega() != null
        && seen.vega() != null
        && beyond(
            served.vega(),
            seen.vega(),
            settings.vegaTolerance() * Math.abs(served.vega().doubleValue()))) {
      findings.add(words("vega", served.vega(), seen.vega()));
    }
    if (served.tick() != null && seen.tick() != null && beyond(served.tick(), seen.tick(), 0)) {
      findings.add(words("prevailing tick", served.tick(), seen.tick()));
    }
    return findings;
  }

  private BigDecimal observedDelta() {
    BigDecimal resolution = book.numerics().deltaResolution();
    BigDecimal seen =
        rounded(BigDecimal.valueOf(delta.value(served.delta().doubleValue())), resolution);
    return seen.compareTo(rounded(served.delta(), resolution)) == 0 ? served.delta() : seen;
  }

  private @Nullable BigDecimal observedVega() {
    if (!book.limitsVega() || served.vega() == null) {
      return served.vega();
    }
    double seen = vega.value(served.vega().doubleValue());
    return seen == served.vega().doubleValue()
        ? served.vega()
        : BigDecimal.valueOf(seen).round(VEGA_DIGITS);
  }

  private @Nullable BigDecimal observedTick() {
    int leader = 0;
    for (int band = 1; band < leadSecondsByBand.length; band++) {
      leader = leadSecondsByBand[band] > leadSecondsByBand[leader] ? band : leader;
    }
    return leadSecondsByBand.length > 1 && leadSecondsByBand[leader] >= TICK_LEAD_SECONDS
        ? Prices.fromNanos(book.ladder().bands().get(leader).tickNanos())
        : served.tick();
  }

  private static BigDecimal rounded(BigDecimal value, BigDecimal resolution) {
    return BigDecimal.valueOf(value.doubleValue())
        .divide(resolution, 0, RoundingMode.HALF_UP)
        .multiply(resolution);
  }

  private static boolean differ(@Nullable BigDecimal one, @Nullable BigDecimal other) {
    return one != null && other != null && one.compareTo(other) != 0;
  }

  private static boolean beyond(BigDecimal before, BigDecimal after, double tolerance) {
    return BigDecimal.valueOf(before.doubleValue())
            .subtract(BigDecimal.valueOf(after.doubleValue()))
            .abs()
            .doubleValue()
        > tolerance;
  }

  private String words(String what, BigDecimal before, BigDecimal after) {
    return "%s %s: %s to %s"
        .formatted(served.symbol(), what, Decimals.format(before), Decimals.format(after));
  }

  void transfer(StateCodec codec) throws IOException {
    delta.transfer(codec);
    vega.transfer(codec);
    codec.values(leadSecondsByBand);
  }
}

package rebateadvisor.precompute.validation;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.simulation.Figure;
import rebateadvisor.solver.simulation.Measure;
import rebateadvisor.solver.simulation.Outcome;

/**
 * What each play made of the same stretches of recorded time, in all or at one spread. Figures are
 * money an hour, and differences are paired.
 *
 * @param asksToImprove false at one tick
 * @param makers how many share the queue. All follow the advice, and their figures are summed; in
 *     each other play one leaves it, and her figures count for them all
 */
public record Earnings(
    Book book, Map<Play, List<Outcome>> batches, boolean asksToImprove, int makers) {
  private static final double HOUR_SECONDS = 3600;

  /** A difference of more standard errors than this is clear. */
  private static final double CLEAR_ERRORS = 2;

  private static final double MOST_COST_OVER_LOSS = 3;

  /** With her rebates. Not quoting earns 0, so this is also her lead over that. */
  public Figure earned(Play play) {
    return money(play, Outcome::pnl);
  }

  /** What the risk of her positions cost her, by the running penalty of Eq. 11. */
  public Figure penalty() {
    return money(Play.FOLLOW, Outcome::penalties);
  }

  public Figure afterPenalty(Play play) {
    return money(play, batch -> batch.pnl() - batch.penalties());
  }

  public Figure leadAfterPenalty(Play other) {
    return afterPenalty(Play.FOLLOW).minus(afterPenalty(other));
  }

  /** How much narrower the spread was than the recorded one, as a mean over time and options. */
  public Figure ticksSaved() {
    return Figure.ratio(of(Play.FOLLOW), Outcome::improvingSeconds, Outcome::optionSeconds);
  }

  public Figure costPerTick() {
    return cost().over(ticksSaved());
  }

  /** What following the advice earned beyond another play. */
  public Figure leadOver(Play other) {
    return earned(Play.FOLLOW).minus(earned(other));
  }

  /** The exchange's, for a maker who follows the advice. */
  public Figure cost() {
    return Measure.REBATES_PER_HOUR.of(of(Play.FOLLOW), book);
  }

  public Figure beforeRebates() {
    return earned(Play.FOLLOW).minus(cost());
  }

  public Figure fills() {
    return Measure.FILLS_PER_HOUR.of(of(Play.FOLLOW), book);
  }

  /** The rebates over her loss before them; NaN if she lost nothing. */
  public Figure costOverLoss() {
    return costOver(batch -> batch.rebates() - batch.pnl());
  }

  /** Likewise, with her penalty as part of her loss. */
  public Figure costOverLossWithPenalty() {
    return costOver(batch -> batch.rebates() - batch.pnl() + batch.penalties());
  }

  /** Whether she was paid over three times her loss with her penalty, or paid and lost nothing. */
  public boolean overpaid() {
    return cost().value() > 0 && !(costOverLossWithPenalty().value() <= MOST_COST_OVER_LOSS);
  }

  public double hours() {
    return of(Play.FOLLOW).stream().mapToDouble(Outcome::seconds).sum() / HOUR_SECONDS;
  }

  /**
   * With her penalty counted, following the advice was no worse than the touch, and no worse than
   * not quoting.
   */
  public boolean held() {
    return !idle() && tests().allMatch(lead -> lead.value() >= 0);
  }

  /** Whether chance is an unlikely cause of {@link #held}, whichever way it went. */
  public boolean clear() {
    return held()
        ? tests().allMatch(lead -> lead.value() >= CLEAR_ERRORS * lead.standardError())
        : tests().anyMatch(lead -> lead.value() < -CLEAR_ERRORS * lead.standardError());
  }

  public String verdict() {
    return idle()
        ? "nothing to judge"
        : (held() ? "held" : "failed") + (clear() ? "" : ", within noise");
  }

  /** She was neither paid nor filled. */
  private boolean idle() {
    return cost().value() == 0 && fills().value() == 0;
  }

  Earnings plus(Earnings later) {
    Map<Play, List<Outcome>> both = new EnumMap<>(Play.class);
    batches.forEach(
        (play, own) ->
            both.put(play, Stream.concat(own.stream(), later.of(play).stream()).toList()));
    return new Earnings(book, both, asksToImprove, makers);
  }

  /** At one tick the two plays differ only through her position, so they are not compared. */
  private Stream<Figure> tests() {
    return asksToImprove
        ? Stream.of(leadAfterPenalty(Play.TOUCH), afterPenalty(Play.FOLLOW))
        : Stream.of(afterPenalty(Play.FOLLOW));
  }

  private Figure money(Play play, ToDoubleFunction<Outcome> points) {
    return Figure.per(HOUR_SECONDS, of(play), points)
        .times(book.moneyPerPoint() * (play == Play.FOLLOW ? 1 : makers));
  }

  private Figure costOver(ToDoubleFunction<Outcome> loss) {
    boolean lost = of(Play.FOLLOW).stream().mapToDouble(loss).sum() > 0;
    return Figure.ratio(of(Play.FOLLOW), Outcome::rebates, lost ? loss : batch -> Double.NaN);
  }

  private List<Outcome> of(Play play) {
    return requireNonNull(batches.get(play));
  }
}

package rebateadvisor.solver.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.SpreadJumps;
import rebateadvisor.solver.model.SpreadShares;
import rebateadvisor.solver.model.SpreadStates;

/** The spreads' dynamics: Eq. 49 with one imagined jump in each row, or the shares of time. */
final class SpreadEstimator {
  /** The longest that the prior stays at a level which was never seen. */
  private static final double UNSEEN_STAY_SECONDS = 1;

  /** How much less often the prior enters a level that was never seen. */
  private static final double UNSEEN_ENTRY_WEIGHT = 0.01;

  private final Book book;
  private final Counts counts;
  private final PriorShare.Observed prior;
  private final int levels;

  SpreadEstimator(Book book, Counts counts, PriorShare.Observed prior) {
    this.book = book;
    this.counts = counts;
    this.prior = prior;
    levels = book.spreadLevels();
  }

  /** Each option gets one imagined stay, of at most a second, split evenly over its levels. */
  SpreadShares shares() {
    double[] jumps = new double[book.options().size()];
    counts.jumps().forEach(jump -> jumps[jump.from() / levels] += jump.count());
    List<List<Double>> byOption = new ArrayList<>();
    for (int option = 0; option < jumps.length; option++) {
      double seconds = counts.secondsUsed(option);
      double priorSeconds = Math.min(UNSEEN_STAY_SECONDS, seconds / (jumps[option] + 1));
      prior.add(seconds, priorSeconds / (seconds + priorSeconds));
      List<Double> shares = new ArrayList<>();
      for (int ticks = 1; ticks <= levels; ticks++) {
        double atSpread = counts.secondsAtSpread(option, ticks) + priorSeconds / levels;
        shares.add(Estimator.rounded(atSpread / (seconds + priorSeconds)));
      }
      byOption.add(shares);
    }
    return new SpreadShares(byOption);
  }

  /** The imagined jump is that of options which move independently, each at its own rates. */
  SpreadJumps jumps() {
    SpreadStates states = SpreadStates.of(book);
    List<Counts.Jump> seen = counts.jumps();
    List<double[][]> ownRates =
        IntStream.range(0, states.options()).mapToObj(i -> ownRates(i, states, seen)).toList();
    Map<Integer, List<Counts.Jump>> seenByState =
        seen.stream().collect(Collectors.groupingBy(Counts.Jump::from));
    List<SpreadJumps.Jump> jumps = new ArrayList<>();
    for (int from = 0; from < states.count(); from++) {
      Map<Integer, Double> row = independentRow(from, states, ownRates);
      double priorSeconds = 1 / row.values().stream().mapToDouble(rate -> rate).sum();
      row.replaceAll((to, rate) -> rate * priorSeconds);
      for (Counts.Jump jump : seenByState.getOrDefault(from, List.of())) {
        row.merge(jump.to(), jump.count(), Double::sum);
      }
      double seconds = counts.secondsInState(from) + priorSeconds;
      prior.add(counts.secondsInState(from), priorSeconds / seconds);
      for (Map.Entry<Integer, Double> to : row.entrySet()) {
        jumps.add(
            new SpreadJumps.Jump(from, to.getKey(), Estimator.rounded(to.getValue() / seconds)));
      }
    }
    return new SpreadJumps(states, jumps);
  }

  private Map<Integer, Double> independentRow(
      int from, SpreadStates states, List<double[][]> ownRates) {
    int[] spreads =
        IntStream.range(0, states.options()).map(i -> states.spreadTicks(from, i)).toArray();
    Map<Integer, Double> row = new TreeMap<>();
    for (int option = 0; option < spreads.length; option++) {
      int[] after = spreads.clone();
      for (int level = 0; level < levels; level++) {
        after[option] = level + 1;
        double rate = ownRates.get(option)[spreads[option] - 1][level];
        if (rate > 0) {
          row.put(states.stateOf(after), rate);
        }
      }
    }
    return row;
  }

  /** One option's rates from level to level, with one imagined jump after its mean stay. */
  private double[][] ownRates(int option, SpreadStates states, List<Counts.Jump> seen) {
    double[][] rates = new double[levels][levels];
    double moves = 0;
    for (Counts.Jump jump : seen) {
      int from = states.spreadTicks(jump.from(), option) - 1;
      int to = states.spreadTicks(jump.to(), option) - 1;
      if (from != to) {
        rates[from][to] += jump.count();
        moves += jump.count();
      }
    }
    double meanStaySeconds = counts.secondsUsed(option) / (moves + 1);
    for (int from = 0; from < levels; from++) {
      double seconds = counts.secondsAtSpread(option, from + 1);
      double priorSeconds =
          seconds > 0 ? meanStaySeconds : Math.min(meanStaySeconds, UNSEEN_STAY_SECONDS);
      double[] weights = destinationWeights(option, from);
      double totalWeight = Arrays.stream(weights).sum();
      for (int to = 0; to < levels; to++) {
        rates[from][to] = (rates[from][to] + weights[to] / totalWeight) / (seconds + priorSeconds);
      }
    }
    return rates;
  }

  /**
   * Favours near levels that were seen. Neighbours always have weight, so every level is reached.
   */
  private double[] destinationWeights(int option, int from) {
    double[] weights = new double[levels];
    for (int to = 0; to < levels; to++) {
      int distance = Math.abs(to - from);
      if (distance > 0 && counts.secondsAtSpread(option, to + 1) > 0) {
        weights[to] = 1.0 / distance;
      } else if (distance == 1) {
        weights[to] = UNSEEN_ENTRY_WEIGHT;
      }
    }
    return weights;
  }
}

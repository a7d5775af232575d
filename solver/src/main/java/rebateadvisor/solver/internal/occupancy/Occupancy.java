package rebateadvisor.solver.internal.occupancy;

import java.util.Arrays;
import java.util.BitSet;
import rebateadvisor.solver.internal.work.Interrupts;
import rebateadvisor.solver.scheme.MakerProblem;

/**
 * Where a maker with a fixed policy spends an hour that she starts flat, by the forward equation.
 * Her moves are explicit and the spreads' implicit, so the step does not bias where she settles.
 */
public final class Occupancy {
  public static final double HOUR_SECONDS = 3600;

  /** Below 1, so that the steps cannot swing between two nodes. */
  private static final double MOVES_PER_STEP = 0.9;

  /** Orders this much faster than her fills, and than one a second, count as instant. */
  private static final double INSTANT_RATIO = 50;

  /** She has settled when no more than this share of the hour could still move. */
  private static final double SETTLED = 1e-5;

  private static final double NEGLIGIBLE = 1e-15;

  public final Moves moves;
  private final Market market;
  private final boolean instant;
  private final double takeRate;
  private final int steps;
  private final double seconds;
  private final double[][] spreadStep;

  /** By node and state, as are the next three. */
  private final double[][] shares;

  private final double[][] now;
  private final double[][] moved;
  private final double[][] jumped;

  /** The nodes that she has reached: most of a grid never is. */
  private final BitSet reached = new BitSet();

  /** In price points: of the latest step, and of the hour. */
  private double stepHedgeCost;

  private double hedgeCost;

  public Occupancy(Moves moves) {
    this.moves = moves;
    market = moves.market;
    double fills =
        Arrays.stream(moves.totalFillRates).flatMapToDouble(Arrays::stream).max().orElseThrow();
    double instantRate = INSTANT_RATIO * Math.max(1, fills);
    instant = market.book.maker().takeRatePerSecond() > instantRate;
    takeRate = instant ? 0 : market.book.maker().takeRatePerSecond();
    double rate = instant ? instantRate : Math.max(1, fills + takeRate);
    steps = (int) Math.ceil(HOUR_SECONDS * rate / MOVES_PER_STEP);
    seconds = HOUR_SECONDS / steps;
    spreadStep = MakerProblem.implicitSpreadStep(market.model, seconds);
    shares = new double[market.grid.nodes()][market.states];
    now = new double[market.grid.nodes()][market.states];
    moved = new double[market.grid.nodes()][market.states];
    jumped = new double[market.grid.nodes()][market.states];
    run();
  }

  /** Of the hour. */
  public double share(int state, int node) {
    return shares[node][state];
  }

  public double hedgeCostPerHour() {
    return hedgeCost;
  }

  private void run() {
    Arrays.setAll(now[market.grid.flatNode()], market::shareOfState);
    reached.set(market.grid.flatNode());
    for (int left = steps; left > 0; left--) {
      Interrupts.check();
      boolean settled = step() * left < SETTLED;
      double weight = (settled ? left : 1.0) / steps;
      hedgeCost += weight * steps * stepHedgeCost;
      reached.stream().forEach(node -> SpreadSteps.addScaled(shares[node], weight, now[node]));
      if (settled) {
        return;
      }
    }
  }

  /** Returns the share of probability that changed place. */
  private double step() {
    stepHedgeCost = 0;
    for (int node : reached.stream().toArray()) {
      for (int state = 0; state < market.states; state++) {
        move(state, node);
      }
    }
    double[] next = new double[market.states];
    for (int node : reached.stream().toArray()) {
      Arrays.fill(next, 0);
      for (int state = 0; state < next.length; state++) {
        SpreadSteps.addScaled(next, moved[node][state], spreadStep[state]);
      }
      Arrays.fill(moved[node], 0);
      // A jump of the spreads can call for an instant order too.
      for (int state = 0; state < next.length; state++) {
        arrive(jumped, state, node, next[state]);
      }
    }
    double change = 0;
    for (int node = reached.nextSetBit(0); node >= 0; node = reached.nextSetBit(node + 1)) {
      for (int state = 0; state < next.length; state++) {
        change += Math.abs(jumped[node][state] - now[node][state]);
        now[node][state] = jumped[node][state];
        jumped[node][state] = 0;
      }
    }
    return change;
  }

  private void move(int state, int node) {
    double mass = now[node][state];
    double staying = mass;
    for (int quote = 0; quote < market.afterFill.length; quote++) {
      double filled = mass * seconds * moves.fillRates[state][quote][node];
      staying -= filled;
      arrive(moved, state, market.afterFill[quote][node], filled);
    }
    double hedged = mass * seconds * takeRate;
    stepHedgeCost += hedged * moves.hedgeCosts[state][node];
    arrive(moved, state, moves.afterHedge[state][node], hedged);
    arrive(moved, state, node, staying - hedged);
  }

  private void arrive(double[][] into, int state, int node, double mass) {
    if (mass > NEGLIGIBLE) {
      int end = instant ? moves.afterAllHedges(state, node) : node;
      stepHedgeCost += end == node ? 0 : mass * moves.costOfAllHedges(state, node);
      into[end][state] += mass;
      reached.set(end);
    }
  }

  /** Over the hour. */
  public double mean(double[][] byStateAndNode) {
    double sum = 0;
    for (int state = 0; state < market.states; state++) {
      for (int node = 0; node < shares.length; node++) {
        sum += shares[node][state] * byStateAndNode[state][node];
      }
    }
    return sum;
  }
}

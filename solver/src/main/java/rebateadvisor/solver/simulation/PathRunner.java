package rebateadvisor.solver.simulation;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * Plays one horizon after another, event by event. The events do not depend on the policy, which
 * only decides what comes of them, so policies run on one seed meet the same market. Not
 * thread-safe.
 */
final class PathRunner {
  private static final int MAX_REMEMBERED = 1 << 16;

  /** What she does in one period, state and node; {@code hedge} is empty if she sends none. */
  private static final class Decision {
    final Stance stance;
    final int[] hedge;

    Decision(Stance stance, int[] hedge) {
      this.stance = stance;
      this.hedge = hedge;
    }
  }

  private final Model model;
  private final Book book;
  private final AmbientMarket market;
  private final PriceMotion motion;
  private final int[] startLots;
  private final MakerPolicy policy;
  private final Payout payout;
  private final int nodes;
  private final double[] deltas;
  private final double[] vegas;
  private final Exposure exposure;
  private final Map<Long, Decision> decisions = new HashMap<>();

  PathRunner(
      Model model,
      RiskGrid grid,
      AmbientMarket market,
      PriceMotion motion,
      int[] startLots,
      MakerPolicy policy,
      Payout payout) {
    this.model = model;
    this.market = market;
    this.motion = motion;
    this.startLots = startLots;
    this.policy = policy;
    this.payout = payout;
    book = model.book();
    nodes = grid.nodes();
    deltas = book.options().stream().mapToDouble(option -> option.delta().doubleValue()).toArray();
    vegas =
        book.options().stream()
            .mapToDouble(
                option -> Objects.requireNonNullElse(option.vega(), BigDecimal.ZERO).doubleValue())
            .toArray();
    exposure = new Exposure(book, grid);
  }

  Outcome run(SplittableRandom random) {
    exposure.set(startLots);
    return new Run(random).toHorizon();
  }

  /** One path. Only the mids' moves matter, so they start at zero. */
  private final class Run {
    private final SplittableRandom events;
    private final SplittableRandom takeSpreads;
    private final PricePath prices;
    private final MakerAccount account = new MakerAccount(book, exposure);
    private final boolean instant = book.maker().takesInstantly();
    private final double takeRate = instant ? 0 : book.maker().takeRatePerSecond();
    private double now;
    private int period;
    private int state;

    Run(SplittableRandom random) {
      events = random;
      takeSpreads = random.split();
      prices = new PricePath(motion, policy.endSeconds(policy.periods() - 1), random.split());
      state = market.drawStart(events);
    }

    Outcome toHorizon() {
      double nextEvent = drawWait();
      while (period < policy.periods() - 1) {
        Stance stance = hedgeIfInstant().stance;
        double periodEnd = policy.endSeconds(period);
        double until = Math.min(nextEvent, periodEnd);
        account.rest(stance, until - now);
        now = until;
        if (nextEvent < periodEnd) {
          happen();
          nextEvent = now + drawWait();
        } else {
          period++;
        }
      }
      hedgeIfInstant();
      mark();
      account.reachHorizon();
      return account.outcome();
    }

    private double eventsPerSecond() {
      return market.state(state).exits().total()
          + market.state(state).arrivals().total()
          + takeRate;
    }

    private double drawWait() {
      double rate = eventsPerSecond();
      return rate > 0 ? events.nextExponential() / rate : Double.POSITIVE_INFINITY;
    }

    private void happen() {
      AmbientMarket.State here = market.state(state);
      double ticket = events.nextDouble(eventsPerSecond());
      if (ticket < here.exits().total()) {
        state = here.jumps().get(here.exits().draw(events)).to();
      } else if (ticket < here.exits().total() + here.arrivals().total()) {
        arrive(here.cells().get(here.arrivals().draw(events)));
      } else {
        take(decision().hedge);
      }
    }

    private void arrive(Cell cell) {
      Regime regime = regime(cell);
      if (events.nextDouble(market.arrivalsPerSecond(cell))
          < model.fillRate(cell).perSecond(regime)) {
        mark();
        double tick = model.tick(cell.option());
        int sign = cell.side().lotsPerFill();
        double best = account.mid(cell.option()) - sign * cell.spreadTicks() * tick / 2;
        // The move that follows a fill costs her what a price that much worse would.
        double worse = (regime == Regime.IMPROVE ? tick : 0) + model.lossPerFill(cell, regime);
        account.fill(cell.option(), cell.side(), best + sign * worse, payout.forFill(cell, regime));
      }
    }

    /**
     * Gives the decision where her orders leave her. Only a policy that goes in circles meets the
     * cap.
     */
    private Decision hedgeIfInstant() {
      Decision decision = decision();
      for (int orders = 0; instant && decision.hedge.length > 0 && orders < nodes; orders++) {
        take(decision.hedge);
        decision = decision();
      }
      return decision;
    }

    private void take(int[] basket) {
      if (basket.length > 0) {
        mark();
        account.take(
            basket,
            option ->
                model.meanSpreadTicks(option, market.spreadTicks(state, option, takeSpreads))
                    * model.tick(option));
      }
    }

    private void mark() {
      prices.advanceTo(now);
      for (int option = 0; option < deltas.length; option++) {
        account.mark(option, prices.move(deltas[option], vegas[option]));
      }
    }

    private Regime regime(Cell cell) {
      return exposure.allows(cell.option(), cell.side())
          ? policy.allowedRegime(period, state, cell, exposure.node())
          : Regime.STAND_ASIDE;
    }

    private Decision decision() {
      long key = ((long) state * policy.periods() + period) * nodes + exposure.node();
      Decision decision = decisions.get(key);
      if (decision == null) {
        if (decisions.size() >= MAX_REMEMBERED) {
          decisions.clear();
        }
        int[] hedge = policy.hedgeLots(period, state, exposure.node());
        decision = new Decision(stance(), exposure.allows(hedge) ? hedge : new int[0]);
        decisions.put(key, decision);
      }
      return decision;
    }

    private Stance stance() {
      AmbientMarket.State here = market.state(state);
      Stance stance = new Stance();
      for (int i = 0; i < here.cells().size(); i++) {
        Cell cell = here.cells().get(i);
        Regime regime = regime(cell);
        stance.add(
            here.shares().get(i),
            cell.spreadTicks(),
            regime,
            payout.forSecond(cell, exposure.node(), regime));
      }
      return stance;
    }
  }
}

package rebateadvisor.benchmarks;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Numerics;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.RebateTerms;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Roster;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.SpreadJumps;
import rebateadvisor.solver.model.SpreadStates;
import rebateadvisor.solver.model.StationaryShares;

/** Variations of a two-option joint model, with the time steps left to the solver. */
final class SmallBooks {
  private static final int LEVELS = 3;
  private static final List<String> DELTAS = List.of("0.5", "0.45", "-0.3", "-0.15");

  private SmallBooks() {}

  static Map<String, Model> from(Model given) {
    Model pair = given.withBook(given.book().withNumerics(Numerics.DEFAULT));
    Map<String, Model> books = new LinkedHashMap<>();
    books.put("SPXW", pair);
    books.put("SPXW, penalties 0.01", penalised(pair, 0.01));
    books.put("SPXW, fills x 30", scaled(pair, 30, 1));
    books.put("SPXW, jumps / 30", scaled(pair, 1, 1.0 / 30));
    books.put("SPXW, fills x 30, jumps / 30", scaled(pair, 30, 1.0 / 30));
    for (int options = 3; options <= DELTAS.size(); options++) {
      Model wider = independent(pair, options);
      books.put(options + " options", wider);
      books.put(options + " options, penalties 0.01", penalised(wider, 0.01));
      books.put(options + " options, fills x 30", scaled(wider, 30, 1));
      books.put(options + " options, fills x 30, jumps / 30", scaled(wider, 30, 1.0 / 30));
    }
    return books;
  }

  private static Model penalised(Model model, double penalty) {
    ObjectNode file = (ObjectNode) ModelFile.toJson(model);
    file.withObject("/maker/delta")
        .put("running_penalty", penalty)
        .put("terminal_penalty", penalty);
    return ModelFile.parse(file.toString(), "a variation");
  }

  private static Model scaled(Model model, double fills, double jumps) {
    SpreadJumps chain = (SpreadJumps) model.spreads();
    return new Model(
        model.book(),
        model.fillRates().stream()
            .map(
                rate ->
                    new FillRate(fills * rate.touchPerSecond(), fills * rate.improvePerSecond()))
            .toList(),
        new SpreadJumps(
            chain.states(),
            chain.jumps().stream()
                .map(jump -> new SpreadJumps.Jump(jump.from(), jump.to(), jumps * jump.perSecond()))
                .toList()));
  }

  /** Calls and puts that take the pair's rates in turn, and whose spreads move independently. */
  private static Model independent(Model pair, int count) {
    Book book = pair.book();
    SpreadStates states = new SpreadStates(count, LEVELS);
    List<Option> options = new ArrayList<>();
    List<FillRate> fills = new ArrayList<>();
    List<SpreadJumps.Jump> jumps = new ArrayList<>();
    for (int option = 0; option < count; option++) {
      options.add(
          new Option(
              "O" + option,
              new BigDecimal(DELTAS.get(option)),
              null,
              null,
              Regime.IMPROVE,
              Regime.IMPROVE));
      for (Side side : Side.values()) {
        for (int ticks = 1; ticks <= LEVELS; ticks++) {
          fills.add(pair.fillRate(new Cell(option % 2, side, ticks)));
        }
      }
      double[][] rates = ownJumpRates(pair, option % 2);
      int stride = (int) Math.pow(LEVELS, count - 1 - option);
      for (int state = 0; state < states.count(); state++) {
        int from = states.spreadTicks(state, option) - 1;
        for (int to = 0; to < LEVELS; to++) {
          if (to != from) {
            jumps.add(new SpreadJumps.Jump(state, state + (to - from) * stride, rates[from][to]));
          }
        }
      }
    }
    RebateTerms own = book.rebate();
    RebateTerms terms =
        new RebateTerms(own.targetRates().subList(0, LEVELS), own.margin(), own.twoTick());
    return new Model(
        new Book(
            book.name(),
            book.ladder(),
            LEVELS,
            options,
            book.maker(),
            book.fees(),
            terms,
            book.numerics(),
            book.contractsPerLot(),
            book.multiplier(),
            Roster.EMPTY,
            null,
            null),
        fills,
        new SpreadJumps(states, jumps));
  }

  /** One option's long-run jump rates, with wider spreads counted as the top level. */
  private static double[][] ownJumpRates(Model pair, int option) {
    SpreadJumps chain = (SpreadJumps) pair.spreads();
    StationaryShares shares = StationaryShares.of(pair);
    IntUnaryOperator level =
        state -> Math.min(LEVELS, chain.states().spreadTicks(state, option)) - 1;
    double[] time = new double[LEVELS];
    for (int state = 0; state < chain.states().count(); state++) {
      time[level.applyAsInt(state)] += shares.ofState(state);
    }
    double[][] rates = new double[LEVELS][LEVELS];
    for (SpreadJumps.Jump jump : chain.jumps()) {
      int from = level.applyAsInt(jump.from());
      rates[from][level.applyAsInt(jump.to())] +=
          shares.ofState(jump.from()) * jump.perSecond() / time[from];
    }
    return rates;
  }
}

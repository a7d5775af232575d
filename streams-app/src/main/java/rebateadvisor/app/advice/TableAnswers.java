package rebateadvisor.app.advice;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.advice.Advice.SideAdvice;
import rebateadvisor.precompute.tables.TableReader;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.SpreadStates;

/**
 * What one maker's tables say at her node. Spreads recur far more often than her position changes,
 * so a joint model's answers are kept until she moves. For one thread.
 */
final class TableAnswers {
  private static final int MAX_KEPT_STATES = 64;

  /** One option's advice, without its prices. {@code free} says that she is outside the band. */
  record Answer(SideAdvice bid, SideAdvice ask, boolean free) {}

  /**
   * The hedge in contracts by symbol, and the options' answers as far as they have been asked for.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record AtSpreads(Map<String, Long> hedge, @Nullable Answer[] byOption) {}

  private final Book book;
  private final TableReader reader;
  private final @Nullable SpreadStates states;
  private final Map<Integer, AtSpreads> keptByState = new HashMap<>();
  private AtSpreads now = new AtSpreads(Map.of(), new Answer[0]);
  private int keptNode;

  TableAnswers(Tables tables) {
    book = tables.model().book();
    reader = tables.newReader();
    states = tables.model().averaged() ? null : SpreadStates.of(book);
  }

  /** Goes to these spreads, one for each option, and this node. */
  void at(int[] spreadTicks, int node) {
    reader.at(spreadTicks, node);
    if (node != keptNode || keptByState.size() > MAX_KEPT_STATES) {
      keptByState.clear();
      keptNode = node;
    }
    now =
        states == null
            ? lookUpHedge()
            : keptByState.computeIfAbsent(states.stateOf(spreadTicks), unused -> lookUpHedge());
  }

  Map<String, Long> hedgeContracts() {
    return now.hedge;
  }

  Answer answer(int option) {
    Answer answer = now.byOption[option];
    if (answer == null) {
      // Asked side by side, since the reader keeps only the last block of the schedule.
      SideAdvice bid = side(option, Side.BID);
      boolean bidFree = reader.free(option, Side.BID);
      answer = new Answer(bid, side(option, Side.ASK), bidFree || reader.free(option, Side.ASK));
      now.byOption[option] = answer;
    }
    return answer;
  }

  private AtSpreads lookUpHedge() {
    Map<String, Long> hedge = new LinkedHashMap<>();
    for (int option = 0; option < book.options().size(); option++) {
      long lots = reader.hedgeLots(option);
      if (lots != 0) {
        hedge.put(book.options().get(option).symbol(), lots * book.lotSize());
      }
    }
    return new AtSpreads(hedge, new Answer[book.options().size()]);
  }

  private SideAdvice side(int option, Side side) {
    return new SideAdvice(
        reader.regime(option, side),
        Event.NO_PRICE,
        reader.unpaidRegime(option, side),
        reader.target(option, side),
        reader.improveRebate(option, side),
        reader.touchRebate(option, side),
        reader.lub(option, side),
        reader.mfr(option, side));
  }
}

package rebateadvisor.app.advice;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.advice.Advice.SideAdvice;
import rebateadvisor.precompute.tables.TableReader;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Rebate;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.SpreadStates;

/**
 * What one maker's tables say at her node. Spreads recur far more often than her position changes,
 * so the answers are kept until she moves. For one thread.
 */
final class TableAnswers {
  private static final int MAX_KEPT_STATES = 64;

  /** One option's advice, without its prices. {@code free} says that she is outside the band. */
  record Answer(SideAdvice bid, SideAdvice ask, boolean free) {}

  /**
   * The hedge in contracts by symbol, and the options' answers as far as they have been asked for.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record AtSpreads(Map<String, BigDecimal> hedge, @Nullable Answer[] answers) {}

  private static final AtSpreads NOWHERE = new AtSpreads(Map.of(), new Answer[0]);

  private final Book book;
  private final TableReader reader;
  private final @Nullable SpreadStates states;
  private final Map<Integer, AtSpreads> keptByState = new HashMap<>();
  private AtSpreads now = NOWHERE;

  /** In an averaged model, by option and then its own spread. */
  private final @Nullable Answer[] keptByLevel;

  private final int[] heldTicks;
  private final long[] hedgeLots;
  private int keptNode;
  private long keptUntilNanos;

  TableAnswers(Tables tables) {
    book = tables.model().book();
    reader = tables.newReader();
    states = tables.model().averaged() ? null : SpreadStates.of(book);
    keptByLevel = new Answer[states == null ? book.options().size() * book.spreadLevels() : 0];
    heldTicks = new int[book.options().size()];
    hedgeLots = new long[heldTicks.length];
  }

  /**
   * Goes to these spreads, one for each option, and this node. {@code expired} changes only with
   * {@code nextExpiryNanos}.
   */
  void at(int[] spreadTicks, int node, IntPredicate expired, long nextExpiryNanos) {
    reader.at(spreadTicks, node);
    if (node != keptNode
        || nextExpiryNanos != keptUntilNanos
        || keptByState.size() > MAX_KEPT_STATES) {
      keptByState.clear();
      Arrays.fill(keptByLevel, null);
      Arrays.fill(heldTicks, 0);
      now = NOWHERE;
      keptNode = node;
      keptUntilNanos = nextExpiryNanos;
    }
    if (states != null) {
      now =
          keptByState.computeIfAbsent(
              states.stateOf(spreadTicks),
              unused -> {
                Arrays.setAll(hedgeLots, reader::hedgeLots);
                return new AtSpreads(hedge(expired), new Answer[hedgeLots.length]);
              });
    } else if (followOwnSpreads(spreadTicks) || now.answers.length == 0) {
      now = new AtSpreads(hedge(expired), keptByLevel);
    }
  }

  /**
   * An averaged model's hedge in an option goes by that option's spread. Says whether any changed.
   */
  private boolean followOwnSpreads(int[] spreadTicks) {
    boolean changed = false;
    for (int option = 0; option < heldTicks.length; option++) {
      if (heldTicks[option] != spreadTicks[option]) {
        heldTicks[option] = spreadTicks[option];
        long lots = reader.hedgeLots(option);
        changed |= lots != hedgeLots[option];
        hedgeLots[option] = lots;
      }
    }
    return changed;
  }

  Map<String, BigDecimal> hedgeContracts() {
    return now.hedge;
  }

  Answer answer(int option) {
    int place = states != null ? option : option * book.spreadLevels() + heldTicks[option] - 1;
    Answer answer = now.answers[place];
    if (answer == null) {
      // Asked side by side, since the reader keeps only the last block of the schedule.
      SideAdvice bid = side(option, Side.BID);
      boolean bidFree = reader.free(option, Side.BID);
      answer = new Answer(bid, side(option, Side.ASK), bidFree || reader.free(option, Side.ASK));
      now.answers[place] = answer;
    }
    return answer;
  }

  private Map<String, BigDecimal> hedge(IntPredicate expired) {
    long[] lots = hedgeLots.clone();
    replaceExpired(lots, expired);
    Map<String, BigDecimal> hedge = new LinkedHashMap<>();
    for (int option = 0; option < lots.length; option++) {
      if (lots[option] != 0) {
        hedge.put(book.options().get(option).symbol(), book.contracts(lots[option]));
      }
    }
    return hedge;
  }

  /**
   * The tables may hedge in an option that has expired. The live one of most delta takes its place,
   * without overshooting.
   */
  private void replaceExpired(long[] lots, IntPredicate expired) {
    double lostDelta = 0;
    for (int option = 0; option < lots.length; option++) {
      if (lots[option] != 0 && expired.test(option)) {
        lostDelta += (double) lots[option] * delta(option);
        lots[option] = 0;
      }
    }
    if (lostDelta != 0) {
      double delta = lostDelta;
      long most = book.maker().maxTakeLots();
      IntStream.range(0, lots.length)
          .filter(option -> !expired.test(option) && delta(option) != 0)
          .boxed()
          .max(Comparator.comparingDouble(option -> Math.abs(delta(option))))
          .ifPresent(
              option ->
                  lots[option] =
                      Math.max(
                          -most, Math.min(most, lots[option] + (long) (delta / delta(option)))));
    }
  }

  private double delta(int option) {
    return book.options().get(option).delta().doubleValue();
  }

  private SideAdvice side(int option, Side side) {
    return new SideAdvice(
        reader.regime(option, side),
        Event.NO_PRICE,
        reader.unpaidRegime(option, side),
        reader.target(option, side),
        new Advice.Rates(
            new Rebate(reader.improveRebate(option, side), reader.improvePerContract(option, side)),
            new Rebate(reader.touchRebate(option, side), reader.touchPerContract(option, side)),
            reader.lub(option, side),
            reader.mfr(option, side)),
        1);
  }
}

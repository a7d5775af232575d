package rebateadvisor.app.ledger;

import java.math.BigDecimal;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.ledger.surveillance.HedgeSigns;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.app.state.Json;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.Symbols;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * All that the ledger keeps about one maker: where she stands, and her open minute on each side of
 * each option.
 */
final class MakerBook {

  final String name;
  final boolean explained;
  int node;
  BigDecimal delta = BigDecimal.ZERO;

  long restingFillNanos;

  private final LedgerSettings settings;
  private @Nullable PaySchedule ratesOf;

  /**
   * Of that schedule at her node, as far as they were asked for. She moves far less often than
   * quotes do.
   */
  private PaySchedule.@Nullable Rates[] ratesByCell = {};

  private @Nullable PaySchedule accountsOf;

  /** Those of {@link #bySymbol} by that schedule's option and side, which is quicker to look up. */
  private @Nullable MinuteAccount[] byOptionSide = {};

  private HedgeSigns signs = new HedgeSigns();
  private long sinceNanos;

  /**
   * Whether her steering is judged now, and whether her position then pays more than being flat.
   */
  private boolean judged;

  private boolean paysMore;

  /** While it does, the options in which she is advised to hedge. */
  private final BitSet hedgeAdvised = new BitSet();

  private final Map<String, List<MinuteAccount>> bySymbol = new LinkedHashMap<>();

  MakerBook(String name, boolean explained, LedgerSettings settings) {
    this.name = name;
    this.explained = explained;
    this.settings = settings;
  }

  /** The bid's account and the ask's. The symbol is as the model spells it. */
  List<MinuteAccount> accounts(String symbol) {
    List<MinuteAccount> both = bySymbol.get(symbol);
    if (both == null) {
      both =
          List.of(
              new MinuteAccount(name, symbol, Side.BID, settings),
              new MinuteAccount(name, symbol, Side.ASK, settings));
      bySymbol.put(symbol, both);
    }
    return both;
  }

  @SuppressWarnings("ReferenceEquality") // One object for each version.
  MinuteAccount account(PaySchedule schedule, int option, Side side) {
    if (schedule != accountsOf) {
      accountsOf = schedule;
      byOptionSide = new MinuteAccount[2 * schedule.symbols().size()];
    }
    MinuteAccount account = byOptionSide[2 * option + side.ordinal()];
    if (account == null) {
      account = accounts(schedule.book().options().get(option).symbol()).get(side.ordinal());
      byOptionSide[2 * option + side.ordinal()] = account;
    }
    return account;
  }

  Stream<MinuteAccount> accounts() {
    return bySymbol.values().stream().flatMap(List::stream);
  }

  /** Null on a side that her limit closes. */
  @SuppressWarnings("ReferenceEquality") // One object for each version.
  PaySchedule.@Nullable Rates rates(PaySchedule schedule, Cell cell) {
    Book book = schedule.book();
    if (schedule != ratesOf) {
      ratesOf = schedule;
      ratesByCell = new PaySchedule.Rates[2 * book.options().size() * book.spreadLevels()];
    }
    int index = book.cellIndex(cell);
    if (ratesByCell[index] == null) {
      ratesByCell[index] = schedule.of(name).rates(cell, node);
    }
    return ratesByCell[index];
  }

  void place(RiskGrid.Placement placement, boolean isJudged, boolean nowPaysMore, long nowNanos) {
    HedgeSigns counts = signs(nowNanos);
    if (judged && isJudged && restingFillNanos != nowNanos) {
      int outward = placement.delta().abs().compareTo(delta.abs());
      counts.hedges += outward < 0 && paysMore ? 1 : 0;
      counts.movesOut += outward > 0 && nowPaysMore ? 1 : 0;
    }
    ratesOf = node == placement.node() ? ratesOf : null;
    node = placement.node();
    delta = placement.delta();
    judged = isJudged;
    paysMore = isJudged && nowPaysMore;
    hedgeAdvised.clear();
  }

  boolean hasPositionThatPaysMore() {
    return paysMore;
  }

  void adviseHedge(int option, boolean advised, long nowNanos) {
    signs(nowNanos);
    hedgeAdvised.set(option, advised);
  }

  /** The open minute's, up to now. */
  HedgeSigns signs(long nowNanos) {
    signs.advisedNanos += hedgeAdvised.isEmpty() ? 0 : nowNanos - sinceNanos;
    sinceNanos = nowNanos;
    return signs;
  }

  void restore(HedgeSigns stored) {
    signs = Json.copy(stored, HedgeSigns.class);
  }

  void startMinute() {
    signs = new HedgeSigns();
    accounts().forEach(MinuteAccount::startMinute);
  }

  /** The test is of canonical symbols. */
  void forget(Predicate<String> symbols) {
    accountsOf = null;
    bySymbol.keySet().removeIf(symbol -> symbols.test(Symbols.canonical(symbol)));
  }
}

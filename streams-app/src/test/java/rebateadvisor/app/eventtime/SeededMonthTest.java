package rebateadvisor.app.eventtime;

import static org.assertj.core.api.Assertions.assertThat;
import static rebateadvisor.app.eventtime.NaivePay.MINUTE;
import static rebateadvisor.app.eventtime.NaivePay.SECOND;
import static rebateadvisor.app.eventtime.NaivePay.TICK;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.statement.Invoice;
import rebateadvisor.app.ledger.statement.Statement;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Side;

/**
 * Operations in any order must end in the right money. Each seed trades over the turn of a month,
 * and in between sends events late and twice, busts fills, changes models, settings, zones and
 * firms, excludes and undoes, settles, closes and restarts. It needs no broker. For more seeds give
 * -Dseeds=N, and to repeat one -Dseeds.from=N -Dseeds=1.
 */
class SeededMonthTest {
  private static final List<String> MODELS =
      List.of(Fixtures.MODEL, Fixtures.MODEL.replace("[0, 0.01, 0.02]", "[0, 0.03, 0.05]"));
  private static final List<Design> DESIGNS = MODELS.stream().map(Fixtures::design).toList();
  private static final List<String> ZONES = List.of("UTC", "America/New_York", "Asia/Tokyo");

  /** From the start of a UTC day: across midnight in New York, in no zone, in Tokyo and in UTC. */
  private static final List<Integer> OPENING_MINUTES = List.of(239, 600, 899, 1439);

  @TempDir static Path directory;

  private final NaivePay naive = new NaivePay();
  private final List<Event> heldBack = new ArrayList<>();
  private final List<Event.Fill> fills = new ArrayList<>();
  private final Set<LocalDate> settled = new HashSet<>();
  private SplittableRandom random;
  private BackOffice office;
  private NaivePay.Rules published;
  private long marketNanos;
  private int ids;

  /** October as it was closed: its statement, where it ended, and its terms. */
  private String october;

  private long octoberEndNanos;
  private NaivePay.Rules octoberRules;

  static LongStream seeds() {
    long first = Long.getLong("seeds.from", 0);
    LongStream asked =
        LongStream.range(
            first, first + Long.getLong("seeds", Boolean.getBoolean("all.seeds") ? 200 : 4));
    // In these a day is settled before the ledger has recorded its start, and then has a bust.
    return Long.getLong("seeds") == null
        ? LongStream.concat(asked, LongStream.of(1228, 1250))
        : asked;
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void everyMinuteAndEveryFirmIsPaidWhatTheRulesGive(long seed) throws Exception {
    random = new SplittableRandom(seed);
    published = rules();
    naive.rules.put(0L, published);
    naive.designs.put(0L, DESIGNS.get(0));
    try (BackOffice opened = new BackOffice(directory, published.yaml(), DESIGNS.get(0).model())) {
      office = opened;
      for (LocalDate date = LocalDate.parse("2023-10-30");
          date.getDayOfMonth() != 3;
          date = date.plusDays(1)) {
        for (int minute : OPENING_MINUTES) {
          if (marketNanos == 0 || random.nextInt(4) == 0) {
            trade((date.toEpochDay() * 1440 + minute) * MINUTE + 35 * SECOND);
          }
        }
      }
      List.copyOf(heldBack).forEach(this::send);
      office.book.fallSilent(6);
      tradingDays().stream()
          .filter(day -> !settled.contains(day))
          .forEach(day -> office.settle(day.toString()));
      // Settled days that have changed since are left to the closing.
      closeOctober();
      close("2023-11");

      Map<NaivePay.Figure, BigDecimal> right = naive.figures();
      Map<NaivePay.Figure, BigDecimal> excess = excess(written(), right);
      // The live ledger may count a late fill on a day with no market data, which cannot be
      // settled.
      excess
          .keySet()
          .removeIf(
              figure ->
                  figure.measure().equals("fills")
                      && !tradingDays().contains(naive.dayOf(figure.minute())));
      assertThat(excess).isEmpty();
      assertThat(paidToFirms()).isEqualTo(owedToFirms(right));
      assertThat(csv(office.statements("2023-10").ofMonth(null, null))).isEqualTo(october);
    }
  }

  private void trade(long openNanos) {
    int seconds = random.nextInt(27, 60);
    int silentUntil = 0;
    for (int second = 0; second <= seconds; second++) {
      long ts = openNanos + second * SECOND;
      boolean edge = second == 0 || second == seconds;
      silentUntil = random.nextInt(100) == 0 ? second + 25 : silentUntil;
      for (String symbol : NaivePay.SYMBOLS) {
        if (edge || (second >= silentUntil && random.nextInt(6) == 0)) {
          int bid = 20 + random.nextInt(2);
          offer(
              new Event.Quote(ts, symbol, bid * TICK, 5, (bid + random.nextInt(1, 6)) * TICK, 5),
              !edge);
        }
        for (String maker : second < seconds ? NaivePay.MAKERS : List.<String>of()) {
          act(ts, maker, symbol, second == 0);
        }
      }
      if (random.nextInt(8) == 0) {
        office.book.work(random.nextInt(20));
      }
      if (random.nextInt(12) == 0) {
        operate();
      }
    }
    if (random.nextBoolean()) {
      offer(
          new Event.Position(
              openNanos + 20 * MINUTE,
              pick(NaivePay.MAKERS),
              pick(NaivePay.SYMBOLS),
              random.nextInt(-3, 4),
              true),
          true);
    }
    for (int count = random.nextInt(4); count > 0; count--) {
      operate();
    }
  }

  private void act(long ts, String maker, String symbol, boolean opening) {
    if (opening || random.nextInt(30) == 0) {
      offer(
          new Event.MakerQuote(
              ts,
              maker,
              symbol,
              random.nextInt(20, 23) * TICK,
              random.nextInt(1, 4),
              random.nextInt(23, 26) * TICK,
              random.nextInt(1, 4)),
          true);
    }
    if (random.nextInt(60) == 0) {
      fills.add(
          new Event.Fill(
              ts,
              maker,
              symbol,
              pick(List.of(Side.values())),
              21 * TICK,
              random.nextInt(1, 4),
              "F" + ids++));
      offer(fills.get(fills.size() - 1), true);
    }
    if (random.nextInt(100) == 0) {
      offer(
          new Event.Position(ts, maker, symbol, random.nextInt(-4, 5), random.nextBoolean()), true);
    }
    if (random.nextInt(250) == 0 && !fills.isEmpty()) {
      Event.Fill fill = fills.remove(random.nextInt(fills.size()));
      if (fill.tsNanos() < ts && ts / (1440 * MINUTE) - fill.tsNanos() / (1440 * MINUTE) <= 1) {
        offer(new Event.Bust(ts, fill.maker(), fill.symbol(), fill.id(), 0), true);
      }
    }
  }

  /** Sends it now, later, or both. */
  private void offer(Event event, boolean mayBeLate) {
    int fate = mayBeLate ? random.nextInt(event instanceof Event.TwoSided ? 40 : 6) : 2;
    if (fate != 0) {
      send(event);
    }
    if (fate < 2) {
      heldBack.add(event);
    }
  }

  private void send(Event event) {
    if (event instanceof Event.Quote) {
      if (!published.equals(naive.rules.lastEntry().getValue())) {
        naive.rules.put(
            Math.max(
                Math.max(marketNanos, naive.rules.lastKey()),
                naive.startOf(naive.dayOf(event.tsNanos()))),
            published);
      }
      marketNanos = Math.max(marketNanos, event.tsNanos());
    }
    naive.events.add(event);
    office.book.send(event);
  }

  private void operate() {
    office.book.pass(1);
    switch (random.nextInt(12)) {
      case 0 -> office.book.restart();
      case 1, 2 -> {
        // The first settings are logged with the first event that is taken.
        office.book.fallSilent(6);
        published = rules();
        office.book.restart(published.yaml());
      }
      case 3 -> {
        Design next = DESIGNS.get(1 - DESIGNS.indexOf(naive.designs.lastEntry().getValue()));
        naive.designs.put(office.book.serve(next.model()), next);
      }
      case 4, 5 -> exclude();
      case 6, 7 -> settle();
      case 8 -> {
        if (random.nextInt(3) == 0 && office.accruals().size() > 0) {
          unlessRefused(
              this::closeOctober, "settle its trading day before first|let the service catch up");
        }
      }
      default -> {
        if (!heldBack.isEmpty()) {
          send(
              heldBack.remove(
                  random.nextBoolean() ? heldBack.size() - 1 : random.nextInt(heldBack.size())));
        }
      }
    }
  }

  private void exclude() {
    office.book.fallSilent(6);
    List<Long> minutes =
        naive.events.stream()
            .map(event -> event.tsNanos() / MINUTE * MINUTE)
            .filter(minute -> minute + MINUTE <= marketNanos)
            .distinct()
            .sorted()
            .toList();
    if (minutes.isEmpty()) {
      return;
    }
    int last = random.nextBoolean() ? minutes.size() - 1 : random.nextInt(minutes.size());
    NaivePay.Excluded asked =
        new NaivePay.Excluded(
            minutes.get(Math.max(0, last - random.nextInt(4))),
            minutes.get(last) + MINUTE,
            random.nextBoolean() ? null : pick(NaivePay.MAKERS),
            random.nextBoolean() ? null : pick(NaivePay.SYMBOLS),
            random.nextInt(3) == 0);
    unlessRefused(
        () -> {
          office.exclude(
              Instant.EPOCH.plusNanos(asked.from()),
              Instant.EPOCH.plusNanos(asked.to()),
              asked.maker(),
              asked.symbol(),
              asked.undo());
          naive.exclusions.add(asked);
        },
        "has no accruals");
  }

  private void settle() {
    boolean caughtUp = random.nextInt(4) != 0;
    if (caughtUp) {
      office.book.fallSilent(6);
    }
    List<LocalDate> days = tradingDays();
    LocalDate day =
        random.nextBoolean()
            ? pick(days)
            : days.stream()
                .filter(each -> !settled.contains(each))
                .findFirst()
                .orElse(days.get(days.size() - 1));
    unlessRefused(
        () -> {
          office.settle(day.toString());
          settled.add(day);
          if (caughtUp
              && days.stream().filter(each -> each.isBefore(day)).allMatch(settled::contains)) {
            Predicate<NaivePay.Figure> open =
                figure ->
                    naive.dayOf(figure.minute()).isAfter(day) || figure.measure().equals("fills");
            Map<NaivePay.Figure, BigDecimal> written = written();
            Map<NaivePay.Figure, BigDecimal> right = naive.figures();
            written.keySet().removeIf(open);
            right.keySet().removeIf(open);
            assertThat(excess(written, right)).as("up to " + day).isEmpty();
          }
        },
        "nothing to settle|settle its trading day before first");
  }

  private void closeOctober() {
    Statement closed = close("2023-10");
    if (october == null) {
      october = csv(closed);
      octoberEndNanos = naive.startOf(LocalDate.parse("2023-11-01"));
      octoberRules = naive.rules.lowerEntry(octoberEndNanos).getValue();
    }
  }

  /**
   * Settles each day in which the closing finds that a maker gains quoting time, as its refusal
   * asks. Null if nothing is to be closed.
   */
  private Statement close(String month) {
    for (int refusals = 0; ; refusals++) {
      try {
        return office.close(month);
      } catch (InvalidInputException refusal) {
        Matcher day =
            Pattern.compile("of quoting in \\S+ on ([\\d-]+)").matcher(refusal.getMessage());
        if (refusal.getMessage().contains("nothing to close") && month.equals("2023-11")) {
          tradingDays().forEach(each -> office.settle(each.toString()));
          return null;
        }
        if (refusals > 9 || !day.find()) {
          throw refusal;
        }
        office.settle(day.group(1));
      }
    }
  }

  private Map<NaivePay.Figure, BigDecimal> written() {
    Map<NaivePay.Figure, BigDecimal> sums = new HashMap<>();
    for (Accrual accrual : office.accruals()) {
      for (String measure : List.of("rebate", "improve_seconds", "touch_seconds", "fills")) {
        sums.merge(
            new NaivePay.Figure(
                accrual.minute().getEpochSecond() * SECOND,
                accrual.maker(),
                accrual.symbol(),
                accrual.side(),
                measure),
            accrual.tally().fields().getOrDefault(measure, BigDecimal.ZERO),
            BigDecimal::add);
      }
    }
    return NaivePay.tidy(sums);
  }

  private static Map<NaivePay.Figure, BigDecimal> excess(
      Map<NaivePay.Figure, BigDecimal> written, Map<NaivePay.Figure, BigDecimal> right) {
    right.forEach((figure, sum) -> written.merge(figure, sum.negate(), BigDecimal::add));
    return NaivePay.tidy(written);
  }

  private Map<String, BigDecimal> paidToFirms() {
    Map<String, BigDecimal> paid = new TreeMap<>();
    for (String month : List.of("2023-10", "2023-11", "2023-12")) {
      office
          .statements(month)
          .ofMonth(null, null)
          .firms()
          .forEach((firm, result) -> paid.merge(firm, result.payable(), BigDecimal::add));
    }
    return NaivePay.tidy(paid);
  }

  /** Whenever its money is paid, each month goes by its own firms and cap. */
  private Map<String, BigDecimal> owedToFirms(Map<NaivePay.Figure, BigDecimal> figures) {
    Map<String, BigDecimal> owed = new TreeMap<>();
    for (boolean inOctober : List.of(true, false)) {
      NaivePay.Rules rules = inOctober ? octoberRules : naive.rules.lastEntry().getValue();
      Map<String, BigDecimal> rebates = new HashMap<>();
      figures.forEach(
          (figure, sum) -> {
            if (figure.measure().equals("rebate")
                && (figure.minute() < octoberEndNanos) == inOctober) {
              rebates.merge(rules.firmOf(figure.maker()), sum, BigDecimal::add);
            }
          });
      rebates.forEach(
          (firm, rebate) ->
              owed.merge(
                  firm,
                  rules.cap() == 0 ? rebate : rebate.min(BigDecimal.valueOf(rules.cap())),
                  BigDecimal::add));
    }
    return NaivePay.tidy(owed);
  }

  private List<LocalDate> tradingDays() {
    return naive.events.stream()
        .filter(Event.Quote.class::isInstance)
        .map(event -> event.tsNanos() / MINUTE * MINUTE)
        .distinct()
        .map(naive::dayOf)
        .distinct()
        .sorted()
        .toList();
  }

  private NaivePay.Rules rules() {
    return new NaivePay.Rules(
        random.nextInt(1, 3),
        random.nextInt(3) != 0,
        pick(ZONES),
        pick(List.of("ALPHA", "BETA")),
        random.nextBoolean(),
        pick(List.of(0, 100, 500)));
  }

  private static void unlessRefused(Runnable operation, String causes) {
    try {
      operation.run();
    } catch (InvalidInputException refusal) {
      assertThat(refusal.getMessage()).containsPattern(causes);
    }
  }

  private static String csv(Statement statement) {
    return Invoice.of(statement).stream().map(Invoice::csv).collect(Collectors.joining());
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}

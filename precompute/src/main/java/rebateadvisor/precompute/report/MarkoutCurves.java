package rebateadvisor.precompute.report;

import static java.util.Objects.requireNonNull;

import j2html.tags.DomContent;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import rebateadvisor.precompute.text.Words;
import rebateadvisor.solver.calibration.MarketCounter;
import rebateadvisor.solver.calibration.MarkoutCounts;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;

/** What recorded fills lost to the price as time went on, by the rules of calibration. */
final class MarkoutCurves implements Consumer<Event> {
  private static final double[] WAIT_SECONDS = {0.1, 0.5, 1, 2, 5, 10, 20, 30};

  /** Assumed for a book that has none. */
  private static final double USUAL_REQUOTE_SECONDS = 0.1;

  private final Model model;

  /** By option drawn and then wait. Each counts that option alone, so a chain costs no more. */
  private final Map<String, List<MarketCounter>> counters = new HashMap<>();

  MarkoutCurves(Model model, List<Integer> options, Duration maxGap) {
    this.model = model;
    Book book = model.book();
    for (int option : options) {
      Book alone =
          book.withOptions(List.of(book.options().get(option)))
              .withRequoteSeconds(
                  Objects.requireNonNullElse(book.requoteSeconds(), USUAL_REQUOTE_SECONDS));
      List<MarketCounter> byWait = new ArrayList<>();
      for (double seconds : WAIT_SECONDS) {
        byWait.add(new MarketCounter(alone, maxGap, Duration.ofMillis(Math.round(1000 * seconds))));
      }
      counters.put(book.canonicalSymbol(option), byWait);
    }
  }

  @Override
  public void accept(Event event) {
    if (event instanceof Event.OfOption ofOption) {
      counters.getOrDefault(ofOption.symbol(), List.of()).forEach(counter -> counter.accept(event));
    }
  }

  /** Call once for each option, after the last event. */
  DomContent html(int option) {
    List<MarketCounter> own = requireNonNull(counters.get(model.book().canonicalSymbol(option)));
    own.forEach(MarketCounter::finish);
    List<MarkoutCounts> byWait =
        own.stream().map(counter -> counter.takeCounts().markouts()).toList();
    return Markup.panels(
        Stream.of(Regime.TOUCH, Regime.IMPROVE).map(regime -> chart(option, regime, byWait)));
  }

  private DomContent chart(int option, Regime regime, List<MarkoutCounts> byWait) {
    String title = "Mark-outs, " + regime.label();
    Chart chart =
        new Chart(
            title,
            Chart.Kind.LINES,
            "Seconds after the fill",
            "Ticks lost on a fill",
            WAIT_SECONDS);
    int levels = model.book().spreadLevels();
    for (int ticks = regime == Regime.IMPROVE ? 2 : 1; ticks <= levels; ticks++) {
      Cell bid = new Cell(0, Side.BID, ticks);
      Cell ask = new Cell(0, Side.ASK, ticks);
      chart.add(
          Words.ticks(ticks),
          i ->
              (byWait.get(i).sum(bid, regime) + byWait.get(i).sum(ask, regime))
                  / byWait.get(i).fillsOfBothSides(bid, regime)
                  / model.tick(option));
    }
    return chart.html();
  }
}

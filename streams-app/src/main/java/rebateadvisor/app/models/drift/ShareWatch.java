package rebateadvisor.app.models.drift;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import rebateadvisor.app.config.DriftSettings;
import rebateadvisor.precompute.text.Words;
import rebateadvisor.solver.calibration.Counts;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.SpreadShares;

/**
 * An averaged model has shares of time but no jump rates, and so no likelihood. An option has moved
 * when a fixed part of its time lies at other spreads than the model says.
 */
final class ShareWatch implements SpreadWatch {
  private static final double TOLERANCE = 0.2;

  /** With fewer stays than this, shares miss by the tolerance through chance. */
  private static final double MIN_JUMPS = 400;

  private record Moved(double distance, String words) {}

  private final Book book;
  private final SpreadShares served;
  private final DriftSettings settings;
  private List<Moved> options = List.of();

  ShareWatch(Model model, DriftSettings settings) {
    book = model.book();
    served = (SpreadShares) model.spreads();
    this.settings = settings;
  }

  @Override
  public void update(Counts latest, Counts remembered) {
    double[] jumps = new double[book.options().size()];
    remembered.jumps().forEach(jump -> jumps[jump.from() / book.spreadLevels()] += jump.count());
    options =
        IntStream.range(0, jumps.length)
            .filter(
                i ->
                    jumps[i] >= MIN_JUMPS
                        && remembered.secondsUsed(i) >= (double) settings.minEvidence().toSeconds())
            .mapToObj(i -> compare(i, remembered))
            .sorted(Comparator.comparingDouble(moved -> -moved.distance))
            .toList();
  }

  private Moved compare(int option, Counts counts) {
    double distance = 0;
    double largest = -1;
    String words = "";
    for (int ticks = 1; ticks <= book.spreadLevels(); ticks++) {
      double before = served.share(option, ticks);
      double after = counts.secondsAtSpread(option, ticks) / counts.secondsUsed(option);
      distance += Math.abs(after - before) / 2;
      if (Math.abs(after - before) > largest) {
        largest = Math.abs(after - before);
        words =
            " share of time at %s: %s to %s"
                .formatted(Words.ticks(ticks), Words.number(before), Words.number(after));
      }
    }
    return new Moved(distance, book.options().get(option).symbol() + words);
  }

  @Override
  public double score() {
    return options.isEmpty() ? 0 : options.get(0).distance / TOLERANCE;
  }

  @Override
  public List<String> findings() {
    return options.stream().filter(moved -> moved.distance >= TOLERANCE).map(Moved::words).toList();
  }
}

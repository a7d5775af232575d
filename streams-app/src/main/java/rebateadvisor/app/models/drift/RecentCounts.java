package rebateadvisor.app.models.drift;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.DriftSettings;
import rebateadvisor.solver.calibration.Counts;
import rebateadvisor.solver.calibration.FillUse;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;

/** A book's counts with forgetting. It goes by usable time, so nights and halts forget nothing. */
final class RecentCounts {
  /** A quiet book keeps this multiple of the least evidence, or it could never gather enough. */
  private static final double KEPT_EVIDENCE = 2;

  private final DriftSettings settings;
  private Counts counts;

  RecentCounts(Counts counts, DriftSettings settings) {
    this.counts = counts;
    this.settings = settings;
  }

  Counts counts() {
    return counts;
  }

  void restart(Book book) {
    counts = new Counts(book);
  }

  void add(Counts latest, Model served) {
    double halfLives = usedSeconds(latest, served.book()) / seconds(settings.halfLife());
    double held =
        Math.min(
            usedSeconds(counts, served.book()) / seconds(settings.minEvidence()),
            fillEvidence(served, served.book().cells(), counts) / settings.minEvidenceFills());
    if (held > KEPT_EVIDENCE) {
      counts.scale(Math.max(StrictMath.pow(0.5, halfLives), KEPT_EVIDENCE / held));
    }
    counts.add(latest);
  }

  /** What is still missing for new spread dynamics or, if asked, for new fill rates too. */
  @Nullable String lacks(Model served, boolean forFills, boolean makersMoved) {
    double used = usedSeconds(counts, served.book());
    if (used < seconds(settings.minEvidence())) {
      return "evidence: %s of %s usable seconds"
          .formatted((long) used, settings.minEvidence().toSeconds());
    }
    double direct =
        makersMoved ? counts.makers().fills(FillUse.USED) / counts.makers().dispersion() : 0;
    double fills = Math.max(direct, fillEvidence(served, served.book().cells(), counts));
    return forFills && fills < settings.minEvidenceFills()
        ? "evidence: %s of %s fills".formatted((long) fills, settings.minEvidenceFills())
        : null;
  }

  Evidence evidence(Model served, double score) {
    return new Evidence(
        usedSeconds(counts, served.book()),
        fills(served.book().cells(), counts),
        expectedFills(served, served.book().cells(), counts),
        counts.jumps().stream().mapToDouble(Counts.Jump::count).sum(),
        score,
        settings.falseAlarmsPerDay());
  }

  /** Fills that failed to come are evidence too. */
  static double fillEvidence(Model served, List<Cell> cells, Counts counts) {
    return Math.max(fills(cells, counts), expectedFills(served, cells, counts));
  }

  private static double fills(List<Cell> cells, Counts counts) {
    return cells.stream().mapToDouble(cell -> counts.fills(cell, Regime.IMPROVE)).sum();
  }

  private static double expectedFills(Model served, List<Cell> cells, Counts counts) {
    return cells.stream()
        .mapToDouble(
            cell ->
                served.basis(cell, Regime.IMPROVE).proxyPerSecond()
                    * counts.exposureSeconds(cell, Regime.IMPROVE))
        .sum();
  }

  private static double usedSeconds(Counts counts, Book book) {
    return IntStream.range(0, book.options().size())
        .mapToDouble(counts::secondsUsed)
        .average()
        .orElse(0);
  }

  private static double seconds(Duration duration) {
    return (double) duration.toNanos() / 1e9;
  }
}

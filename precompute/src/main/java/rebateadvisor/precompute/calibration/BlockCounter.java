package rebateadvisor.precompute.calibration;

import java.util.List;
import rebateadvisor.precompute.marketdata.rows.RowTally;
import rebateadvisor.precompute.modelfile.CalibratedOn;
import rebateadvisor.solver.calibration.MarketCounter;
import rebateadvisor.solver.calibration.VariationEstimator;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;

/** Counts a book's events, and cuts the counts into blocks and days to see how they vary. */
final class BlockCounter {
  private static final long BLOCK_NANOS = VariationEstimator.BLOCK.toNanos();

  private final MarketCounter counter;
  private final VariationEstimator variation;
  private final TradingDays days = new TradingDays();
  private long blockEndNanos = Long.MAX_VALUE;

  BlockCounter(Book book, MarketCounter counter) {
    this.counter = counter;
    variation = new VariationEstimator(book);
  }

  MarketCounter.Outcome accept(Event event) {
    long tsNanos = event.tsNanos();
    boolean endsDay = days.endsDay(tsNanos);
    if (endsDay || tsNanos >= blockEndNanos) {
      variation.addBlock(counter.takeCounts(), endsDay);
      blockEndNanos = Long.MAX_VALUE;
    }
    if (blockEndNanos == Long.MAX_VALUE) {
      blockEndNanos = tsNanos + BLOCK_NANOS;
    }
    days.add(tsNanos);
    return counter.accept(event);
  }

  FileCounts finish(RowTally rows, List<CalibratedOn.Span> uncovered, List<String> warnings) {
    counter.finish();
    variation.addBlock(counter.takeCounts(), true);
    CalibratedOn spans = new CalibratedOn(days.all());
    return new FileCounts(
        variation.counts(), rows, variation.estimate(), spans, uncovered, warnings);
  }
}

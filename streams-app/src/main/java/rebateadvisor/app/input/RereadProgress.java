package rebateadvisor.app.input;

import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.models.catalog.Join;

/**
 * Reads a {@link Join}'s missed input slice by slice, and tries again after a failure. For one
 * thread.
 */
public final class RereadProgress {
  private static final Logger LOG = LoggerFactory.getLogger(RereadProgress.class);

  private final InputHistory history;
  private final String book;
  private @Nullable Future<InputHistory.Slice> reading;

  public RereadProgress(InputHistory history, String book) {
    this.history = history;
    this.book = book;
  }

  public boolean underWay() {
    return reading != null;
  }

  /**
   * The next slice, if it is here. The arguments must stay the same while one is {@link #underWay}.
   */
  public InputHistory.@Nullable Slice poll(Join join, Map<String, Long> nextOffsets) {
    if (reading == null) {
      reading = history.read(book, join, Map.copyOf(nextOffsets));
    }
    if (!reading.isDone()) {
      return null;
    }
    try {
      return reading.get();
    } catch (ExecutionException | CancellationException e) {
      LOG.warn(
          "Book {}: cannot read its new series' first events, and will try again: {}",
          book,
          String.valueOf(e.getCause()));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      reading = null;
    }
    return null;
  }

  public void cancel() {
    if (reading != null) {
      reading.cancel(false);
      reading = null;
    }
  }
}

package rebateadvisor.app.eventtime.stream;

import java.util.List;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.input.BookBatches;
import rebateadvisor.app.input.EventOrigin;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.input.ordering.WatermarkReport;
import rebateadvisor.app.models.ModelCommand;

/**
 * What {@link LedgerRouter} sends to the partitions on which the books run, by {@link ByBookTopic}.
 */
sealed interface BookMessage {
  /**
   * Events of the book that the key names, and where the first came from. The first release did not
   * say.
   */
  record OfEvents(List<BookBatches.Batched> events, @Nullable EventOrigin origin)
      implements BookMessage {}

  /** For every partition: an event for which the router knew no book, or a {@code cancel_all}. */
  record ToPark(PackedEvent packed) implements BookMessage {}

  /** A command for the book that the key names. */
  record OfCommand(ModelCommand command) implements BookMessage {}

  /** For all the books of a partition. */
  record OfWatermark(WatermarkReport report) implements BookMessage {}

  /** What the first release sent in place of a watermark. The next watermark makes up for it. */
  record Obsolete() implements BookMessage {}
}

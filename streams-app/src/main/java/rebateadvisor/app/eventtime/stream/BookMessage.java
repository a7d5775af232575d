package rebateadvisor.app.eventtime.stream;

import java.util.List;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.input.ordering.PartitionProgress;
import rebateadvisor.app.models.ModelCommand;

/**
 * What {@link LedgerRouter} sends to the partitions on which the books run, by {@link ByBookTopic}.
 */
sealed interface BookMessage {
  /** An event of the book that the key names. */
  record OfEvent(PackedEvent packed) implements BookMessage {}

  /** A command for the book that the key names. */
  record OfCommand(ModelCommand command) implements BookMessage {}

  /** For all the books of a partition. */
  record OfProgress(List<PartitionProgress> partitions) implements BookMessage {}
}

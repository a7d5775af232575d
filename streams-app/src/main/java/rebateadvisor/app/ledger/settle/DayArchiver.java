package rebateadvisor.app.ledger.settle;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.past.BookEvents;
import rebateadvisor.app.ledger.past.SecondCore;
import rebateadvisor.app.ledger.past.Settlement;
import rebateadvisor.app.ledger.topic.Archive;

/** Archives a day's events for one settlement, on a thread of its own. Closing it gives that up. */
final class DayArchiver implements AutoCloseable {
  record Archived(EventArchive.Chunks chunks, List<Long> offsets) {}

  private final @Nullable Archive archive;
  private final BookEvents events;
  private final @Nullable Settlement earlier;
  private @Nullable CompletableFuture<Archived> running;
  private volatile boolean closed;

  /** With no archive it writes nothing, nor if the earlier settlement had the same events. */
  DayArchiver(@Nullable Archive archive, BookEvents events, @Nullable Settlement earlier) {
    this.archive = archive;
    this.events = events;
    this.earlier = earlier;
  }

  void start() {
    running =
        CompletableFuture.supplyAsync(this::archive, task -> new Thread(task, "archiver").start());
  }

  /** If it was not started, the work is done now. */
  Archived result() {
    return running == null ? archive() : SecondCore.resultOf(running);
  }

  private Archived archive() {
    EventArchive.Chunks chunks = EventArchive.Chunks.of(events);
    if (earlier != null && earlier.digest().equals(chunks.digest())) {
      return new Archived(chunks, earlier.archived());
    }
    return new Archived(
        chunks, archive == null ? List.of() : archive.write(chunks.digest(), this::writeChunks));
  }

  private void writeChunks(Consumer<byte[]> out) {
    EventArchive.chunks(
        events,
        chunk -> {
          if (closed) {
            throw new CancellationException();
          }
          out.accept(chunk);
        });
  }

  @Override
  public void close() {
    closed = true;
  }
}

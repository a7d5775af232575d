package rebateadvisor.app.models;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.models.catalog.Join;
import rebateadvisor.precompute.events.Timestamps;

/** The only writer of one book on {@code rebate.models}. */
public record ModelJournal(ModelLifecycle lifecycle, Consumer<ModelEntry> log) {

  /** Has every instance route these series to the book, or no longer. */
  void announce(@Nullable Join joined, @Nullable List<String> dropped, String reason) {
    String live = requireNonNull(lifecycle.liveVersion());
    ModelChange listed = new ModelChange(ChangeSource.LISTING, live, reason, null, null, null);
    write(ModelEntry.Action.LISTED, listed, null, joined, dropped);
  }

  void write(
      ModelEntry.Action action,
      ModelChange change,
      @Nullable String effectiveFrom,
      @Nullable Join joined,
      @Nullable List<String> dropped) {
    log.accept(
        new ModelEntry(
            now(),
            lifecycle.book,
            action,
            change.version(),
            change.reason(),
            effectiveFrom,
            lifecycle.mode(),
            change.source(),
            change.request(),
            change.evidence(),
            action == ModelEntry.Action.LISTED || action == ModelEntry.Action.CANCELLED
                ? null
                : lifecycle.definition(change.version()),
            joined,
            dropped));
  }

  void note(ModelEntry.Action action, String version, ModelCommand command, long fromNanos) {
    log.accept(
        new ModelEntry(
            now(),
            lifecycle.book,
            action,
            version,
            command.reason(),
            Timestamps.format(fromNanos),
            lifecycle.mode(),
            null,
            command.id(),
            null,
            null,
            null,
            null));
  }

  private String now() {
    return Instant.ofEpochMilli(lifecycle.clock.millis()).toString();
  }
}

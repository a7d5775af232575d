package rebateadvisor.app.models;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.Mode;

/**
 * Where a book's entries on {@code rebate.models} have left it.
 *
 * @param live the newest model to go live, even if the book has been retired since
 * @param commandLineVersion the last model that {@code serve --tables} brought
 * @param scheduled the model that is to go live at a later time
 */
public record BookHistory(
    ModelEntry live,
    @Nullable ModelEntry proposal,
    Mode mode,
    boolean retired,
    @Nullable String commandLineVersion,
    @Nullable ModelEntry scheduled) {
  /** The history with one more entry. It starts, from null, with the book's first live model. */
  public static @Nullable BookHistory after(@Nullable BookHistory before, ModelEntry entry) {
    if (entry.action() == ModelEntry.Action.LIVE) {
      String earlier = before == null ? null : before.commandLineVersion;
      String given = entry.source() == ChangeSource.COMMAND_LINE ? entry.model() : earlier;
      ModelEntry next = before == null ? null : before.scheduled;
      boolean isNext =
          next != null
              && next.model().equals(entry.model())
              && Objects.equals(next.effectiveFrom(), entry.effectiveFrom());
      return new BookHistory(entry, null, entry.mode(), false, given, isNext ? null : next);
    }
    if (before == null) {
      return null;
    }
    boolean retired = before.retired || entry.action() == ModelEntry.Action.RETIRED;
    ModelEntry proposal =
        switch (entry.action()) {
          case PROPOSED -> entry;
          case SCHEDULED, RETIRED -> null;
          default -> before.proposal;
        };
    ModelEntry scheduled =
        switch (entry.action()) {
          case SCHEDULED -> entry;
          case CANCELLED, RETIRED -> null;
          default -> before.scheduled;
        };
    return new BookHistory(
        before.live, proposal, entry.mode(), retired, before.commandLineVersion, scheduled);
  }

  /** Every book's history, by name. */
  public static Map<String, BookHistory> of(List<ModelEntry> entries) {
    Map<String, BookHistory> books = new TreeMap<>();
    entries.forEach(entry -> books.compute(entry.book(), (book, before) -> after(before, entry)));
    return books;
  }
}

package rebateadvisor.app.models;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.Mode;

/**
 * Where a book's entries on {@code rebate.models} have left it.
 *
 * @param live the newest model to go live, even if the book has been retired since
 * @param commandLineVersion the last model that {@code serve --tables} brought
 */
public record BookHistory(
    ModelEntry live,
    @Nullable ModelEntry proposal,
    Mode mode,
    boolean retired,
    @Nullable String commandLineVersion) {
  /** The history with one more entry. It starts, from null, with the book's first live model. */
  public static @Nullable BookHistory after(@Nullable BookHistory before, ModelEntry entry) {
    if (entry.action() == ModelEntry.Action.LIVE) {
      String earlier = before == null ? null : before.commandLineVersion;
      String given = entry.source() == ChangeSource.COMMAND_LINE ? entry.model() : earlier;
      return new BookHistory(entry, null, entry.mode(), false, given);
    }
    if (before == null) {
      return null;
    }
    boolean retired = before.retired || entry.action() == ModelEntry.Action.RETIRED;
    ModelEntry proposal = entry.action() == ModelEntry.Action.PROPOSED ? entry : before.proposal;
    return new BookHistory(
        before.live, retired ? null : proposal, entry.mode(), retired, before.commandLineVersion);
  }

  /** Every book's history, by name. */
  public static Map<String, BookHistory> of(List<ModelEntry> entries) {
    Map<String, BookHistory> books = new TreeMap<>();
    entries.forEach(entry -> books.compute(entry.book(), (book, before) -> after(before, entry)));
    return books;
  }
}

package rebateadvisor.app.input;

import static java.util.Objects.requireNonNull;

import java.util.Set;
import rebateadvisor.app.state.StoredJson;

/**
 * Who holds a book's places for makers. The first to come keep theirs, so a feed that makes up
 * names can neither fill the stores nor push out a maker who is being paid.
 *
 * <p>Advice and the ledger may see the same events in different orders, so only the ledger decides.
 * Once a book is full it writes this record to {@code rebate.status}, and advice keeps to it.
 */
public record MakerAdmission(String book, Set<String> makers) {
  public static final StoredJson<MakerAdmission> FORMAT =
      StoredJson.of("maker admission", MakerAdmission.class);

  public MakerAdmission {
    requireNonNull(book, "a field is missing");
    requireNonNull(makers, "a field is missing");
  }

  public static String key(String book) {
    return "makers|" + book;
  }

  public boolean isFull(int limit) {
    return makers.size() >= limit;
  }

  /** Whether the maker has a place, or one is free. */
  public boolean admits(String maker, int limit) {
    return !isFull(limit) || makers.contains(maker);
  }
}

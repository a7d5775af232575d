package rebateadvisor.precompute.marketdata.rows;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import rebateadvisor.solver.model.Book;

/** Spots symbols that differ from one of the book's only in case, width or punctuation. */
final class LookAlikes {
  /** A feed of ever new symbols must not fill the heap. */
  private static final int MAX_REMEMBERED = 50_000;

  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]");

  private final Set<String> ofBook;
  private final Map<String, Boolean> verdicts = new HashMap<>();

  LookAlikes(Book book) {
    ofBook = book.canonicalSymbols().stream().map(LookAlikes::folded).collect(Collectors.toSet());
  }

  boolean resemblesOneOfTheBook(String symbol) {
    if (verdicts.size() > MAX_REMEMBERED) {
      verdicts.clear();
    }
    return verdicts.computeIfAbsent(symbol, other -> ofBook.contains(folded(other)));
  }

  private static String folded(String symbol) {
    return PUNCTUATION
        .matcher(Normalizer.normalize(symbol, Normalizer.Form.NFKD))
        .replaceAll("")
        .toUpperCase(Locale.ROOT);
  }
}

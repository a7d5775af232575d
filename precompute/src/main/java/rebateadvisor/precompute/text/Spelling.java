package rebateadvisor.precompute.text;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Locale;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Guesses which key a user meant to type. */
public final class Spelling {
  private Spelling() {}

  public static String nearest(String key, Collection<String> known) {
    String typed = key.toLowerCase(Locale.ROOT);
    LevenshteinDistance distance = LevenshteinDistance.getDefaultInstance();
    // A shortened key, such as "horizon", is nearer to its full form than edit distance says.
    return Collections.min(
        known,
        Comparator.comparing(
                (String candidate) -> !candidate.toLowerCase(Locale.ROOT).contains(typed))
            .thenComparing(candidate -> distance.apply(typed, candidate.toLowerCase(Locale.ROOT))));
  }
}

package rebateadvisor.precompute.marketdata;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The rows of one file, in the file's order. A vendor's layout is one more of these. */
interface Rows {
  /** Null at the end. */
  @Nullable EventRow next() throws IOException;
}

package rebateadvisor.precompute.marketdata;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A stream of rows. */
interface Rows {
  /** Null at the end. */
  @Nullable EventRow next() throws IOException;
}

package rebateadvisor.precompute.marketdata.rows;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A stream of rows. */
public interface Rows {
  /** Null at the end. */
  @Nullable EventRow next() throws IOException;
}

package rebateadvisor.app.kafka;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;

/** The marks, in a header, on input records that {@code restore} has written. */
public enum RestoredInput {
  /** The restored ledger has taken it already. Settlements and advice still need it. */
  TAKEN,
  /** A position as the restored ledger has it, which nobody sent. */
  FOR_ADVICE;

  private static final String HEADER = "rebate-restored";

  private static final String LINES_HEADER = "rebate-restored-lines";

  /** For a bundle of which the restored ledger has taken only these events, counted from 0. */
  public static void markTaken(Headers headers, BitSet lines) {
    headers.add(LINES_HEADER, lines.toByteArray());
  }

  public static BitSet takenLines(Headers headers) {
    Header found = headers.lastHeader(LINES_HEADER);
    return found == null || found.value() == null ? new BitSet(0) : BitSet.valueOf(found.value());
  }

  public void mark(Headers headers) {
    headers.add(HEADER, name().getBytes(StandardCharsets.UTF_8));
  }

  public boolean marks(Headers headers) {
    Header found = headers.lastHeader(HEADER);
    return found != null && Arrays.equals(found.value(), name().getBytes(StandardCharsets.UTF_8));
  }

  public static boolean isForLedger(Headers headers) {
    return headers.lastHeader(HEADER) == null;
  }
}

package rebateadvisor.precompute.marketdata.rows;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** Merges by time. Each source's own order is kept, and a tie goes to the source listed first. */
public final class MergedRows implements Rows {
  private record Head(EventRow row, int order, Rows rest) {}

  private final PriorityQueue<Head> heads =
      new PriorityQueue<>(
          Comparator.comparingLong((Head head) -> head.row.tsNanos())
              .thenComparingInt(Head::order));

  public MergedRows(List<Rows> sources) throws IOException {
    for (int i = 0; i < sources.size(); i++) {
      advance(sources.get(i), i);
    }
  }

  @Override
  public @Nullable EventRow next() throws IOException {
    Head head = heads.poll();
    if (head == null) {
      return null;
    }
    advance(head.rest, head.order);
    return head.row;
  }

  private void advance(Rows rows, int order) throws IOException {
    EventRow row = rows.next();
    if (row != null) {
      heads.add(new Head(row, order, rows));
    }
  }
}

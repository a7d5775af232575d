package rebateadvisor.solver.internal.work;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ParallelTest {
  private static final List<Integer> ITEMS = IntStream.range(0, 200).boxed().toList();

  @Test
  void resultsKeepTheItemsOrder() {
    assertThat(Parallel.map(ITEMS, 4, item -> -item))
        .isEqualTo(ITEMS.stream().map(item -> -item).toList());
  }

  @Test
  void theEarliestFailureIsThrownOnceNothingRuns() {
    AtomicInteger running = new AtomicInteger();

    assertThatThrownBy(
            () ->
                Parallel.map(
                    ITEMS,
                    4,
                    item -> {
                      running.incrementAndGet();
                      LockSupport.parkNanos(200_000);
                      running.decrementAndGet();
                      if (item >= 50) {
                        throw new IllegalArgumentException("item " + item);
                      }
                      return item;
                    }))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessage("item 50");
    assertThat(running).hasValue(0);
  }
}

package rebateadvisor.app.ledger.past;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Moves work beside a run of the ledger to another thread. The rules take one core whatever is
 * done, so this is how a long day gets quicker. Results keep their order, and a failure is the
 * caller's.
 */
public final class SecondCore {
  private static final int BATCH_ITEMS = 4_096;

  private SecondCore() {}

  /**
   * The source's items, of which the next batch is fetched meanwhile. The source is then for this
   * alone.
   */
  public static <T, R> Iterator<R> ahead(Iterator<T> source, Function<T, R> work) {
    Supplier<List<R>> fetch =
        () -> {
          List<R> batch = new ArrayList<>();
          while (batch.size() < BATCH_ITEMS && source.hasNext()) {
            batch.add(work.apply(source.next()));
          }
          return batch;
        };
    return new Iterator<>() {
      private Iterator<R> batch = Collections.emptyIterator();
      private @Nullable CompletableFuture<List<R>> coming =
          CompletableFuture.completedFuture(fetch.get());

      @Override
      public boolean hasNext() {
        if (!batch.hasNext() && coming != null) {
          List<R> next = resultOf(coming);
          coming =
              next.size() < BATCH_ITEMS
                  ? null
                  : CompletableFuture.supplyAsync(fetch, ForkJoinPool.commonPool());
          batch = next.iterator();
        }
        return batch.hasNext();
      }

      @Override
      public R next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        return batch.next();
      }
    };
  }

  /** Works on what the source hands over, a batch behind it. The results go out on this thread. */
  public static <T, R> void behind(
      Consumer<Consumer<T>> source, Function<T, R> work, Consumer<R> out) {
    List<T> gathered = new ArrayList<>();
    Deque<CompletableFuture<List<R>>> coming = new ArrayDeque<>();
    source.accept(
        item -> {
          gathered.add(item);
          if (gathered.size() == BATCH_ITEMS) {
            List<T> batch = List.copyOf(gathered);
            gathered.clear();
            coming.add(
                CompletableFuture.supplyAsync(
                    () -> batch.stream().map(work).toList(), ForkJoinPool.commonPool()));
            if (coming.size() > 2) {
              resultOf(coming.remove()).forEach(out);
            }
          }
        });
    coming.forEach(batch -> resultOf(batch).forEach(out));
    gathered.stream().map(work).forEachOrdered(out);
  }

  /** Waits for it, and throws its own failure. */
  public static <T> T resultOf(CompletableFuture<T> work) {
    try {
      return work.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }
}

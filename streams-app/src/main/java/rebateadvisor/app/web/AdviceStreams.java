package rebateadvisor.app.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.state.Json;
import rebateadvisor.app.web.token.TokenOwner;
import rebateadvisor.app.web.view.AdviceRecord;
import rebateadvisor.app.web.view.LatestAdvice;

/** The firms' open streams of advice, and the one thread that writes them all. Thread-safe. */
final class AdviceStreams implements AutoCloseable {
  private final LatestAdvice advice;
  private final FirmQuota quota;
  private final Set<AdviceStream> open = ConcurrentHashMap.newKeySet();
  private final ExecutorService writer =
      Executors.newSingleThreadExecutor(task -> new Thread(task, "advice-streams"));
  private volatile boolean stopping;

  AdviceStreams(LatestAdvice advice, int mostPerFirm) {
    this.advice = advice;
    quota = new FirmQuota(mostPerFirm, Integer.MAX_VALUE);
  }

  /**
   * Answers the request with a stream, or gives false if the firm has too many.
   *
   * @param book null for all
   * @param endsBecause gives the cause once she may read no more
   */
  boolean start(
      Context http,
      TokenOwner firm,
      List<String> makers,
      @Nullable String book,
      Supplier<Optional<String>> endsBecause) {
    if (!advice.caughtUp()) {
      throw Refusal.unavailable("this instance has not caught up with the advice; ask again");
    }
    if (!quota.take(firm)) {
      return false;
    }
    Supplier<Optional<String>> ends =
        () -> stopping ? Optional.of("this instance is stopping") : endsBecause.get();
    http.future(
        () -> {
          try {
            return feed(new AdviceStream(http, writer, ends, book), firm, makers);
          } catch (IOException | IllegalStateException readerHasGone) {
            quota.giveBack(firm);
            return CompletableFuture.completedFuture(readerHasGone);
          }
        });
    return true;
  }

  private CompletableFuture<Object> feed(
      AdviceStream stream, TokenOwner firm, List<String> makers) {
    Consumer<AdviceRecord> listener = stream::offer;
    open.add(stream);
    advice.follow(makers, listener);
    stream.offer("current", "{}");
    return stream
        .ended()
        .whenComplete(
            (cause, failure) -> {
              advice.leave(makers, listener);
              open.remove(stream);
              quota.giveBack(firm);
            });
  }

  int count() {
    return open.size();
  }

  /** It also ends the streams that may not go on, however quiet they are. */
  void beat(Object heartbeat) {
    String json = new String(Json.write(heartbeat), UTF_8);
    open.forEach(stream -> stream.offer("heartbeat", json));
  }

  @Override
  public void close() throws InterruptedException {
    stopping = true;
    open.forEach(AdviceStream::wake);
    writer.shutdown();
    writer.awaitTermination(10, TimeUnit.SECONDS);
  }
}

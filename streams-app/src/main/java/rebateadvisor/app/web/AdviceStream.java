package rebateadvisor.app.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.channels.NetworkChannel;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;
import org.eclipse.jetty.io.EndPoint;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.state.Json;
import rebateadvisor.app.web.view.AdviceRecord;

/**
 * One reader's server-sent events. Javalin's own would hold a thread for as long as a reader does
 * not read, so this uses the servlet's non-blocking output. What the reader has yet to take waits
 * under a key, where newer advice replaces older: a slow reader skips ahead, and costs at most one
 * entry for each of her makers and options.
 *
 * <p>Any thread may offer events. Only the writer's thread, which all streams share, writes.
 */
final class AdviceStream implements WriteListener, AsyncListener {
  /** After this much, the other streams have a turn. */
  private static final int BATCH_CHARACTERS = 16 << 10;

  /** Advice in the socket's buffer can no longer be replaced, so that is kept small. */
  private static final int SOCKET_BUFFER_BYTES = 128 << 10;

  private static final Duration LONGEST_STALL = Duration.ofSeconds(30);

  private final Executor writer;
  private final Supplier<Optional<String>> endsBecause;
  private final @Nullable String book;
  private final EndPoint connection;
  private final ServletOutputStream out;
  private final CompletableFuture<Object> ended = new CompletableFuture<>();
  private final AtomicBoolean scheduled = new AtomicBoolean();

  /** By an advice's key, which has a bar, or by another event's name, which has none. */
  private final Map<String, Supplier<String>> waiting = new LinkedHashMap<>();

  private boolean unflushed;

  /**
   * The request must be asynchronous already.
   *
   * @param endsBecause asked before each write
   * @param book null for all
   */
  AdviceStream(
      Context http, Executor writer, Supplier<Optional<String>> endsBecause, @Nullable String book)
      throws IOException {
    this.writer = writer;
    this.endsBecause = endsBecause;
    this.book = book;
    var request = ServletContextRequest.getServletContextRequest(http.req());
    connection = request.getConnectionMetaData().getConnection().getEndPoint();
    connection.setIdleTimeout(LONGEST_STALL.toMillis());
    if (connection.getTransport() instanceof NetworkChannel socket) {
      socket.setOption(StandardSocketOptions.SO_SNDBUF, SOCKET_BUFFER_BYTES);
    }
    // A proxy could hand a connection that stayed open to another firm's request.
    http.header("Connection", "close");
    // Asks nginx to pass each event on at once.
    http.header("X-Accel-Buffering", "no");
    http.contentType("text/event-stream");
    out = http.res().getOutputStream();
    http.req().getAsyncContext().addListener(this);
    out.setWriteListener(this);
  }

  /** Completes when the stream is over, for whatever reason. */
  CompletableFuture<Object> ended() {
    return ended;
  }

  void offer(AdviceRecord advice) {
    enqueue(
        advice.key(),
        () ->
            advice
                .shown()
                .filter(shown -> book == null || book.equals(shown.book()))
                .map(shown -> event("advice", shown.json()))
                .orElse(""));
  }

  void offer(String name, String json) {
    enqueue(name, () -> event(name, json));
  }

  private void enqueue(String key, Supplier<String> event) {
    synchronized (waiting) {
      waiting.put(key, event);
    }
    wake();
  }

  void wake() {
    if (scheduled.compareAndSet(false, true)) {
      try {
        writer.execute(this::takeTurn);
      } catch (RejectedExecutionException stopping) {
        cut();
      }
    }
  }

  private void takeTurn() {
    scheduled.set(false);
    if (ended.isDone()) {
      return;
    }
    try {
      Optional<String> cause = endsBecause.get();
      if (cause.isPresent()) {
        end(cause.get());
      } else if (out.isReady()) {
        writeSome();
      }
    } catch (IOException | IllegalStateException readerHasGone) {
      cut();
    }
  }

  private void writeSome() throws IOException {
    if (unflushed) {
      unflushed = false;
      out.flush();
      wake();
      return;
    }
    StringBuilder batch = new StringBuilder();
    for (Supplier<String> event;
        batch.length() < BATCH_CHARACTERS && (event = takeOldest()) != null; ) {
      batch.append(event.get());
    }
    if (!batch.isEmpty()) {
      out.write(batch.toString().getBytes(UTF_8));
      unflushed = true;
      wake();
    }
  }

  private @Nullable Supplier<String> takeOldest() {
    synchronized (waiting) {
      return waiting.isEmpty() ? null : waiting.remove(waiting.keySet().iterator().next());
    }
  }

  /** Says why, unless that would mean waiting for the reader. */
  private void end(String cause) throws IOException {
    if (out.isReady()) {
      String json = new String(Json.write(Map.of("error", cause)), UTF_8);
      out.write(event("end", json).getBytes(UTF_8));
      if (out.isReady()) {
        ended.complete(cause);
        return;
      }
    }
    cut();
  }

  private void cut() {
    connection.close();
    ended.complete("cut");
  }

  private static String event(String name, String json) {
    return "event: " + name + "\ndata: " + json + "\n\n";
  }

  @Override
  public void onWritePossible() {
    wake();
  }

  @Override
  public void onError(Throwable readerHasGone) {
    cut();
  }

  @Override
  public void onError(AsyncEvent event) {
    cut();
  }

  @Override
  public void onTimeout(AsyncEvent event) {
    cut();
  }

  @Override
  public void onComplete(AsyncEvent event) {
    ended.complete("completed");
  }

  @Override
  public void onStartAsync(AsyncEvent event) {
    // A stream is never started again.
  }
}

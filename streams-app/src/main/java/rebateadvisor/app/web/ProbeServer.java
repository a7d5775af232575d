package rebateadvisor.app.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** {@code /health}, {@code /ready} and {@code /metrics} alone, for a process with no dashboard. */
public final class ProbeServer implements AutoCloseable {
  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool();

  /** Only {@code /metrics} asks for the token. */
  public ProbeServer(HttpAccess access, BooleanSupplier ready, Supplier<String> metrics)
      throws IOException {
    try {
      server = HttpServer.create(new InetSocketAddress(access.host(), access.port()), 0);
    } catch (IOException e) {
      throw new IOException(
          "cannot listen on "
              + access.host()
              + ":"
              + access.port()
              + "; choose another --http-port",
          e);
    }
    server.setExecutor(threads);
    server.createContext(
        "/",
        exchange -> {
          switch (exchange.getRequestURI().getPath()) {
            case "/health" -> answer(exchange, 200, "ok\n");
            case "/ready" -> {
              boolean isReady = ready.getAsBoolean();
              answer(exchange, isReady ? 200 : 503, isReady ? "ready\n" : "not ready\n");
            }
            case "/metrics" -> {
              if (!access.acceptsHost(exchange.getRequestHeaders().getFirst("Host"))) {
                answer(exchange, 403, "unknown host\n");
              } else if (!access.acceptsCredentials(
                  exchange.getRequestHeaders().getFirst("Authorization"))) {
                answer(exchange, 401, "a token is needed\n");
              } else {
                answer(exchange, 200, metrics.get());
              }
            }
            default -> answer(exchange, 404, "not found\n");
          }
        });
    server.start();
  }

  public int port() {
    return server.getAddress().getPort();
  }

  private static void answer(HttpExchange exchange, int status, String text) throws IOException {
    try (exchange) {
      byte[] body = text.getBytes(UTF_8);
      exchange.getResponseHeaders().set("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
      exchange.sendResponseHeaders(status, body.length);
      exchange.getResponseBody().write(body);
    }
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}

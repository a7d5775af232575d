package rebateadvisor.benchmarks.soak;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.commons.io.file.PathUtils;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import rebateadvisor.app.broker.EmbeddedKafka;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.EventSender;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.models.ChangeSource;
import rebateadvisor.app.models.ModelCommand;
import rebateadvisor.app.models.admin.ModelAdminClient;
import rebateadvisor.precompute.feed.RecentFillIds;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.model.Model;

/**
 * Prints the footprint of {@code serve} as it advises, accrues and swaps. The broker and the load
 * run in this process.
 */
public final class Soak {
  private static final int BOOKS = 5;
  private static final int EVENTS_PER_SECOND = 500;
  private static final int SWAP_EVERY_SECONDS = 5;
  private static final int SAMPLES = 10;

  /** Fills come early until a book remembers all that it can, or their growth would hide a leak. */
  private static final int EARLY_FILLS_PER_SECOND = 2_000;

  private final String template;
  private final Cluster cluster;
  private final AtomicLong events = new AtomicLong();
  private final AtomicLong swaps = new AtomicLong();

  private Soak(Path root, Cluster cluster) throws IOException {
    template =
        Files.readString(root.resolve("examples/spxw.yaml"))
            .replaceAll("(?m)^numerics:.*$", "")
            // An expired option gets no advice and earns nothing.
            .replace(
                "231024",
                LocalDate.now(ZoneOffset.UTC)
                    .plusDays(7)
                    .format(DateTimeFormatter.ofPattern("yyMMdd", Locale.ROOT)));
    this.cluster = cluster;
  }

  /** The arguments are the project's root, and the minutes to run for. */
  public static void main(String[] args) throws Exception {
    Path root = Path.of(args[0]);
    Duration length = Duration.ofMinutes(Long.parseLong(args[1]));
    Path directory = Files.createTempDirectory("rebate-soak-");
    Path state = directory.resolve("state");
    try (EmbeddedKafka kafka = EmbeddedKafka.start(0, directory.resolve("kafka"))) {
      Cluster cluster = new Cluster(kafka.bootstrap(), Map.of());
      Topics.ensure(cluster, Topics.ALL, 6);
      Process serve =
          new ProcessBuilder(
                  root.resolve("rebate-advisor").toString(),
                  "serve",
                  "--bootstrap",
                  kafka.bootstrap(),
                  "--http-port",
                  "0",
                  "--state-dir",
                  state.toString())
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
      try {
        new Soak(root, cluster).run(serve, state, length);
      } finally {
        serve.destroy();
        System.out.println("serve exited with " + serve.waitFor());
      }
    } finally {
      PathUtils.deleteDirectory(directory);
    }
  }

  private void run(Process serve, Path state, Duration length) throws Exception {
    ScheduledExecutorService threads = Executors.newScheduledThreadPool(2);
    try (ModelAdminClient desk = new ModelAdminClient(cluster);
        EventSender sender = new EventSender(cluster.with("linger.ms", "20"))) {
      List<String> symbols = new ArrayList<>();
      for (int book = 0; book < BOOKS; book++) {
        publish(desk, book).book().options().forEach(option -> symbols.add(option.symbol()));
      }
      Load load = new Load(symbols);
      List<Future<?>> tasks =
          List.of(
              threads.scheduleAtFixedRate(() -> send(sender, load), 0, 100, TimeUnit.MILLISECONDS),
              threads.scheduleWithFixedDelay(
                  () -> publish(desk, (int) (swaps.get() % BOOKS)),
                  0,
                  SWAP_EVERY_SECONDS,
                  TimeUnit.SECONDS));
      try (Footprint footprint = new Footprint(serve.pid(), state, cluster);
          KafkaConsumer<String, byte[]> advice = cluster.consumerOf(Topics.ADVICE);
          KafkaConsumer<String, byte[]> accruals = cluster.consumerOf(Topics.ACCRUALS)) {
        System.out.println("minute, events, advice, accruals, swaps, " + Footprint.HEADER);
        long startNanos = System.nanoTime();
        for (int sample = 1; sample <= SAMPLES; sample++) {
          TimeUnit.NANOSECONDS.sleep(
              startNanos + length.toNanos() / SAMPLES * sample - System.nanoTime());
          for (Future<?> task : tasks) {
            if (task.isDone()) {
              task.get(); // Only a failure ends one.
            }
          }

          System.out.printf(
              Locale.ROOT,
              "%.1f, %d, %d, %d, %d, %s%n",
              (System.nanoTime() - startNanos) / 60e9,
              events.get(),
              written(advice),
              written(accruals),
              swaps.get(),
              footprint.measure());
        }
        if (written(advice) < events.get() / 10 || written(accruals) == 0) {
          throw new IllegalStateException("the service has done too little for this to be a soak");
        }
      } finally {
        tasks.forEach(task -> task.cancel(false));
        threads.shutdown();
        threads.awaitTermination(2, TimeUnit.MINUTES);
      }
    }
  }

  private static long written(KafkaConsumer<String, byte[]> topic) {
    return topic.endOffsets(topic.assignment()).values().stream().mapToLong(end -> end).sum();
  }

  private void send(EventSender sender, Load load) {
    for (int i = 0; i < EVENTS_PER_SECOND / 10; i++) {
      sender.send(load.next());
      events.incrementAndGet();
    }
    for (int i = 0; i < EARLY_FILLS_PER_SECOND / 10 && load.fills() < RecentFillIds.MAX_IDS; i++) {
      sender.send(load.fill());
      events.incrementAndGet();
    }
  }

  /** A new margin makes a new version. */
  private Model publish(ModelAdminClient desk, int book) {
    String margin = "margin: " + (1 + swaps.get()) + "e-6";
    Model model =
        ModelFile.parse(
            template.replace("SPXW", "B" + book).replaceAll("margin: .*", margin),
            "the soak's model");
    desk.send(ModelCommand.serve(model, ChangeSource.PUBLISH, "Soak", null));
    swaps.incrementAndGet();
    return model;
  }
}

package rebateadvisor.app.cli.demo;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Option;
import rebateadvisor.app.broker.EmbeddedKafka;
import rebateadvisor.app.cli.options.PortConverter;
import rebateadvisor.app.cli.output.PrintingCommand;
import rebateadvisor.app.cli.serve.StopSignal;
import rebateadvisor.app.service.Service;
import rebateadvisor.app.service.StateDirectory;
import rebateadvisor.precompute.tables.TableWriter;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Rules;

@Command(
    name = "demo",
    description =
        "Solves the SPXW example and shows live advice for a simulated market, through an embedded"
            + " Kafka broker.",
    footer = {"%nExample:", "  rebate-advisor demo --seconds 30"})
public final class DemoCommand extends PrintingCommand {
  private static final Duration TICK = Duration.ofMillis(50);
  private static final Duration REDRAW_ON_TERMINAL = Duration.ofMillis(500);
  private static final Duration REDRAW_IN_PIPE = Duration.ofSeconds(5);
  private static final String CLEAR_SCREEN = "\u001b[H\u001b[2J";

  @Option(
      names = "--http-port",
      paramLabel = "N",
      converter = PortConverter.class,
      defaultValue = "8080",
      description = "The HTTP port on 127.0.0.1; 0 takes any free one. Default: ${DEFAULT-VALUE}.")
  private int httpPort;

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description = "Stop after showing advice for this long. Default: until Ctrl-C.")
  private int seconds = Integer.MAX_VALUE;

  @Override
  protected void run() throws IOException, InterruptedException {
    Rules.atLeast("--seconds", seconds, 1);

    try (StopSignal stop = new StopSignal();
        StateDirectory state = StateDirectory.claim(null)) {
      err().println("Solving the SPXW example, and starting Kafka in this process.");
      Path tables = state.scratch().resolve("spxw");
      Model model = Demo.model();
      CompletableFuture<Void> solved =
          CompletableFuture.runAsync(
              () -> TableWriter.write(RebateDesigner.design(model, 1), tables));
      try (EmbeddedKafka kafka = startKafka(state, solved);
          Service service =
              Service.start(
                  List.of(tables),
                  new Service.Broker.External(kafka.bootstrap()),
                  httpPort,
                  state,
                  Demo.CONFIG)) {
        while (service.notReadyBecause().isPresent()) {
          service.throwIfFailed();
          if (stop.await(TICK)) {
            return;
          }
        }
        try (Demo demo = new Demo(service, model)) {
          show(demo, service, stop);
        }
      }
    }
  }

  /** Returns or fails only once the solve has ended, as that writes to the state directory. */
  private static EmbeddedKafka startKafka(StateDirectory state, CompletableFuture<Void> solved)
      throws IOException {
    EmbeddedKafka kafka;
    try {
      kafka = EmbeddedKafka.start(0, state.kafka());
    } finally {
      solved.exceptionally(toldBelow -> null).join();
    }
    try {
      solved.join();
      return kafka;
    } catch (CompletionException e) {
      kafka.close();
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  private void show(Demo demo, Service service, StopSignal stop) throws InterruptedException {
    PrintWriter out = out();
    boolean terminal = Ansi.AUTO.enabled();
    long startedNanos = System.nanoTime();
    Duration nextDraw = Duration.ZERO;
    boolean over = false;
    while (!over && !out.checkError() && !stop.await(TICK)) {
      service.throwIfFailed();
      Duration elapsed = Duration.ofNanos(System.nanoTime() - startedNanos);
      demo.advanceTo(elapsed);
      boolean due = elapsed.toSeconds() >= seconds;
      List<String> screen = due || elapsed.compareTo(nextDraw) >= 0 ? demo.screen() : List.of();
      if (!screen.isEmpty()) {
        out.print(terminal ? CLEAR_SCREEN : "\n");
        out.println(
            "Rebate Advisor demo. The market and the makers are simulated from the SPXW model, at "
                + Demo.SPEED
                + " times real time.");
        out.printf(
            Locale.ROOT,
            "Dashboard: http://127.0.0.1:%d/   Kafka: %s   Ctrl-C stops.%n%n",
            service.httpPort(),
            service.cluster().bootstrap());
        screen.forEach(out::println);
        out.flush();
        over = due;
        nextDraw = elapsed.plus(terminal ? REDRAW_ON_TERMINAL : REDRAW_IN_PIPE);
      }
    }
  }
}

package rebateadvisor.app.cli.output;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;
import java.util.Timer;
import java.util.TimerTask;
import rebateadvisor.solver.internal.work.StepCount;

/**
 * One line that shows how a solve is getting on, once it has taken a second. The solver does not
 * know how many sweeps it will need, so the total grows as each begins.
 */
public final class SolveProgress implements AutoCloseable {
  private final StatusLine line;
  private final String doing;
  private final long startNanos = System.nanoTime();
  private final long doneBefore = StepCount.done();
  private final long plannedBefore = StepCount.planned();
  private final Timer timer = new Timer("solve-progress", true);
  private boolean closed;

  SolveProgress(String doing, PrintWriter terminal, Duration interval) {
    this.doing = doing;
    line = new StatusLine(terminal);
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            show();
          }
        },
        interval.toMillis(),
        interval.toMillis());
  }

  /** Shows nothing unless the program runs on a terminal. */
  public static SolveProgress of(String doing, PrintWriter err) {
    return new SolveProgress(doing, StatusLine.ifTerminal(err), Duration.ofSeconds(1));
  }

  private synchronized void show() {
    long planned = StepCount.planned() - plannedBefore;
    String steps =
        planned == 0
            ? ""
            : String.format(
                Locale.ROOT, ", %,d of %,d time steps", StepCount.done() - doneBefore, planned);
    if (!closed) {
      long seconds = Duration.ofNanos(System.nanoTime() - startNanos).toSeconds();
      line.show(doing + ": " + seconds + " s" + steps);
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    timer.cancel();
    line.close();
  }
}

package rebateadvisor.app.kafka.replay;

import java.util.concurrent.TimeUnit;

/** Holds each event back until its time has come, at a multiple of real time. */
public final class Pacer {
  private final double speed;
  private boolean started;
  private long firstEventNanos;
  private long startedAtNanos;

  /** An infinite speed never waits. */
  public Pacer(double speed) {
    this.speed = speed;
  }

  public void awaitTurn(long tsNanos) throws InterruptedException {
    if (!started) {
      started = true;
      firstEventNanos = tsNanos;
      startedAtNanos = System.nanoTime();
    }
    long dueAfterNanos = (long) ((tsNanos - firstEventNanos) / speed);
    TimeUnit.NANOSECONDS.sleep(dueAfterNanos - (System.nanoTime() - startedAtNanos));
  }
}

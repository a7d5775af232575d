package rebateadvisor.app.models.drift;

import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.internal.state.StateCodec;

/** When, in event time, the next solve may start. */
final class SolveTimer {
  private static final Duration RETRY = Duration.ofMinutes(5);

  /** Real spreads are never Markov for long, and hardly move the rebates. */
  private static final Duration SPREADS_RETRY = Duration.ofHours(1);

  private static final long NEVER = Long.MIN_VALUE;

  private final Duration coolDown;
  private long servedNanos = NEVER;
  private long triedNanos = NEVER;

  SolveTimer(Duration coolDown) {
    this.coolDown = coolDown;
  }

  void served(long tsNanos) {
    servedNanos = tsNanos;
    triedNanos = NEVER;
  }

  void tried(long tsNanos) {
    triedNanos = tsNanos;
  }

  /** Null if a solve may start now. */
  @Nullable String waitingFor(long nowNanos, boolean spreadsAlone) {
    String cooling = left("the cool-down", servedNanos, coolDown, nowNanos);
    Duration retry = spreadsAlone ? SPREADS_RETRY : RETRY;
    return cooling != null
        ? cooling
        : left("the pause after the last candidate", triedNanos, retry, nowNanos);
  }

  private static @Nullable String left(
      String what, long sinceNanos, Duration pause, long nowNanos) {
    if (sinceNanos == NEVER) {
      return null;
    }
    Duration left = pause.plusNanos(sinceNanos).minusNanos(nowNanos);
    return left.compareTo(Duration.ZERO) > 0 ? what + ": " + left.toSeconds() + " s left" : null;
  }

  void transfer(StateCodec codec) throws IOException {
    servedNanos = codec.value(servedNanos);
    triedNanos = codec.value(triedNanos);
  }
}

package rebateadvisor.solver.calibration;

import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import rebateadvisor.solver.internal.state.StateCodec;

/**
 * One maker's exposure over the whole book since her last fill. It counts only once a fill shows
 * that her fills are being reported, so a maker who reports none dilutes no rate.
 */
final class MakerStretch {
  /** A stretch is an outage if the queue rule filled her this many times more often than usual. */
  private static final double OUTAGE_MULTIPLE = 20;

  private static final double LEAST_OUTAGE_PROXY_FILLS = 5;
  private static final double REMEMBERED_STRETCHES = 20;

  /** Beyond any book's, so that a damaged state takes no great memory. */
  private static final int MOST_SLOTS = 1 << 22;

  /** By {@link Counts#slot}. */
  private double[] exposureNanos = new double[0];

  private final BitSet exposed = new BitSet();

  private double proxyFills;
  private double usualProxyFills = 1;
  private boolean everFilled;

  void expose(int slot, double nanos) {
    if (slot >= exposureNanos.length) {
      exposureNanos = Arrays.copyOf(exposureNanos, 2 * slot + 1);
    }
    exposureNanos[slot] = exposed.get(slot) ? exposureNanos[slot] + nanos : nanos;
    exposed.set(slot);
  }

  /** The queue rule filled an imagined quote that stood where hers did. */
  void proxyFill() {
    proxyFills++;
  }

  /** Ends the stretch at a fill, and says whether it counted. */
  boolean close(Counts counts) {
    double limit = Math.max(LEAST_OUTAGE_PROXY_FILLS, OUTAGE_MULTIPLE * usualProxyFills);
    boolean reported = proxyFills <= limit;
    if (reported) {
      exposed.stream().forEach(slot -> counts.makers().addExposure(slot, exposureNanos[slot]));
    }
    // Outages weigh in too, so that a lasting fall in her fills is soon believed.
    usualProxyFills += (Math.min(proxyFills, limit) - usualProxyFills) / REMEMBERED_STRETCHES;
    exposed.clear();
    proxyFills = 0;
    everFilled = true;
    return reported;
  }

  void finish(Counts counts) {
    if (everFilled) {
      close(counts);
    }
  }

  void transfer(StateCodec codec) throws IOException {
    proxyFills = codec.value(proxyFills);
    usualProxyFills = codec.value(usualProxyFills);
    everFilled = codec.value(everFilled);
    codec.each(
        exposed.stream().boxed().toList(),
        0,
        held -> {
          int slot = codec.value(held);
          double nanos = codec.value(codec.reads() ? 0 : exposureNanos[slot]);
          if (codec.reads()) {
            if (slot < 0 || slot >= MOST_SLOTS) {
              throw new IOException("there is no cell with slot " + slot);
            }
            expose(slot, nanos);
          }
        });
  }
}

package rebateadvisor.solver.calibration;

import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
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

  /** By {@link Counts#slot}. */
  private final Map<Integer, Double> exposureNanos = new TreeMap<>();

  private double proxyFills;
  private double usualProxyFills = 1;
  private boolean everFilled;

  void expose(int slot, double nanos) {
    exposureNanos.merge(slot, nanos, Double::sum);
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
      exposureNanos.forEach(counts.makers()::addExposure);
    }
    // Outages weigh in too, so that a lasting fall in her fills is soon believed.
    usualProxyFills += (Math.min(proxyFills, limit) - usualProxyFills) / REMEMBERED_STRETCHES;
    exposureNanos.clear();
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
        exposureNanos.keySet(),
        0,
        slot ->
            exposureNanos.put(
                codec.value(slot), codec.value(exposureNanos.getOrDefault(slot, 0.0))));
  }
}

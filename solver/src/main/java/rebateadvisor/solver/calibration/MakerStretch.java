package rebateadvisor.solver.calibration;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;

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

  void write(DataOutput out) throws IOException {
    out.writeDouble(proxyFills);
    out.writeDouble(usualProxyFills);
    out.writeBoolean(everFilled);
    out.writeInt(exposureNanos.size());
    for (Map.Entry<Integer, Double> exposure : exposureNanos.entrySet()) {
      out.writeInt(exposure.getKey());
      out.writeDouble(exposure.getValue());
    }
  }

  void read(DataInput in) throws IOException {
    proxyFills = in.readDouble();
    usualProxyFills = in.readDouble();
    everFilled = in.readBoolean();
    for (int left = in.readInt(); left > 0; left--) {
      exposureNanos.put(in.readInt(), in.readDouble());
    }
  }
}

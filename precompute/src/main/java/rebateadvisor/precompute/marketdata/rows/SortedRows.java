package rebateadvisor.precompute.marketdata.rows;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.precompute.text.FileErrors;
import rebateadvisor.solver.market.Event;

/**
 * The rows of some files in time order, with ties in the order read. Memory is bounded: sorted runs
 * go to one temporary file and are merged from there.
 */
public final class SortedRows implements Rows, AutoCloseable {
  public static final int RUN_ROWS = 100_000;
  private static final int BUFFER_BYTES = 1 << 13;

  private final List<Rows> sources;
  private final int runRows;
  private final @Nullable ZoneId zone;
  private final List<Path> files = new ArrayList<>();
  private @Nullable FileChannel spill;
  private @Nullable Rows merged;

  public SortedRows(List<Rows> sources, int runRows, @Nullable ZoneId zone) {
    this.sources = sources;
    this.runRows = runRows;
    this.zone = zone;
  }

  @Override
  public @Nullable EventRow next() throws IOException {
    if (merged == null) {
      merged = new MergedRows(runs());
    }
    return merged.next();
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(spill);
  }

  private List<Rows> runs() throws IOException {
    List<Rows> runs = new ArrayList<>();
    List<EventRow> held = new ArrayList<>();
    for (Rows source : sources) {
      for (EventRow row = source.next(); row != null; row = source.next()) {
        // A bad row has no time to be sorted by.
        row.requireEvent();
        held.add(row);
        if (held.size() == runRows) {
          runs.add(written(sorted(held)));
          held.clear();
        }
      }
    }
    Iterator<EventRow> last = sorted(held).iterator();
    runs.add(() -> last.hasNext() ? last.next() : null);
    return runs;
  }

  private static List<EventRow> sorted(List<EventRow> rows) {
    rows.sort(Comparator.comparingLong(EventRow::tsNanos));
    return rows;
  }

  private Rows written(List<EventRow> rows) {
    try {
      if (spill == null) {
        spill =
            FileChannel.open(
                Files.createTempFile("rebate-advisor-sort", null),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
      }
      Run run = new Run(spill, spill.position(), rows.size());
      DataOutputStream out =
          new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(spill)));
      for (EventRow row : rows) {
        if (!files.contains(row.file())) {
          files.add(row.file());
        }
        byte[] json = row.toJson();
        out.writeInt(files.indexOf(row.file()));
        out.writeLong(row.line());
        out.writeBoolean(row.rawJson() != null);
        out.writeInt(json.length);
        out.write(json);
      }
      out.flush();
      return run;
    } catch (IOException e) {
      throw FileErrors.failure(
          "cannot sort the data in " + System.getProperty("java.io.tmpdir"), e);
    }
  }

  /** One run in the temporary file. It reads by position, as all runs share the channel. */
  private final class Run extends InputStream implements Rows {
    private final FileChannel channel;
    private final DataInputStream in =
        new DataInputStream(new BufferedInputStream(this, BUFFER_BYTES));
    private long position;
    private int rowsLeft;

    Run(FileChannel channel, long position, int rows) {
      this.channel = channel;
      this.position = position;
      rowsLeft = rows;
    }

    @Override
    public @Nullable EventRow next() throws IOException {
      if (rowsLeft == 0) {
        return null;
      }
      rowsLeft--;
      Path file = files.get(in.readInt());
      long line = in.readLong();
      boolean raw = in.readBoolean();
      byte[] json = in.readNBytes(in.readInt());
      Event event = EventJson.parse(json, zone);
      return new EventRow(
          file, line, event.tsNanos(), event, raw ? new String(json, UTF_8) : null, null);
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int count = channel.read(ByteBuffer.wrap(buffer, offset, length), position);
      position += Math.max(0, count);
      return count;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }
  }
}

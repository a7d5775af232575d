package rebateadvisor.app.ledger.past;

import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.text.FileErrors;

/**
 * Sorts any number of records in bounded memory, through a temporary file. Each record belongs to a
 * numbered stream and has an order within it; ties keep the order in which they were added. Add
 * all, then read any stream as often as needed. For one thread, but several may read at once.
 */
public final class Spool implements AutoCloseable {
  private static final long RUN_BYTES = 24 << 20;
  private static final int BYTES_PER_ITEM = 64;
  private static final int BUFFER_BYTES = 16 << 10;

  /** One record. */
  @SuppressWarnings("ArrayRecordComponent") // Passed along, never compared.
  public record Item(long order, byte[] bytes) {}

  /** One stream's part of a sorted run. */
  private record SortedRun(long position, int items) {}

  private final long runBytes;
  private final Map<Integer, List<Item>> held = new HashMap<>();
  private final Map<Integer, List<SortedRun>> runsByStream = new HashMap<>();
  private long heldBytes;
  private @Nullable FileChannel file;

  public Spool() {
    this(RUN_BYTES);
  }

  Spool(long runBytes) {
    this.runBytes = runBytes;
  }

  public void add(int stream, long order, byte[] bytes) {
    held.computeIfAbsent(stream, unused -> new ArrayList<>()).add(new Item(order, bytes));
    heldBytes += bytes.length + BYTES_PER_ITEM;
    if (heldBytes > runBytes) {
      spill();
    }
  }

  public Iterator<Item> read(int stream) {
    List<Iterator<Item>> runs = new ArrayList<>();
    runsByStream
        .getOrDefault(stream, List.of())
        .forEach(sorted -> runs.add(new RunReader(requireNonNull(file), sorted)));
    runs.add(sorted(new ArrayList<>(held.getOrDefault(stream, List.of()))).iterator());
    return runs.size() == 1 ? runs.get(0) : new Merge(runs);
  }

  private static List<Item> sorted(List<Item> items) {
    items.sort(Comparator.comparingLong(Item::order));
    return items;
  }

  private void spill() {
    try {
      if (file == null) {
        file =
            FileChannel.open(
                Files.createTempFile("rebate-advisor-", ".spool"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
      }
      DataOutputStream out =
          new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file), 1 << 16));
      long start = file.position();
      for (Map.Entry<Integer, List<Item>> stream : held.entrySet()) {
        runsByStream
            .computeIfAbsent(stream.getKey(), unused -> new ArrayList<>())
            .add(new SortedRun(start + out.size(), stream.getValue().size()));
        for (Item item : sorted(stream.getValue())) {
          out.writeLong(item.order);
          out.writeInt(item.bytes.length);
          out.write(item.bytes);
        }
      }
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(
          "cannot sort in " + System.getProperty("java.io.tmpdir") + ": " + FileErrors.reason(e),
          e);
    }
    held.clear();
    heldBytes = 0;
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(file);
  }

  private static final class RunReader implements Iterator<Item> {
    private final FileChannel file;
    private ByteBuffer buffer = ByteBuffer.allocate(0);
    private long position;
    private int left;

    RunReader(FileChannel file, SortedRun sorted) {
      this.file = file;
      position = sorted.position;
      left = sorted.items;
    }

    @Override
    public boolean hasNext() {
      return left > 0;
    }

    @Override
    public Item next() {
      left--;
      need(Long.BYTES + Integer.BYTES);
      long order = buffer.getLong();
      byte[] bytes = new byte[buffer.getInt()];
      need(bytes.length);
      buffer.get(bytes);
      return new Item(order, bytes);
    }

    private void need(int bytes) {
      if (buffer.remaining() >= bytes) {
        return;
      }
      buffer =
          buffer.capacity() >= bytes
              ? buffer.compact()
              : ByteBuffer.allocate(Math.max(BUFFER_BYTES, bytes)).put(buffer);
      try {
        while (buffer.position() < bytes) {
          int read = file.read(buffer, position);
          if (read < 0) {
            throw new EOFException("the temporary file ends early");
          }
          position += read;
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      buffer.flip();
    }
  }

  private static final class Merge implements Iterator<Item> {
    private record Head(Item item, int run) {}

    private final List<Iterator<Item>> runs;
    private final PriorityQueue<Head> heads =
        new PriorityQueue<>(
            Comparator.comparingLong((Head head) -> head.item.order).thenComparingInt(Head::run));

    Merge(List<Iterator<Item>> runs) {
      this.runs = runs;
      IntStream.range(0, runs.size()).forEach(this::advance);
    }

    @Override
    public boolean hasNext() {
      return !heads.isEmpty();
    }

    @Override
    public Item next() {
      Head head = heads.remove();
      advance(head.run);
      return head.item;
    }

    private void advance(int run) {
      if (runs.get(run).hasNext()) {
        heads.add(new Head(runs.get(run).next(), run));
      }
    }
  }
}

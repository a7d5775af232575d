package rebateadvisor.app.state;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import rebateadvisor.solver.model.InvalidInputException;

/** Packs stored values that are large. */
public final class Gzip {
  private static final int PART_BYTES = 512 << 10;

  private Gzip() {}

  public static byte[] pack(byte[] plain) {
    return pack(plain, Deflater.DEFAULT_COMPRESSION);
  }

  /** For a value that is written far more often than it is read. */
  public static byte[] packQuickly(byte[] plain) {
    return pack(plain, Deflater.BEST_SPEED);
  }

  private static byte[] pack(byte[] plain, int level) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new AtLevel(packed, level)) {
      out.write(plain);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }

  /** Packed, and cut into parts that any broker takes. There is at least one. */
  public static List<byte[]> packInParts(byte[] plain) {
    byte[] whole = packQuickly(plain);
    List<byte[]> parts = new ArrayList<>();
    for (int from = 0; from < whole.length; from += PART_BYTES) {
      parts.add(Arrays.copyOfRange(whole, from, Math.min(whole.length, from + PART_BYTES)));
    }
    return parts;
  }

  private static final class AtLevel extends GZIPOutputStream {
    AtLevel(OutputStream out, int level) throws IOException {
      super(out);
      def.setLevel(level);
    }
  }

  /** Refuses a damaged value by this name. */
  public static byte[] unpack(String what, byte[] packed) {
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed))) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new InvalidInputException(what + " is damaged: " + e.getMessage(), e);
    }
  }
}

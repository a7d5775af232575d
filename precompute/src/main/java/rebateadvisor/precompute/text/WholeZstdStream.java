package rebateadvisor.precompute.text;

import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.util.zip.ZipException;

/**
 * Decompresses zstd, and fails if it ends within a frame. The library's own stream misses a cut in
 * the first block of a later frame.
 */
final class WholeZstdStream extends InputStream {
  private static final int BUFFER_BYTES = 1 << 17;

  private final ReadableByteChannel source;
  private final ZstdDecompressCtx decoder = new ZstdDecompressCtx();
  private final ByteBuffer packed = ByteBuffer.allocateDirect(BUFFER_BYTES).limit(0);
  private final ByteBuffer plain = ByteBuffer.allocateDirect(BUFFER_BYTES).limit(0);
  private boolean betweenFrames;

  WholeZstdStream(InputStream in) {
    source = Channels.newChannel(in);
  }

  @Override
  public int read() throws IOException {
    return fill() ? Byte.toUnsignedInt(plain.get()) : -1;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (length > 0 && !fill()) {
      return -1;
    }
    int count = Math.min(length, plain.remaining());
    plain.get(into, offset, count);
    return count;
  }

  private boolean fill() throws IOException {
    while (!plain.hasRemaining()) {
      boolean ended = false;
      // The decoder may hold more output if it filled the buffer.
      if (!packed.hasRemaining() && (betweenFrames || plain.limit() < BUFFER_BYTES)) {
        ended = source.read(packed.clear()) < 0;
        packed.flip();
      }
      if (ended && betweenFrames) {
        return false;
      }
      if (ended) {
        throw new EOFException("the last frame is incomplete");
      }
      try {
        betweenFrames = decoder.decompressDirectByteBufferStream(plain.clear(), packed);
      } catch (ZstdException e) {
        throw new ZipException(e.getMessage());
      } finally {
        plain.flip();
      }
    }
    return true;
  }

  @Override
  public void close() throws IOException {
    decoder.close();
    source.close();
  }
}

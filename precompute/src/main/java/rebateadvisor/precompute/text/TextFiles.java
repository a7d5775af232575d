package rebateadvisor.precompute.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.apache.commons.io.input.ProxyInputStream;
import org.apache.commons.io.input.ProxyReader;
import rebateadvisor.solver.model.InvalidInputException;

/** The one place where a user's file becomes characters. */
public final class TextFiles {
  private static final int BUFFER_BYTES = 1 << 16;
  private static final String DBN = "Databento's binary DBN";
  private static final String PARQUET = "a Parquet file";
  private static final Map<String, String> OTHER_FORMATS =
      Map.ofEntries(
          Map.entry("504b0304", "a zip archive or a spreadsheet"),
          Map.entry("50415231", PARQUET),
          Map.entry("44424e01", DBN),
          Map.entry("44424e02", DBN),
          Map.entry("44424e03", DBN),
          Map.entry("d0cf11e0", "a spreadsheet"),
          Map.entry("fd377a58", "compressed with xz"),
          Map.entry("425a6839", "compressed with bzip2"));

  private TextFiles() {}

  /**
   * Opens UTF-8, UTF-16 or UTF-32 text, plain, gzip or zstd whatever its name, without its
   * byte-order mark. A file that is missing, cut short or in another encoding raises {@link
   * InvalidInputException}, here or from the reader.
   */
  public static Reader open(Path file) throws IOException {
    return text(file, openBytes(file, bytes -> {}));
  }

  /**
   * The file's content, decompressed if need be. It supports {@code mark}, and {@code progress}
   * hears of each lot of stored bytes read.
   */
  public static InputStream openBytes(Path file, LongConsumer progress) throws IOException {
    InputStream watched =
        new ProxyInputStream(bytes(file)) {
          @Override
          protected void afterRead(int count) {
            progress.accept(Math.max(0, count));
          }
        };
    InputStream in = new BufferedInputStream(watched, BUFFER_BYTES);
    try {
      String first = firstBytes(in);
      if (first.startsWith("1f8b")) {
        in = new BufferedInputStream(new GZIPInputStream(in, BUFFER_BYTES), BUFFER_BYTES);
      } else if (first.matches("28b52ffd|5.2a4d18")) {
        // The second is a skippable frame, with which parallel compressors start.
        in = new BufferedInputStream(new WholeZstdStream(in), BUFFER_BYTES);
      }
      firstBytes(in);
      return in;
    } catch (EOFException | ZipException e) {
      in.close();
      throw damaged(file, e);
    } catch (IOException | RuntimeException e) {
      in.close();
      throw e;
    }
  }

  /** Takes over what {@link #openBytes} gave. */
  public static Reader text(Path file, InputStream in) throws IOException {
    try {
      return decode(file, in);
    } catch (IOException | RuntimeException e) {
      in.close();
      throw e;
    }
  }

  /** Whether what {@link #openBytes} gave is Databento's DBN, of any version. It takes no byte. */
  public static boolean isDbn(InputStream in) throws IOException {
    return firstBytes(in).matches("44424e0[0-8]");
  }

  private static InputStream bytes(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new InvalidInputException(file + " must be a file, but is a directory");
    }
    try {
      // Unlike a channel's stream, this one also reads pipes on JDK 17.
      return Files.isReadable(file)
          ? new FileInputStream(file.toFile())
          : Files.newInputStream(file);
    } catch (NoSuchFileException e) {
      throw new InvalidInputException(file + ": no such file", e);
    } catch (AccessDeniedException e) {
      throw new InvalidInputException(file + ": permission denied", e);
    }
  }

  private static String firstBytes(InputStream in) throws IOException {
    in.mark(4);
    byte[] first = in.readNBytes(4);
    in.reset();
    return HexFormat.of().formatHex(first);
  }

  private static Reader decode(Path file, InputStream in) throws IOException {
    String first = firstBytes(in);
    String format = OTHER_FORMATS.get(first);
    if (format != null) {
      throw new InvalidInputException(
          file
              + " must be text, plain or compressed with gzip or zstd, but is "
              + format
              + (format.equals(PARQUET) ? parquetRemedy(file) : ""));
    }
    Charset charset = charsetOf(first);
    byte[] mark = "\uFEFF".getBytes(charset);
    if (first.startsWith(HexFormat.of().formatHex(mark))) {
      in.skipNBytes(mark.length);
    }
    return new ProxyReader(new InputStreamReader(in, charset.newDecoder())) {
      @Override
      protected void handleIOException(IOException e) throws IOException {
        if (e instanceof CharacterCodingException) {
          throw new InvalidInputException(
              file + " is not valid " + charset + " text; save it as UTF-8", e);
        }
        if (e instanceof EOFException || e instanceof ZipException) {
          throw damaged(file, e);
        }
        throw e;
      }
    };
  }

  /** Unlike a data frame, pyarrow keeps the nanoseconds. The name is quoted for a POSIX shell. */
  private static String parquetRemedy(Path file) {
    return "; with pyarrow installed, this converts it: python -c 'import sys,pyarrow.csv as"
        + " c,pyarrow.parquet as p;"
        + " c.write_csv(p.read_table(sys.stdin.buffer),sys.stdout.buffer)' < '"
        + file.toString().replace("'", "'\\''")
        + "' > converted.csv";
  }

  /** Without a mark, UTF-16 shows in the zero half of its first characters. */
  private static Charset charsetOf(String firstBytes) {
    if (firstBytes.equals("fffe0000")) {
      return Charset.forName("UTF-32LE");
    }
    if (firstBytes.equals("0000feff")) {
      return Charset.forName("UTF-32BE");
    }
    if (firstBytes.matches("fffe.*|..00..00")) {
      return UTF_16LE;
    }
    return firstBytes.matches("feff.*|00..00..") ? UTF_16BE : UTF_8;
  }

  public static InvalidInputException damaged(Path file, IOException cause) {
    return new InvalidInputException(
        file + " is a compressed file that is damaged or cut short", cause);
  }
}

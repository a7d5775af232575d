package rebateadvisor.app.formats;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;

/** What benchmarks/fuzz gives to Jazzer. */
public final class FuzzTarget {
  private static CheckedParser parser;

  private FuzzTarget() {}

  /** Takes a parser's name, and a directory to put its samples in. */
  public static void fuzzerInitialize(String[] arguments) throws IOException {
    parser = CheckedParser.valueOf(arguments[0].toUpperCase(Locale.ROOT));
    for (byte[] sample : parser.samples()) {
      Files.write(Path.of(arguments[1], "sample" + Arrays.hashCode(sample)), sample);
    }
  }

  public static void fuzzerTestOneInput(byte[] input) {
    parser.reads(input);
  }
}

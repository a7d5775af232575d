package rebateadvisor.app.cli.options;

import java.nio.file.Path;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import rebateadvisor.precompute.marketdata.EventFiles;
import rebateadvisor.precompute.marketdata.rows.ReadOptions;
import rebateadvisor.precompute.marketdata.rows.ReadOptions.DateOrder;

/** What a user can state about data files. */
public final class DataFormatOptions {
  public static final String FILES =
      "Market data, merged by time: Databento's DBN, CSV of Databento, ThetaData, Cboe, Polygon or"
          + " Tardis, plain CSV or JSON Lines, compressed with gzip or zstd or not.";

  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      description = "The zone of times that have none, such as America/New_York.")
  private @Nullable ZoneId zone;

  @Option(
      names = "--date-order",
      paramLabel = "dmy|mdy",
      description = "How to read a date such as 01/02/2024.")
  private @Nullable DateOrder dateOrder;

  @Option(
      names = "--data-symbol",
      paramLabel = "SYMBOL",
      description = "The option of a file with no symbol column.")
  private @Nullable String symbol;

  @Option(
      names = "--columns",
      split = ",",
      paramLabel = "OURS=THEIRS",
      description = "The file's own column names, as in ts=Date+Time,bid=BidPrice.")
  private Map<String, String> columns = new LinkedHashMap<>();

  @Option(
      names = "--sort",
      description = "Sort the rows by time, as for a plain CSV grouped by symbol.")
  private boolean sort;

  @Option(
      names = "--venue",
      paramLabel = "CODE",
      description = "Leave out other venues' trades and quotes. Give the code as the files do.")
  private @Nullable String venue;

  public EventFiles open(List<Path> files, LongConsumer progress) {
    return EventFiles.open(
        files, new ReadOptions(zone, dateOrder, symbol, columns, sort, venue), progress);
  }

  /** Reads a flag's time as the data's times are read. */
  public long nanos(String flag, String text) {
    return TimeFlags.nanos(flag, text, zone);
  }
}

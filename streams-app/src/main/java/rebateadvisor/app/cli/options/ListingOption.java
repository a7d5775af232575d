package rebateadvisor.app.cli.options;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import rebateadvisor.app.cli.output.ReadProgress;
import rebateadvisor.precompute.marketdata.EventFiles;
import rebateadvisor.precompute.survey.FirstDays;
import rebateadvisor.precompute.survey.ListingFile;
import rebateadvisor.precompute.survey.Series;
import rebateadvisor.solver.market.Event;

/** A listing file, for a command that takes recorded events. */
public final class ListingOption {
  @Option(
      names = "--listing",
      paramLabel = "FILE.csv",
      description =
          "Series that join the book named by their underlying, each at the start of the first day"
              + " on which the data has it.")
  private @Nullable Path file;

  /** In time order; none without the flag. It reads the data once. */
  public List<Event.Listing> events(List<Path> data, DataFormatOptions format, PrintWriter err) {
    if (file == null) {
      return List.of();
    }
    Map<String, Series> listing = ListingFile.read(file);
    try (ReadProgress progress = ReadProgress.of(data, err);
        EventFiles files = format.open(data, progress)) {
      List<Event.Listing> events = FirstDays.listings(files, listing);
      if (events.isEmpty()) {
        err.println("warning: the data has no event in any series of " + file);
      }
      List<String> unpriced =
          events.stream()
              .filter(event -> event.delta() == null)
              .map(Event.Listing::symbol)
              .toList();
      if (!unpriced.isEmpty()) {
        err.printf(
            "warning: the mids imply no delta for %s series, such as %s, so only a book with"
                + " pricing takes them. A delta needs a two-sided quote, with a call and a put of"
                + " one strike or the underlying's quotes%n",
            unpriced.size(), unpriced.get(0));
      }
      return events;
    }
  }
}

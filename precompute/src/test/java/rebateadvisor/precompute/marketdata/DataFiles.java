package rebateadvisor.precompute.marketdata;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import rebateadvisor.precompute.marketdata.rows.EventRow;
import rebateadvisor.precompute.marketdata.rows.ReadOptions;
import rebateadvisor.solver.market.Event;

/** Writes made-up data files and reads them back. */
record DataFiles(Path directory) {
  Path write(String text) throws IOException {
    return Files.writeString(Files.createTempFile(directory, "data", ".csv"), text);
  }

  List<Event> events(ReadOptions options, String... texts) throws IOException {
    List<Path> files = new ArrayList<>();
    for (String text : texts) {
      files.add(write(text));
    }
    try (EventFiles rows = EventFiles.open(files, options, bytes -> {})) {
      return Stream.generate(rows::next)
          .takeWhile(Objects::nonNull)
          .map(EventRow::requireEvent)
          .toList();
    }
  }

  List<Event> events(String... texts) throws IOException {
    return events(ReadOptions.NONE, texts);
  }
}

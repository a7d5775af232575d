package rebateadvisor.benchmarks.streaming;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.io.FileUtils;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.precompute.tables.TableWriter;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.model.Model;

/** Copies of the SPXW example under other names, each with tables of its own. */
final class Books {
  private final String template;
  private final Path cache;
  private final Map<Integer, Path> directoryByBook = new HashMap<>();

  /** Tables stay in {@code cache} between runs. */
  Books(Path example, Path cache) throws IOException {
    template = Files.readString(example).replaceAll("(?m)^numerics:.*$", "");
    this.cache = cache;
  }

  /** The table directories of the first books, solved if need be. */
  List<Path> directories(int books) {
    return IntStream.range(0, books)
        .mapToObj(book -> directoryByBook.computeIfAbsent(book, this::directory))
        .toList();
  }

  /** Opens the first books. The caller must close their tables. */
  List<ServedBook> open(int books) {
    return directories(books).stream().map(path -> new ServedBook(Tables.open(path))).toList();
  }

  long tableBytes(int books) {
    return directories(books).stream().mapToLong(path -> FileUtils.sizeOf(path.toFile())).sum();
  }

  private Path directory(int book) {
    String name = String.format(Locale.ROOT, "B%03d", book);
    Model model = ModelFile.parse(template.replace("SPXW", name), name);
    Path directory = cache.resolve(ModelVersion.of(model));
    if (!Files.exists(directory)) {
      TableWriter.write(RebateDesigner.design(model, 1), directory);
    }
    return directory;
  }
}

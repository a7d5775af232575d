package rebateadvisor.benchmarks.streaming;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.FileUtils;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.precompute.tables.TableWriter;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.model.Model;

/** Copies of the SPXW example under other names, and a chain, each with tables of its own. */
final class Books {
  private final String template;
  private final Path root;
  private final Map<Integer, Path> directoryByBook = new HashMap<>();

  /** Tables stay in the module's build directory between runs. */
  Books(Path root) throws IOException {
    this.root = root;
    template =
        Files.readString(root.resolve("examples/spxw.yaml")).replaceAll("(?m)^numerics:.*$", "");
  }

  /** The table directory of the chain of 200 options. */
  Path chain() throws IOException {
    try (InputStream yaml =
        new GZIPInputStream(
            Files.newInputStream(root.resolve("benchmarks/models/chain-200.yaml.gz")))) {
      return solved(ModelFile.parse(new String(yaml.readAllBytes(), UTF_8), "chain-200"));
    }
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
    return solved(ModelFile.parse(template.replace("SPXW", name), name));
  }

  private Path solved(Model model) {
    Path directory =
        root.resolve("benchmarks/target/streaming-tables").resolve(ModelVersion.of(model));
    if (!Files.exists(directory)) {
      TableWriter.write(RebateDesigner.design(model, 1), directory);
    }
    return directory;
  }
}

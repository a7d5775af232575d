package rebateadvisor.app.models.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.precompute.tables.TableWriter;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

/**
 * This instance's table files, as {@code <book>/<version>}. Kafka holds only models, so a file that
 * is missing or damaged is solved again. The table installer and the solver's threads call it. It
 * is thread-safe, and too slow for a stream thread.
 */
public final class TableCache {
  private static final Logger LOG = LoggerFactory.getLogger(TableCache.class);

  private final Path root;
  private final Path scratch;

  /** So that all users of a version share one mapping. They may have closed it since. */
  private final Map<String, Tables> lastOpenedByBook = new ConcurrentHashMap<>();

  private final Map<String, Path> adoptedByVersion = new ConcurrentHashMap<>();
  private final Map<String, Object> lockByFolder = new ConcurrentHashMap<>();

  public TableCache(Path root, Path scratch) {
    this.root = root;
    this.scratch = scratch;
  }

  /**
   * Checks tables that the user made, and uses them for their model from now on. They are never
   * removed.
   */
  public Model adopt(Path directory) {
    try (Tables tables = Tables.open(directory, scratch)) {
      adoptedByVersion.put(tables.version(), directory);
      return tables.model();
    }
  }

  /** The model's tables, solved if need be, with a reference that the caller must close. */
  public Tables open(Model model) {
    String version = ModelVersion.of(model);
    String book = model.book().name();
    Tables shared = share(book, version);
    if (shared != null) {
      return shared;
    }
    synchronized (lockOf(folder(book))) {
      Tables tables = share(book, version);
      if (tables == null) {
        tables = openOrBuild(model, version);
        lastOpenedByBook.put(book, tables);
      }
      return tables;
    }
  }

  private @Nullable Tables share(String book, String version) {
    Tables last = lastOpenedByBook.get(book);
    return last != null && last.version().equals(version) && last.retain() ? last : null;
  }

  private Tables openOrBuild(Model model, String version) {
    Path directory = folder(model.book().name()).resolve(version);
    Tables tables = openIfSound(adoptedByVersion.getOrDefault(version, directory), version);
    if (tables != null) {
      return tables;
    }
    adoptedByVersion.remove(version);
    delete(directory);
    store(RebateDesigner.design(model, 1));
    return Tables.open(directory, scratch);
  }

  /** Keeps a design that has been solved already. Refuses one that fails verification. */
  public void store(Design design) {
    if (design.failure().isPresent()) {
      throw new InvalidInputException("its schedule " + design.failure().get());
    }
    Path folder = folder(design.model().book().name());
    synchronized (lockOf(folder)) {
      TableWriter.write(design, folder.resolve(ModelVersion.of(design.model())));
    }
  }

  /** Removes the book's files but for this version, if any. Tables that are open need no files. */
  public void keepOnly(String book, @Nullable String version) {
    Path folder = folder(book);
    synchronized (lockOf(folder)) {
      if (version == null) {
        lastOpenedByBook.remove(book);
        delete(folder);
      } else if (Files.isDirectory(folder)) {
        try (Stream<Path> versions = Files.list(folder)) {
          versions.filter(directory -> !directory.endsWith(version)).forEach(TableCache::delete);
        } catch (IOException e) {
          LOG.warn("Cannot list old tables in {}: {}", folder, e.toString());
        }
      }
    }
  }

  private @Nullable Tables openIfSound(Path directory, String version) {
    if (!Files.exists(directory)) {
      return null;
    }
    try {
      Tables tables = Tables.open(directory, scratch);
      if (tables.version().equals(version)) {
        return tables;
      }
      tables.close();
    } catch (InvalidInputException damaged) {
      LOG.warn("Rebuilding tables: {}", damaged.getMessage());
    }
    return null;
  }

  private Object lockOf(@Nullable Path folder) {
    return lockByFolder.computeIfAbsent(String.valueOf(folder), unused -> new Object());
  }

  /** A book's name may hold anything, so it is made safe, and kept distinct by a hash. */
  private Path folder(String book) {
    return root.resolve(
        book.replaceAll("[^A-Za-z0-9_-]", "_")
            + "-"
            + UUID.nameUUIDFromBytes(book.getBytes(UTF_8)).toString().substring(0, 8));
  }

  private static void delete(Path directory) {
    FileUtils.deleteQuietly(directory.toFile());
  }
}

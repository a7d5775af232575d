package rebateadvisor.precompute.tables;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.precompute.text.FileErrors;
import rebateadvisor.solver.design.DesignSummary;
import rebateadvisor.solver.model.ExistingSchedule;
import rebateadvisor.solver.model.HeldRates;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.RiskProfile;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * One model's tables, checked and mapped. Thread-safe, and unaffected by whatever happens to the
 * directory later.
 *
 * <p>Reference counted: {@link #open} gives one reference, {@link #retain} adds one and {@link
 * #close} drops one. A thread must hold a reference, or know that another does, while it reads.
 */
public final class Tables implements AutoCloseable {
  private final Model model;
  private final String version;
  private final RiskGrid grid;
  private final DesignSummary summary;
  private final TableLayout layout;
  private final ScheduleRows schedule;
  private final Map<Part, RowMap> maps = new EnumMap<>(Part.class);
  private final Map<String, Tables> profiles = new LinkedHashMap<>();
  private final AtomicInteger references = new AtomicInteger(1);

  private Tables(CheckedParts parts) throws IOException {
    model = ModelFile.parse(parts.text(Part.MODEL), parts.file(Part.MODEL).toString());
    version = parts.manifest().version();
    grid = RiskGrid.of(model.book());
    summary = SummaryJson.parse(parts.text(Part.SUMMARY));
    layout = new TableLayout(model, grid);
    if (!layout.gridFingerprint().equals(parts.manifest().grid())) {
      throw new InvalidInputException(
          parts.directory()
              + " was solved on another grid than this program uses; run `rebate-advisor solve`"
              + " again");
    }
    try {
      int format = parts.manifest().format();
      maps.put(Part.POLICY, parts.map(Part.POLICY, layout.policyRowBytes()));
      maps.put(Part.SCHEDULE, parts.map(Part.SCHEDULE, ScheduleRows.rowBytes(format)));
      maps.put(Part.VALUE, parts.map(Part.VALUE, Double.BYTES));
      schedule = ScheduleRows.of(map(Part.SCHEDULE), format, layout);
      for (RiskProfile profile : model.book().roster().profiles()) {
        Model own = model.forProfile(profile);
        Path directory = profileDirectory(parts.directory(), own);
        Tables tables = open(directory, parts.scratchDirectory());
        profiles.put(profile.name(), tables);
        if (!tables.model.equals(own)) {
          throw new InvalidInputException(
              "%s holds another model than profile %s; run `rebate-advisor solve` again"
                  .formatted(directory, profile.name()));
        }
      }
    } catch (IOException | RuntimeException e) {
      release();
      throw e;
    }
  }

  /** Opens the tables with the system's temporary directory as scratch. */
  public static Tables open(Path directory) {
    return open(directory, Path.of(System.getProperty("java.io.tmpdir")));
  }

  /**
   * Opens the tables, which may be read-only.
   *
   * @param scratchDirectory created if missing; it holds an unnamed copy of the maps until closed
   * @throws InvalidInputException naming the file, if the tables are missing, damaged or too new
   */
  public static Tables open(Path directory, Path scratchDirectory) {
    Manifest manifest = manifestOf(directory);
    int sameAgain = 0;
    while (true) {
      try {
        return new Tables(new CheckedParts(directory, manifest, scratchDirectory));
      } catch (InvalidInputException e) {
        // A solve may have replaced the tables, and removed these parts, in the meantime. A second
        // may even have put the same ones back.
        Manifest latest = manifestOf(directory);
        sameAgain = latest.equals(manifest) ? sameAgain + 1 : 0;
        if (sameAgain == 3) {
          throw e;
        }
        manifest = latest;
      } catch (IOException e) {
        throw FileErrors.failure("cannot open the tables in " + directory, e);
      }
    }
  }

  private static Manifest manifestOf(Path directory) {
    try {
      return Manifest.read(directory);
    } catch (IOException e) {
      throw new InvalidInputException(
          "%s must be a directory that `rebate-advisor solve --out` wrote, but %s cannot be read: %s"
              .formatted(directory, directory.resolve(Manifest.FILE_NAME), FileErrors.reason(e)),
          e);
    }
  }

  public Model model() {
    return model;
  }

  /** The model's version id. */
  public String version() {
    return version;
  }

  public RiskGrid grid() {
    return grid;
  }

  public DesignSummary summary() {
    return summary;
  }

  /**
   * Each risk profile's tables, by name. They are open for as long as these are: do not close them.
   */
  public Map<String, Tables> profiles() {
    return Collections.unmodifiableMap(profiles);
  }

  /** The tables that advise and pay this maker: her profile's, or else these. */
  public Tables of(String maker) {
    RiskProfile profile = model.book().roster().profileOf(maker);
    return profile == null ? this : requireNonNull(profiles.get(profile.name()));
  }

  /**
   * The book's options, each holding the rates that these tables and the profiles' pay for it. Only
   * for a payable schedule.
   */
  public List<Option> optionsWithRatesHeld() {
    List<Option> options = model.book().options();
    Map<Integer, List<HeldRates.Line>> lines = new HashMap<>();
    BiConsumer<@Nullable String, Tables> add =
        (profile, own) ->
            ScheduleLine.of(own, false)
                .forEach(
                    line ->
                        lines
                            .computeIfAbsent(line.cell().option(), unused -> new ArrayList<>())
                            .add(line.held(profile)));
    add.accept(null, this);
    profiles.forEach(add);
    List<Option> held = new ArrayList<>();
    for (int option = 0; option < options.size(); option++) {
      boolean perContract = model.paysPerContract(option);
      held.add(
          options
              .get(option)
              .withHeld(
                  new HeldRates(
                      perContract ? ExistingSchedule.Per.CONTRACT : ExistingSchedule.Per.SECOND,
                      lines.getOrDefault(option, List.of()).stream()
                          .filter(line -> !perContract || line.spreadTicks() > 1)
                          .toList())));
    }
    return held;
  }

  /** A reader for one thread. It holds no reference of its own. */
  public TableReader newReader() {
    return new TableReader(this);
  }

  /** Adds a reference, unless the last one has already been dropped. */
  public boolean retain() {
    return references.getAndUpdate(count -> count == 0 ? 0 : count + 1) > 0;
  }

  /** Drops one reference; the maps close with the last. */
  @Override
  public void close() {
    if (references.getAndUpdate(count -> Math.max(0, count - 1)) == 1) {
      release();
    }
  }

  private void release() {
    maps.values().forEach(RowMap::close);
    profiles.values().forEach(Tables::close);
  }

  /** Named by content, like the parts, so that new tables never disturb the old. */
  static Path profileDirectory(Path directory, Model profileModel) {
    return directory.resolve("profile-" + ModelVersion.of(profileModel));
  }

  static boolean isProfileDirectory(Path path) {
    return path.getFileName().toString().matches("profile-[0-9a-f]{16}")
        && Files.exists(path.resolve(DirectoryLock.FILE_NAME));
  }

  TableLayout layout() {
    return layout;
  }

  RowMap map(Part part) {
    return requireNonNull(maps.get(part));
  }

  ScheduleRows schedule() {
    return schedule;
  }
}

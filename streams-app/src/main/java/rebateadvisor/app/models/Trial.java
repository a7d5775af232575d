package rebateadvisor.app.models;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.catalog.Routes;
import rebateadvisor.app.catalog.TableCache;
import rebateadvisor.app.config.DriftSettings;
import rebateadvisor.app.drift.Promotion;
import rebateadvisor.app.drift.TablesSchedule;
import rebateadvisor.app.drift.Verdict;
import rebateadvisor.app.store.Json;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Labelled;
import rebateadvisor.solver.model.Model;

/**
 * The slow part of a change: solving the model, verifying it and, after drift, weighing it against
 * the one in service.
 */
public final class Trial {
  /**
   * Room in a record for the rest of the entry, and for Kafka's compression differing from gzip's.
   */
  private static final double USABLE_SHARE_OF_RECORD = 0.75;

  private final TableCache cache;
  private final Routes routes;
  private final DriftSettings settings;
  private final int maxEntryBytes;

  /** How a trial ends. */
  public enum Outcome implements Labelled {
    PASSED,
    NEEDS_APPROVAL,
    /** Sound, but not worth a change. */
    REFUSED,
    FAILED
  }

  /** The outcome in words and, after drift, in money. */
  public record Result(Outcome outcome, String reason, @Nullable Verdict verdict) {}

  /** {@code maxEntryBytes} is the record limit of {@code rebate.models}. */
  public Trial(TableCache cache, Routes routes, DriftSettings settings, int maxEntryBytes) {
    this.cache = cache;
    this.routes = routes;
    this.settings = settings;
    this.maxEntryBytes = maxEntryBytes;
  }

  /** For a model that an operator chose: it need only verify. */
  public Result verify(Model model) {
    routes.checkFree(model.book());
    checkSize(model);
    cache.open(model).close();
    return new Result(Outcome.PASSED, "it verifies", null);
  }

  public Result weigh(Model served, Model candidate) {
    checkSize(candidate);
    Design design = RebateDesigner.design(candidate, 1);
    Verdict verdict;
    try (Tables tables = cache.open(served)) {
      verdict = Promotion.judge(served, new TablesSchedule(tables), design, settings);
    }
    Outcome outcome =
        switch (verdict.outcome()) {
          case PROMOTE -> Outcome.PASSED;
          case NEEDS_APPROVAL -> Outcome.NEEDS_APPROVAL;
          case REFUSE -> Outcome.REFUSED;
        };
    if (outcome == Outcome.PASSED) {
      cache.store(design);
    }
    return new Result(outcome, verdict.reason(), verdict);
  }

  private void checkSize(Model model) {
    ByteArrayOutputStream compressed = new ByteArrayOutputStream();
    try (GZIPOutputStream gzip = new GZIPOutputStream(compressed)) {
      gzip.write(Json.write(ModelFile.toJson(model)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (compressed.size() > USABLE_SHARE_OF_RECORD * maxEntryBytes) {
      throw new InvalidInputException(
          "it takes %s bytes compressed, too near the max.message.bytes of rebate.models, which is %s"
              .formatted(compressed.size(), maxEntryBytes));
    }
  }
}

package rebateadvisor.app.models;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.DriftSettings;
import rebateadvisor.app.models.catalog.Routes;
import rebateadvisor.app.models.catalog.TableCache;
import rebateadvisor.app.models.drift.Promotion;
import rebateadvisor.app.models.drift.Verdict;
import rebateadvisor.app.state.Gzip;
import rebateadvisor.app.state.Json;
import rebateadvisor.precompute.listing.CostRise;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.tables.TableSchedule;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Labelled;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Option;

/**
 * The slow part of a change of model: solving it, verifying it and, after drift, weighing it
 * against the one in service. {@link Recalibration} has it run on the {@link SolverPool}'s threads;
 * one object serves all books.
 *
 * @param maxEntryBytes the record limit of {@code rebate.models}
 */
public record ModelEvaluator(
    TableCache cache, Routes routes, DriftSettings settings, int maxEntryBytes) {
  /**
   * Room in a record for the rest of the entry, and for Kafka's compression differing from gzip's.
   */
  private static final double USABLE_SHARE_OF_RECORD = 0.75;

  private static final List<Verdict.Ruling> BY_STRENGTH =
      List.of(Verdict.Ruling.REFUSE, Verdict.Ruling.PROMOTE, Verdict.Ruling.NEEDS_APPROVAL);

  /** How an evaluation ends. */
  public enum Decision implements Labelled {
    PASSED,
    NEEDS_APPROVAL,
    /** Sound, but not worth a change. */
    REFUSED,
    FAILED
  }

  /** The outcome in words and, after drift, in money. A model that was solved says what it pays. */
  public record Result(
      Decision outcome, String reason, @Nullable Verdict verdict, CostRise.@Nullable Level pays) {
    Result(Decision outcome, String reason, @Nullable Verdict verdict) {
      this(outcome, reason, verdict, null);
    }
  }

  /** For a model that an operator chose: it need only verify. */
  public Result verify(Model model) {
    routes.checkFree(model.book());
    checkSize(model);
    try (Tables tables = cache.open(model)) {
      return new Result(
          Decision.PASSED, "it verifies", null, CostRise.levelOf(model, new TableSchedule(tables)));
    }
  }

  /** A model of listings and expiries must also make no option far dearer. */
  Result verifyListed(Model served, Model listed) {
    try (Tables before = cache.open(served)) {
      Result verified = verify(listed);
      try (Tables after = cache.open(listed)) {
        return CostRise.past(settings.approvalAboveMultiple(), before, after)
            .map(rise -> new Result(Decision.NEEDS_APPROVAL, rise, null, verified.pays))
            .orElse(verified);
      }
    }
  }

  List<Option> withRatesHeld(Model model) {
    try (Tables tables = cache.open(model)) {
      return tables.optionsWithRatesHeld();
    }
  }

  public Result weigh(Model served, Model candidate) {
    checkSize(candidate);
    Design design = RebateDesigner.design(candidate, 1);
    Verdict verdict;
    try (Tables tables = cache.open(served)) {
      verdict = judge(tables, design);
    }
    Decision outcome =
        switch (verdict.outcome()) {
          case PROMOTE -> Decision.PASSED;
          case NEEDS_APPROVAL -> Decision.NEEDS_APPROVAL;
          case REFUSE -> Decision.REFUSED;
        };
    if (outcome == Decision.PASSED) {
      cache.store(design);
    }
    return new Result(
        outcome, verdict.reason(), verdict, CostRise.levelOf(candidate, design.schedule()));
  }

  /** The strongest verdict over the book's own maker and its risk profiles. */
  private Verdict judge(Tables served, Design candidate) {
    Verdict strongest =
        Promotion.judge(served.model(), new TableSchedule(served), candidate, settings);
    for (Map.Entry<String, Design> profile : candidate.profiles().entrySet()) {
      Verdict verdict =
          judge(requireNonNull(served.profiles().get(profile.getKey())), profile.getValue());
      if (BY_STRENGTH.indexOf(verdict.outcome()) > BY_STRENGTH.indexOf(strongest.outcome())) {
        strongest = verdict;
      }
    }
    return strongest;
  }

  private void checkSize(Model model) {
    int packedBytes = Gzip.pack(Json.write(ModelFile.toJson(model))).length;
    if (packedBytes > USABLE_SHARE_OF_RECORD * maxEntryBytes) {
      throw new InvalidInputException(
          "it takes %s bytes compressed, too near the max.message.bytes of rebate.models, which is %s"
              .formatted(packedBytes, maxEntryBytes));
    }
  }
}

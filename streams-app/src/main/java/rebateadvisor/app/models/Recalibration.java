package rebateadvisor.app.models;

import static java.util.Objects.requireNonNull;
import static rebateadvisor.app.alert.AlertKind.DRIFT;

import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.Mode;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.models.drift.DriftCheck;
import rebateadvisor.app.models.drift.DriftWatch;
import rebateadvisor.app.state.Json;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Pricing;

/**
 * Keeps one book's model in step with its market. It passes the events to a {@link DriftWatch}, has
 * each candidate model solved on the {@link SolverPool}, and hands the result to the {@link
 * ChangeOutcomes}. The book's model controller calls it, on the stream thread that runs the book.
 * While a change is pending the engine feeds no events, so decisions do not depend on how long a
 * solve takes.
 */
public final class Recalibration {
  private static final String STORED_NAME = "drift";
  private static final int FINDINGS_TOLD = 3;

  /** About how long a solve takes to reach the advice, so that pay and advice change together. */
  private static final Duration SWAP_TIME = Duration.ofSeconds(3);

  private final ModelLifecycle lifecycle;
  private final ChangeOutcomes outcomes;
  private final ModelEvaluator evaluator;
  private final SolverPool pool;
  private final ServiceConfig config;
  private final Repricing repricing;
  private @Nullable DriftWatch watch;

  /** That of the watch's model. */
  private @Nullable Pricing pricing;

  private @Nullable Future<ModelEvaluator.Result> running;
  private @Nullable ModelChange runningFor;
  private double score;

  public Recalibration(
      ModelLifecycle lifecycle,
      ChangeOutcomes outcomes,
      ModelEvaluator evaluator,
      SolverPool pool,
      ServiceConfig config) {
    this.lifecycle = lifecycle;
    this.outcomes = outcomes;
    this.evaluator = evaluator;
    this.pool = pool;
    this.config = config;
    repricing = new Repricing(lifecycle.store, lifecycle.alerts, pool);
    byte[] stored = lifecycle.store.get(STORED_NAME);
    String live = lifecycle.liveVersion();
    if (stored != null && live != null) {
      watch = DriftWatch.fromBytes(stored, lifecycle.model(live), config.drift(), config.maxGap());
      pricing = lifecycle.model(live).book().pricing();
      score = watch.score();
    }
  }

  /** The strongest drift statistic at the last check, as a share of its threshold. */
  public double score() {
    return score;
  }

  /**
   * Runs the checks that fall due by this event time, and says whether an event of that time may
   * follow.
   */
  public boolean checkUpTo(long tsNanos) {
    while (lifecycle.pending() == null && watch != null && watch.nextCheckNanos() <= tsNanos) {
      if (!repricing.catchUp(pricing, watch)) {
        return false;
      }
      consider(watch.check());
    }
    return lifecycle.pending() == null;
  }

  public void accept(Event event) {
    if (watch != null) {
      watch.accept(event);
    }
    if (pricing != null) {
      repricing.accept(event, pricing);
    }
  }

  /**
   * Moves the pending change on, if there is one, without waiting.
   *
   * @param frontierNanos the event time up to which events have been fed
   * @param unseenNanos an event time later than all that have arrived
   */
  public void poll(long frontierNanos, long unseenNanos) {
    ModelChange pending = lifecycle.pending();
    if (running != null && !Objects.equals(pending, runningFor)) {
      cancel();
    }
    if (lifecycle.liveVersion() == null && watch != null) {
      forgetPricing();
      watch = null;
      save();
    }
    if (pending == null) {
      return;
    }
    if (running == null) {
      running = pool.offer(job(pending));
      runningFor = pending;
    } else if (running.isDone()) {
      ModelEvaluator.Result result = pool.resultOf(running);
      running = null;
      boolean drift = pending.source() == ChangeSource.DRIFT;
      long fromNanos =
          drift ? frontierNanos + config.grace().plus(SWAP_TIME).toNanos() : unseenNanos;
      if (outcomes.conclude(result, fromNanos)) {
        if (!drift && pending.source() != ChangeSource.LISTING) {
          forgetPricing();
        }
        served(lifecycle.model(pending.version()), frontierNanos);
      } else if (drift && watch != null) {
        watch.refused(frontierNanos);
      }
      save();
    }
  }

  public void save() {
    lifecycle.store.put(STORED_NAME, watch == null ? null : watch.toBytes());
    repricing.save();
  }

  /** Gives up the running solve. The change stays pending, for whoever has the book next. */
  public void cancel() {
    repricing.cancel();
    if (running != null) {
      running.cancel(true);
      running = null;
    }
  }

  private void consider(DriftCheck check) {
    score = check.score();
    String moved =
        check.findings().isEmpty()
            ? "Listed series now have counts of their own"
            : check.findings().stream()
                .limit(FINDINGS_TOLD)
                .collect(Collectors.joining("; ", "What moved: ", ""));
    if (check.findings().isEmpty()) {
      lifecycle.alerts.clear(DRIFT, "");
    } else {
      lifecycle.alerts.raise(DRIFT, "", moved);
    }
    Model candidate = check.candidate();
    if (candidate != null && lifecycle.mode() != Mode.PINNED) {
      lifecycle.consider(
          repricing.settle(
              candidate, lifecycle.model(requireNonNull(lifecycle.liveVersion())).book()),
          moved,
          Json.tree(Map.of("findings", check.findings(), "counts", check.evidence())));
    }
  }

  private Supplier<ModelEvaluator.Result> job(ModelChange change) {
    Model model = lifecycle.model(change.version());
    if (change.source() != ChangeSource.DRIFT && change.source() != ChangeSource.LISTING) {
      return () -> evaluator.verify(model);
    }
    Model served = lifecycle.model(requireNonNull(lifecycle.liveVersion()));
    return change.source() == ChangeSource.DRIFT
        ? () -> evaluator.weigh(served, model)
        : () -> evaluator.verifyListed(served, model);
  }

  private void forgetPricing() {
    if (pricing != null && watch != null) {
      repricing.forget(pricing);
      watch.forgetGreeks();
    }
    pricing = null;
  }

  private void served(Model model, long tsNanos) {
    pricing = model.book().pricing();
    if (watch == null) {
      watch = new DriftWatch(model, config.drift(), config.maxGap());
    } else {
      watch.served(model, tsNanos);
    }
    score = 0;
    lifecycle.alerts.clear(DRIFT, "");
  }
}

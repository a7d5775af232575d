package rebateadvisor.app.models.drift;

import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import rebateadvisor.app.config.DriftSettings;
import rebateadvisor.app.state.StoredFormat;
import rebateadvisor.solver.calibration.Counts;
import rebateadvisor.solver.calibration.MarketCounter;
import rebateadvisor.solver.calibration.Reestimator;
import rebateadvisor.solver.calibration.SourcedRates;
import rebateadvisor.solver.internal.state.StateCodec;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.Symbols;

/**
 * Notices when a book's market no longer fits its served model, and proposes the next model. It
 * counts events, given in time order, and compares the counts with the model at each check. The
 * book's recalibration calls it, on the stream thread that runs the book.
 *
 * <p>Stored as a format byte and then, deflated: the counter, the recent counts, the next check's
 * time, whether the last candidate had new fill rates, the timer, and each watch in turn.
 */
public final class DriftWatch {
  private static final StoredFormat FORMAT = StoredFormat.of("the stored drift state");
  private static final long NO_CHECK = Long.MAX_VALUE;
  private static final int MAX_FINDINGS_OF_A_KIND = 4;
  private static final int BUFFER_BYTES = 8192;

  private final DriftSettings settings;
  private final Duration maxGap;
  private final SolveTimer timer;
  private final RecentCounts recent;
  private Model served;
  private MarketCounter counter;
  private FillWatch fills;
  private MarkoutWatch markouts;
  private SpreadWatch spreads;

  /** By canonical symbol, in the book's order. */
  private Map<String, OptionTerms> terms = Map.of();

  private long nextCheckNanos = NO_CHECK;
  private boolean triedFillRates;

  public DriftWatch(Model served, DriftSettings settings, Duration maxGap) {

    this.served = served;
    this.settings = settings;
    this.maxGap = maxGap;
    counter = new MarketCounter(served.book(), maxGap);
    timer = new SolveTimer(settings.coolDown());
    recent = new RecentCounts(new Counts(served.book()), settings);
    fills = new FillWatch(served, settings);
    markouts = new MarkoutWatch(served, settings);
    spreads = SpreadWatch.of(served, settings);
    followTerms(served.book());
  }

  /** Takes any event; those that say nothing of this book's market only move the clock. */
  public void accept(Event event) {
    if (nextCheckNanos == NO_CHECK) {
      long interval = settings.checkInterval().toNanos();
      long next = (Math.floorDiv(event.tsNanos(), interval) + 1) * interval;
      nextCheckNanos = next > event.tsNanos() ? next : NO_CHECK;
    }
    if (event instanceof Event.Greeks greeks) {
      OptionTerms option = terms.get(greeks.symbol());
      if (option != null) {
        option.accept(greeks);
      }
    } else {
      counter.accept(event);
    }
  }

  /**
   * Call {@link #check} before accepting an event at or after this time. It is {@link
   * Long#MAX_VALUE} from each check until the next event, so a silence costs one check.
   */
  public long nextCheckNanos() {
    return nextCheckNanos;
  }

  /** Answer a candidate with {@link #served} or {@link #refused}. */
  public DriftCheck check() {
    if (nextCheckNanos == NO_CHECK) {
      throw new IllegalStateException("no check is due before the next event");
    }
    long nowNanos = nextCheckNanos;
    nextCheckNanos = NO_CHECK;
    count(counter.takeCounts());

    List<String> observed =
        terms.values().stream().flatMap(option -> option.findings().stream()).toList();
    List<String> findings =
        Stream.of(
                observed,
                fills.directFindings(),
                fills.proxyFindings(),
                markouts.findings(),
                spreads.findings())
            .flatMap(kind -> kind.stream().limit(MAX_FINDINGS_OF_A_KIND))
            .toList();
    Evidence evidence = recent.evidence(served, score());
    if (findings.isEmpty()) {
      Model own =
          timer.waitingFor(nowNanos, false) == null
              ? OwnRates.taken(served, served, recent.counts(), settings)
              : null;
      if (own != null) {
        timer.tried(nowNanos);
      }
      return new DriftCheck(nowNanos, findings, own == null ? null : released(own), null, evidence);
    }

    boolean fillsMoved = fills.raised() || markouts.raised();
    String lacks = recent.lacks(served, fillsMoved, fills.makersMoved());
    String waitingFor = timer.waitingFor(nowNanos, observed.isEmpty() && !fillsMoved);
    if (waitingFor == null && observed.isEmpty()) {
      waitingFor = lacks;
    }
    if (waitingFor != null) {
      return new DriftCheck(nowNanos, findings, null, waitingFor, evidence);
    }
    timer.tried(nowNanos);
    triedFillRates = fillsMoved && lacks == null;
    boolean estimated = lacks == null && (fillsMoved || !spreads.findings().isEmpty());
    Model candidate = estimated ? reestimated() : served;
    if (!observed.isEmpty()) {
      List<Option> options = terms.values().stream().map(OptionTerms::observed).toList();
      candidate = candidate.withBook(candidate.book().withOptions(options));
    }
    Model own = OwnRates.taken(served, candidate, recent.counts(), settings);
    if (own != null || estimated) {
      candidate = released(own == null ? candidate : own);
    }
    return new DriftCheck(nowNanos, findings, candidate, null, evidence);
  }

  /** The strongest statistic as a share of its threshold. */
  public double score() {
    boolean observed = terms.values().stream().anyMatch(option -> !option.findings().isEmpty());
    return DoubleStream.of(observed ? 1 : 0, fills.score(), markouts.score(), spreads.score())
        .max()
        .orElseThrow();
  }

  /** New counts end the hold that a listing put on rebates, but for series that still borrow. */
  private static Model released(Model model) {
    List<Option> options =
        model.book().options().stream()
            .map(option -> option.listing().borrowedRates() ? option : option.withHeld(null))
            .toList();
    return model.withBook(model.book().withOptions(options));
  }

  /** Any model has gone live, which starts the cool-down. Tests of unchanged rates go on. */
  public void served(Model model, long tsNanos) {
    boolean sameShape = recent.counts().fit(model.book());
    if (!sameShape) {
      counter = new MarketCounter(model.book(), maxGap);
      recent.restart(model.book());
    }
    if (!sameShape
        || !model.fillRates().equals(served.fillRates())
        || !model.fillBases().equals(served.fillBases())) {
      fills = new FillWatch(model, settings);
    }
    if (!sameShape || !model.adverseSelection().equals(served.adverseSelection())) {
      markouts = new MarkoutWatch(model, settings);
    }
    if (!sameShape || !model.spreads().equals(served.spreads())) {
      spreads = SpreadWatch.of(model, settings);
    }
    followTerms(model.book());
    served = model;
    triedFillRates = false;
    timer.served(tsNanos);
  }

  /** Drops the Greeks seen so far, so that the served ones stand until new ones come. */
  public void forgetGreeks() {
    terms.values().forEach(OptionTerms::forgetGreeks);
  }

  /**
   * The candidate did not go live. Its fill rates and losses are not tried again without a new
   * alarm.
   */
  public void refused(long tsNanos) {
    timer.tried(tsNanos);
    if (triedFillRates) {
      fills.reset();
      markouts.reset();
      triedFillRates = false;
    }
  }

  private void count(Counts latest) {
    boolean fillsWereRaised = fills.raised();
    boolean markoutsWereRaised = markouts.raised();
    fills.add(latest, recent.counts());
    markouts.add(latest, recent.counts());
    if ((fills.raised() && !fillsWereRaised) || (markouts.raised() && !markoutsWereRaised)) {
      // Older counts are of the market before the change, or were picked for being extreme.
      recent.restart(served.book());
    } else {
      recent.add(latest, served);
    }
    spreads.update(latest, recent.counts());
    int index = 0;
    for (OptionTerms option : terms.values()) {
      option.sample(latest, index++);
    }
  }

  /**
   * Fill rates and losses are noisy and move the rebates most, so each changes only on its own
   * alarm.
   */
  private Model reestimated() {
    SourcedRates rates =
        fills.raised()
            ? fills.reestimated(recent.counts())
            : new SourcedRates(served.fillRates(), served.fillBases());
    Book book = served.book();
    Reestimator update = new Reestimator(served, recent.counts());
    return served
        .withFillRates(rates.rates(), rates.bases())
        .withAdverseSelection(
            markouts.raised()
                ? update.adverseSelection(settings.minDirectFills())
                : served.adverseSelection())
        // A count of steps that suited the old rates may be too few for the new.
        .withSpreads(book.withNumerics(book.numerics().withTimeSteps(null)), update.spreads());
  }

  private void followTerms(Book book) {
    Map<String, OptionTerms> next = new LinkedHashMap<>();
    for (Option option : book.options()) {
      String symbol = Symbols.canonical(option.symbol());
      OptionTerms kept = terms.getOrDefault(symbol, new OptionTerms(book, option, settings));
      kept.serve(book, option);
      next.put(symbol, kept);
    }
    terms = next;
  }

  public byte[] toBytes() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write(FORMAT.version());
    // This runs on a stream thread, and harder work gains little on noisy doubles.
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    try (DataOutputStream out =
        new DataOutputStream(
            new BufferedOutputStream(new DeflaterOutputStream(bytes, deflater, BUFFER_BYTES)))) {
      counter.write(out);
      recent.counts().write(out);
      transfer(StateCodec.writing(out));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      deflater.end();
    }
    return bytes.toByteArray();
  }

  /**
   * A watch that goes on exactly as the one written, given the model that it served.
   *
   * @throws InvalidInputException for an unknown format, damaged bytes, or a book of another shape
   */
  public static DriftWatch fromBytes(
      byte[] bytes, Model served, DriftSettings settings, Duration maxGap) {
    ByteArrayInputStream stream = new ByteArrayInputStream(FORMAT.read(bytes, StoredFormat::rest));
    try (InflaterInputStream inflated = new InflaterInputStream(stream)) {
      // Read whole, so that the checksum is checked before anything is believed.
      DataInput in = new DataInputStream(new ByteArrayInputStream(inflated.readAllBytes()));
      DriftWatch watch = new DriftWatch(served, settings, maxGap);
      watch.counter = MarketCounter.read(in, served.book(), maxGap);
      watch.recent.counts().add(Counts.read(in, served.book()));
      watch.transfer(StateCodec.reading(in));
      return watch;
    } catch (IOException e) {
      throw new InvalidInputException(
          "the stored drift state of " + served.book().name() + " is damaged: " + e.getMessage(),
          e);
    }
  }

  private void transfer(StateCodec codec) throws IOException {
    nextCheckNanos = codec.value(nextCheckNanos);
    triedFillRates = codec.value(triedFillRates);
    timer.transfer(codec);
    fills.transfer(codec);
    markouts.transfer(codec);
    spreads.transfer(codec);
    for (OptionTerms option : terms.values()) {
      option.transfer(codec);
    }
  }
}

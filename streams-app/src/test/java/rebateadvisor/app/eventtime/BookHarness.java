package rebateadvisor.app.eventtime;

import static org.awaitility.Awaitility.await;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.ProducerRecord;
import rebateadvisor.app.MemoryTopics;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.alert.AlertMetrics;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.EventOrigin;
import rebateadvisor.app.input.MakerAdmission;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.input.ordering.BufferedEvent;
import rebateadvisor.app.input.ordering.EventBuffer;
import rebateadvisor.app.input.ordering.WatermarkReport;
import rebateadvisor.app.input.topic.InputMark;
import rebateadvisor.app.input.topic.InputMarker;
import rebateadvisor.app.kafka.Topic;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.LedgerStart;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.app.ledger.terms.TermsLog;
import rebateadvisor.app.ledger.topic.Archive;
import rebateadvisor.app.ledger.topic.Checkpoints;
import rebateadvisor.app.ledger.topic.DayLog;
import rebateadvisor.app.ledger.topic.LedgerTopics;
import rebateadvisor.app.models.ChangeSource;
import rebateadvisor.app.models.ModelCommand;
import rebateadvisor.app.models.ModelEntry;
import rebateadvisor.app.models.ModelEvaluator;
import rebateadvisor.app.models.SolverPool;
import rebateadvisor.app.models.catalog.Catalog;
import rebateadvisor.app.models.catalog.Join;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.app.models.catalog.Routes;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.app.models.catalog.TableCache;
import rebateadvisor.app.state.MemoryBookStore;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

/**
 * Runs one book on real tables, with its stores in the heap and the wall clock in the test's hand.
 */
final class BookHarness implements BookOutputs, EventBuffer, AutoCloseable {
  final List<Accrual> accruals = new ArrayList<>();
  final List<Alert> alerts = new ArrayList<>();
  final List<ModelEntry> models = new ArrayList<>();
  final MemoryBookStore store = new MemoryBookStore();
  final NavigableMap<Long, List<byte[]>> waiting = new TreeMap<>();
  final SimpleMeterRegistry registry = new SimpleMeterRegistry();
  final List<LedgerStart> starts = new ArrayList<>();
  LedgerStatus status;
  final List<MakerAdmission> admissions = new ArrayList<>();

  final MemoryTopics topics;
  private static final int EVENTS_PER_MARK = 10;

  private final Map<String, InputMarker> markers = new HashMap<>();
  private final String book;
  private BookContext context;
  private long termsRead;
  private Instant now;
  private BookEngine engine;

  BookHarness(Path directory, String yaml, Model model) {
    this(directory, yaml, model, new MemoryTopics());
  }

  /** It writes to these topics as the service does, and so do {@link #send} and the clock. */
  BookHarness(Path directory, String yaml, Model model, MemoryTopics topics) {
    this.topics = topics;
    book = model.book().name();
    now = Instant.ofEpochSecond(topics.nowMillis / 1_000);
    ServiceConfig config = ServiceConfig.parse("models: {mode: pinned}\n" + yaml);
    Catalog catalog = new Catalog();
    TableCache cache = new TableCache(directory.resolve("tables"), directory.resolve("scratch"));
    context =
        new BookContext(
            config,
            catalog,
            cache,
            new ModelEvaluator(cache, new Routes(), config.drift(), 1 << 20),
            new SolverPool(config.models(), registry),
            new Routes(),
            new BookMetrics(registry, new AlertMetrics(registry)),
            () -> now,
            "test",
            new TermsLog(),
            new Archive(topics));
    engine = newEngine();
    serve(model);
  }

  private BookEngine newEngine() {
    return new BookEngine(book, store, this, this, context);
  }

  /** Has the model go live, and gives the event time from which it holds. */
  long serve(Model model) {
    context.catalog().install(new ServedBook(context.cache().open(model)));
    return handleCommand(ModelCommand.serve(model, ChangeSource.COMMAND_LINE, "test", null));
  }

  PaySchedule scheduleOf(Model model) {
    return context.catalog().scheduleOf(model, context.cache()::open);
  }

  long handleCommand(ModelCommand request) {
    int before = models.size();
    engine.handleCommand(request);
    Supplier<Optional<Alert>> refusal =
        () ->
            alerts.stream()
                .filter(
                    alert ->
                        alert.kind() == AlertKind.COMMAND_REFUSED
                            && alert.subject().equals(request.id()))
                .findFirst();
    workUntil(() -> models.size() > before || refusal.get().isPresent());
    refusal
        .get()
        .ifPresent(
            alert -> {
              throw new InvalidInputException(alert.message());
            });
    return Duration.between(Instant.EPOCH, Instant.parse(models.get(before).effectiveFrom()))
        .toNanos();
  }

  void send(Event... events) {
    for (Event event : events) {
      long offset = topics.spans(Topics.of(event)).get(0).to();
      topics.add(
          new ProducerRecord<>(Topics.of(event), Join.symbolOf(event), EventJson.write(event)));
      markers
          .computeIfAbsent(
              Topics.of(event),
              topic ->
                  new InputMarker(
                      topic + "-0",
                      EVENTS_PER_MARK,
                      mark -> topics.add(InputMark.TOPIC.record(mark))))
          .saw(offset, event.tsNanos());
      engine.buffer(PackedEvent.pack(event, EventJson.write(event)), now.toEpochMilli(), null);
    }
  }

  void send(Event event, EventOrigin origin) {
    engine.buffer(PackedEvent.of(event), now.toEpochMilli(), origin);
  }

  /** Lets the watermark pass all that has arrived, and works for this many events at most. */
  void work(int events) {
    topics.read(
        topics.spans(Topics.TERMS).get(0).between(termsRead, Long.MAX_VALUE),
        record -> {
          context.terms().add(record.key(), record.value());
          termsRead = record.offset() + 1;
        });
    // They are fetched on another thread, which must not decide how far a test gets.
    while (!engine.hasSchedules()) {
      LockSupport.parkNanos(200_000);
    }
    engine.follow(new WatermarkReport(0, 0, Long.MAX_VALUE, null));
    AtomicInteger left = new AtomicInteger(events);
    engine.work(() -> left.getAndDecrement() >= 0);
  }

  void workUntil(BooleanSupplier done) {
    await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(2))
        .atMost(TopicReader.PATIENCE)
        .until(
            () -> {
              work(Integer.MAX_VALUE);
              return done.getAsBoolean();
            });
  }

  /** Lets the feed be silent until everything has been written. */
  void fallSilent(int seconds) {
    pass(seconds);
    workUntil(() -> !engine.hasUnwritten());
  }

  /** The wall clock, as an event time. */
  long nowNanos() {
    return TimeUnit.MILLISECONDS.toNanos(now.toEpochMilli());
  }

  void pass(int seconds) {
    now = now.plusSeconds(seconds);
    topics.nowMillis = Math.max(topics.nowMillis, now.toEpochMilli());
  }

  void restart(String yaml) {
    restartAsIs("models: {mode: pinned}\n" + yaml);
  }

  void restartAsIs(String yaml) {
    context = context.with(ServiceConfig.parse(yaml));
    restart();
  }

  void restart() {
    engine.close();
    engine = newEngine();
  }

  Tally sum(Predicate<Accrual> test) {
    Tally sum = new Tally();
    accruals.stream().filter(test).forEach(accrual -> sum.add(accrual.tally()));
    return sum;
  }

  /** Each change to alerts of this kind, as "raised MM1". */
  List<String> history(AlertKind kind) {
    return alerts.stream()
        .filter(alert -> alert.kind() == kind)
        .map(alert -> (alert.state().label() + " " + alert.subject()).strip())
        .toList();
  }

  @Override
  public void open(Consumer<BufferedEvent> left) {
    visit(
        0,
        Long.MAX_VALUE,
        false,
        event -> {
          left.accept(event);
          return true;
        });
  }

  @Override
  public long size() {
    return waiting.values().stream().mapToLong(List::size).sum();
  }

  @Override
  public void add(long atNanos, PackedEvent packed) {
    waiting.computeIfAbsent(atNanos, unused -> new ArrayList<>()).add(packed.bytes());
  }

  @Override
  public boolean visit(
      long fromNanos, long toNanos, boolean remove, Predicate<BufferedEvent> visitor) {
    for (long atNanos :
        List.copyOf(waiting.subMap(fromNanos, Math.max(fromNanos, toNanos)).keySet())) {
      for (byte[] json : List.copyOf(waiting.get(atNanos))) {
        if (!visitor.test(new BufferedEvent(atNanos, PackedEvent.unpack(json).event()))) {
          return false;
        }
        if (remove) {
          waiting.get(atNanos).remove(0);
        }
      }
      waiting.remove(atNanos, List.of());
    }
    return true;
  }

  @Override
  public <V> void write(Topic<V> topic, V value) {
    ProducerRecord<String, byte[]> record = topic.record(value);
    if (value instanceof Alert alert) {
      alerts.add(alert);
    } else if (value instanceof MakerAdmission) {
      admissions.add(MakerAdmission.FORMAT.readRecord(record.value()));
    } else {
      if (value instanceof ModelEntry entry) {
        models.add(entry);
      } else if (value instanceof Accrual) {
        accruals.add(Accrual.read(record.value()));
      } else if (value instanceof LedgerStatus newest) {
        status = newest;
      }
      topics.add(record);
    }
  }

  @Override
  public void delete(Topic<?> topic, String key) {
    if (key.equals(MakerAdmission.key(book))) {
      admissions.add(null);
    } else {
      status = key.equals(LedgerStatus.key(book)) ? null : status;
      topics.add(topic.tombstone(key));
    }
  }

  @Override
  public void start(LedgerStart start) {
    starts.add(start);
    DayLog.records(start).forEach(topics::add);
  }

  @Override
  public void checkpoint(LedgerStart start, long makerQuotes) {
    Checkpoints.records(start, makerQuotes).forEach(topics::add);
  }

  @Override
  public void term(TermsEntry entry) {
    topics.add(LedgerTopics.record(entry));
  }

  @Override
  public void close() throws InterruptedException {
    engine.close();
    context.pool().close();
    context.catalog().close();
  }
}

package rebateadvisor.app.input.topic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.eventtime.stream.StreamFormatsTest;
import rebateadvisor.app.formats.FormatFiles;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.models.catalog.Join;
import rebateadvisor.app.state.UnknownFormatException;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.RejectReason;
import rebateadvisor.solver.market.Event;

class ParkedEventsTest {
  /** The default look-back and solve timeout together. */
  private static final long KEPT_MILLIS = 720_000;

  private final MockProcessorContext<String, String> context = new MockProcessorContext<>();
  private final KeyValueStore<Long, byte[]> store =
      Stores.keyValueStoreBuilder(
              Stores.inMemoryKeyValueStore(ParkedEvents.NAME), Serdes.Long(), Serdes.ByteArray())
          .withLoggingDisabled()
          .build();
  private ParkedEvents parked;

  @BeforeEach
  void open() {
    store.init(context.getStateStoreContext(), store);
    context.addStateStore(store);
    restartAt(0);
  }

  @Test
  void aBookTakesEachOfItsEventsOnceAndInOrderEvenAfterARestart() {
    List<Event> events =
        IntStream.range(0, 300).mapToObj(second -> quote(second, "S" + second % 3)).toList();
    events.subList(0, 200).forEach(event -> park(event, 0));
    restartAt(0);
    events.subList(200, 300).forEach(event -> park(event, 0));

    for (String symbol : List.of("S1", "S0", "S2")) {
      assertThat(release(0, of(symbol))).isEqualTo(events.stream().filter(of(symbol)).toList());
      restartAt(0);
      assertThat(release(0, of(symbol))).isEmpty();
    }
    assertThat(storedBytes()).isZero();
  }

  @Test
  void anEventThatHasABookByNowOrIsOffItsLadderIsNotParked() {
    parked.offer(PackedEvent.of(quote(0, "S")), 0, (packed, sentMillis) -> true);
    parked.offer(
        PackedEvent.of(quote(1, "S")),
        0,
        (packed, sentMillis) -> {
          throw new BadEventException(RejectReason.OFF_LADDER, "a test");
        });

    assertThat(storedBytes()).isZero();
  }

  @Test
  void eventsSentBeforeTheLookBackDoNotCount() {
    park(quote(0, "S"), 999);
    park(quote(1, "S"), 1_000);

    assertThat(release(1_000, of("S"))).containsExactly(quote(1, "S"));
  }

  @Test
  void aCancelFollowsEachReleasedQuoteThatItMayEnd() {
    Event cancel = new Event.CancelAll(Fixtures.nanos(20), "MM1", null);
    Event first = Fixtures.makerQuote(10, "MM1", "A", "1.05", "1.10");
    Event second = Fixtures.makerQuote(10, "MM1", "B", "1.05", "1.10");
    Event later = Fixtures.makerQuote(30, "MM1", "C", "1.05", "1.10");
    parked.offer(PackedEvent.of(cancel), 0, (packed, sentMillis) -> true);
    List.of(first, second, later, new Event.CancelAll(Fixtures.nanos(20), "MM2", null))
        .forEach(event -> park(event, 0));

    assertThat(release(0, of("A").or(of("")))).containsExactly(first, cancel);
    assertThat(release(0, of("B").or(of("")))).containsExactly(second, cancel);
    assertThat(release(0, of("C").or(of("")))).containsExactly(later);
  }

  @Test
  void eventsGoOnceTheirTimeIsUpAndAnOutageDoesNotCount() {
    park(quote(0, "S"), 0);
    passTo(KEPT_MILLIS);
    assertThat(storedBytes()).isPositive();

    restartAt(5_000_000);
    passTo(5_000_000 + KEPT_MILLIS);
    assertThat(storedBytes()).isPositive();
    passTo(5_000_001 + KEPT_MILLIS);
    assertThat(storedBytes()).isZero();

    park(quote(1, "S"), 6_000_000);
    assertThat(release(0, of("S"))).containsExactly(quote(1, "S"));
  }

  @Test
  void pastTheLimitTheOldestGo() {
    String symbol = "S".repeat(128);
    int count = 200_000;
    PackedEvent filler = PackedEvent.of(quote(0, symbol));
    park(quote(0, "OLDEST"), 0);
    for (int number = 0; number < count; number++) {
      parked.offer(filler, 0, (packed, sentMillis) -> false);
    }
    park(quote(0, "NEWEST"), 0);

    assertThat(storedBytes()).isBetween(ParkedEvents.MAX_BYTES - 5_000, ParkedEvents.MAX_BYTES);
    assertThat(release(0, of(symbol).negate())).containsExactly(quote(0, "NEWEST"));
  }

  @Test
  void theStoredSampleOpensAndANewerFormatIsRefused() {
    byte[] sample = FormatFiles.entries("../3/parked-store.tsv").get("0");
    store.put(0L, sample);
    restartAt(0);
    assertThat(release(1_001, event -> true)).isEmpty();
    assertThat(release(1_000, event -> true)).containsExactly(StreamFormatsTest.EVENTS.get(0));

    store.put(0L, FormatFiles.withFirstByte(sample, 2));
    assertThatThrownBy(() -> release(0, event -> true))
        .isInstanceOf(UnknownFormatException.class)
        .hasMessageContaining("a parked event has format 2");
  }

  @Test
  void aRouterParksAMillionEventsAtOnceAndThenAThousandASecond() {
    ParkingAllowance allowance = new ParkingAllowance(4);

    assertThat(IntStream.range(0, 1_100_000).filter(unused -> allowance.allows(5_000)).count())
        .isEqualTo(1_000_000);
    assertThat(allowance.allows(4_000)).isFalse();
    assertThat(IntStream.range(0, 5_000).filter(unused -> allowance.allows(6_000)).count())
        .isEqualTo(1_000);
  }

  private void restartAt(long millis) {
    context.setCurrentSystemTimeMs(millis);
    parked = new ParkedEvents(context, ServiceConfig.parse("partitions: 1").models());
  }

  private void passTo(long millis) {
    context.setCurrentSystemTimeMs(millis);
    var timers = context.scheduledPunctuators();
    timers.get(timers.size() - 1).getPunctuator().punctuate(millis);
  }

  private void park(Event event, long millis) {
    context.setCurrentSystemTimeMs(millis);
    parked.offer(PackedEvent.of(event), millis, (packed, sentMillis) -> false);
  }

  private List<Event> release(long sentFromMillis, Predicate<Event> wanted) {
    List<Event> taken = new ArrayList<>();
    parked.release(
        sentFromMillis,
        (packed, sentMillis) -> wanted.test(packed.event()) && taken.add(packed.event()));
    return taken;
  }

  private int storedBytes() {
    int bytes = 0;
    try (KeyValueIterator<Long, byte[]> all = store.all()) {
      while (all.hasNext()) {
        bytes += all.next().value.length;
      }
    }
    return bytes;
  }

  private static Event quote(int seconds, String symbol) {
    return Fixtures.quote(seconds, symbol, "1.00", "1.15");
  }

  private static Predicate<Event> of(String symbol) {
    return event -> Join.symbolOf(event).equals(symbol);
  }
}

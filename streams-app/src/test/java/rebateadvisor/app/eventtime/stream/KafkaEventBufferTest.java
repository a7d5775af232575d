package rebateadvisor.app.eventtime.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.internals.InMemoryKeyValueStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.input.ordering.BufferedEvent;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;

class KafkaEventBufferTest {
  private final KeyValueStore<Bytes, byte[]> store = new InMemoryKeyValueStore("waiting");
  private final List<BufferedEvent> plain = new ArrayList<>();
  private final AtomicLong heapRoom = new AtomicLong(1_000_000);
  private long offset;

  @ParameterizedTest
  @ValueSource(longs = {0, 300, 1_000_000})
  void agreesWithASortedListThroughDisorderStopsAndRestartsWithAnyRoomOnTheHeap(long room) {
    heapRoom.set(room);
    SplittableRandom random = new SplittableRandom(6);
    KafkaEventBuffer events = open("A");
    KafkaEventBuffer neighbour = open("AB");
    long nowMillis = 5_000;
    for (int step = 0; step < 400; step++) {
      for (int left = random.nextInt(150); left > 0; left--) {
        nowMillis += random.nextInt(100) == 0 ? random.nextInt(3_000) : random.nextInt(2);
        BufferedEvent waiting =
            add(events, nowMillis - (random.nextInt(20) == 0 ? random.nextInt(2_000) : 0));
        plain.add(waiting);
      }
      add(neighbour, nowMillis);
      plain.sort(Comparator.comparingLong(BufferedEvent::atNanos));
      long fromNanos = random.nextBoolean() ? 0 : (nowMillis - random.nextInt(3_000)) * 1_000_000;
      long toNanos = (nowMillis - random.nextInt(1_000)) * 1_000_000;
      check(events, fromNanos, toNanos, random.nextInt(4) > 0, random.nextInt(400));
      if (random.nextInt(10) == 0) {
        events.close();
        events = open("A");
      }
      assertThat(events.size()).isEqualTo(plain.size());
    }
    check(events, 0, Long.MAX_VALUE, true, Integer.MAX_VALUE);
    neighbour.visit(0, Long.MAX_VALUE, true, waiting -> true);
    assertThat(store.approximateNumEntries()).isZero();
    assertThat(heapRoom).hasValue(room);
  }

  @Test
  void aBacklogStaysInTheStoreUntilItIsDue() {
    heapRoom.set(100);
    KafkaEventBuffer events = open("A");
    IntStream.range(0, 50_000).forEach(millis -> add(events, millis));
    assertThat(heapRoom).hasValueGreaterThan(-100);

    for (long seconds = 1; seconds <= 50; seconds++) {
      events.visit(0, seconds * 1_000_000_000, true, each -> true);
      assertThat(heapRoom).hasValueGreaterThan(-2_000);
    }
    assertThat(events.size()).isZero();
  }

  private KafkaEventBuffer open(String book) {
    KafkaEventBuffer events = new KafkaEventBuffer(store, book, () -> offset, heapRoom);
    events.open(left -> {});
    return events;
  }

  @Test
  void lookingAheadFromAVisitShowsNothingAlreadyDropped() {
    KafkaEventBuffer events = open("A");
    List<BufferedEvent> all = List.of(add(events, 7), add(events, 7), add(events, 7));
    List<List<BufferedEvent>> ahead = new ArrayList<>();
    events.visit(
        0,
        Long.MAX_VALUE,
        true,
        waiting -> {
          List<BufferedEvent> rest = new ArrayList<>();
          events.visit(waiting.atNanos(), Long.MAX_VALUE, false, rest::add);
          return ahead.add(rest);
        });
    assertThat(ahead).containsExactly(all, all.subList(1, 3), all.subList(2, 3));
  }

  @Test
  void eventsInOrderShareRecords() {
    KafkaEventBuffer events = open("A");
    IntStream.range(0, 1_000).forEach(millis -> add(events, millis));
    assertThat(store.approximateNumEntries()).isBetween(20L, 40L);
  }

  private BufferedEvent add(KafkaEventBuffer events, long millis) {
    offset++;
    Event event = Fixtures.position(0, "MM1", Fixtures.CALL, (double) offset);
    events.add(millis * 1_000_000, PackedEvent.pack(event, EventJson.write(event)));
    return new BufferedEvent(millis * 1_000_000, event);
  }

  private void check(
      KafkaEventBuffer events, long fromNanos, long toNanos, boolean remove, int most) {
    List<BufferedEvent> inRange =
        plain.stream()
            .filter(each -> each.atNanos() >= fromNanos && each.atNanos() < toNanos)
            .toList();
    List<BufferedEvent> seen = new ArrayList<>();
    boolean all =
        events.visit(
            fromNanos,
            toNanos,
            remove,
            each -> {
              if (remove && seen.size() % 50 == 0) {
                List<BufferedEvent> ahead = new ArrayList<>();
                events.visit(
                    each.atNanos(),
                    Long.MAX_VALUE,
                    false,
                    later -> ahead.size() < 100 && ahead.add(later));
                assertThat(ahead)
                    .isEqualTo(plain.stream().skip(plain.indexOf(each)).limit(100).toList());
              }
              return seen.size() < most && seen.add(each);
            });
    assertThat(seen).isEqualTo(inRange.subList(0, Math.min(most, inRange.size())));
    assertThat(all).isEqualTo(inRange.size() <= most);
    if (remove) {
      plain.removeAll(new HashSet<>(seen));
    }
  }
}

package rebateadvisor.benchmarks.streaming;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.zip.CRC32;
import rebateadvisor.app.advice.AdviceJson;
import rebateadvisor.app.advice.Adviser;
import rebateadvisor.app.input.BookState;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.solver.market.Event;

/**
 * Seeded, simulated quotes, with the advice that each must bring. Every third quote moves a price
 * or a spread; the others change only sizes. Events are keyed by book, which fixes their order and
 * so the advice.
 */
final class Feed {
  /** 5,000 events a second. */
  static final long STEP_NANOS = 200_000;

  /** The odd nanosecond gives every time the same length as text. */
  private static final long ORIGIN_NANOS = Timestamps.parse("2023-10-23T13:30:50Z") + 1;

  private static final long TICK_NANOS = 10_000_000;
  private static final int LOWEST_BID_TICKS = 1_230;
  private static final int BIDS = 4;
  private static final int SPREADS = 4;
  private static final int EVENTS_PER_POSITION = 100;

  private final SplittableRandom random = new SplittableRandom(6);
  private final List<LiveBook> books;
  private final int makers;
  private final AdviceJson adviceJson = new AdviceJson();
  private long tsNanos = ORIGIN_NANOS;
  private long quotes;

  /** One advice record's key and length. */
  record Answer(String key, int bytes) {}

  /** One input record. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Input(String topic, String book, byte[] json, List<Answer> answers) {}

  /** Consecutive events, {@link #STEP_NANOS} apart, and a digest of their advice. */
  record Batch(long firstNanos, List<Input> inputs, Digest advice) {
    long endNanos() {
      return firstNanos + inputs.size() * STEP_NANOS;
    }
  }

  /**
   * How many records there are, and the last of each key, which is all that stands after a backlog.
   */
  static final class Digest {
    long records;
    long bytes;
    final Map<String, Long> lastChecksumByKey = new HashMap<>();

    void add(String key, byte[] value) {
      CRC32 crc = new CRC32();
      crc.update(value);
      records++;
      bytes += value.length;
      lastChecksumByKey.put(key, crc.getValue());
    }
  }

  private static final class LiveBook {
    final BookState state = new BookState();
    final Adviser adviser;
    final int[] bidTicks;
    final int[] spreadTicks;

    LiveBook(ServedBook served) {
      adviser = new Adviser(served, state);
      bidTicks = new int[served.symbols().size()];
      spreadTicks = new int[bidTicks.length];
    }
  }

  Feed(List<ServedBook> served, int makers) {
    books = served.stream().map(LiveBook::new).toList();
    this.makers = makers;
  }

  /** Each maker's position and standing quotes. These come first. */
  Batch makers() {
    Batch batch = new Batch(tsNanos, new ArrayList<>(), new Digest());
    for (LiveBook book : books) {
      List<String> symbols = book.adviser.served().symbols();
      for (int index = 0; index < makers; index++) {
        String maker = "MM" + index;
        add(batch, book, new Event.Position(tsNanos, maker, symbols.get(0), random.nextInt(-8, 9)));
        for (String symbol : symbols) {
          long bidNanos = (LOWEST_BID_TICKS + index % BIDS) * TICK_NANOS;
          add(
              batch,
              book,
              new Event.MakerQuote(
                  tsNanos, maker, symbol, bidNanos, 1, bidNanos + 3 * TICK_NANOS, 1));
        }
      }
    }
    return batch;
  }

  Batch quotes(int count) {
    Batch batch = new Batch(tsNanos, new ArrayList<>(count), new Digest());
    for (int index = 0; index < count; index++) {
      LiveBook book = books.get(random.nextInt(books.size()));
      int option = random.nextInt(book.bidTicks.length);
      if (quotes++ % 3 == 0) {
        // A new bid always changes the advice; half of them come with a spread drawn afresh.
        book.bidTicks[option] = (book.bidTicks[option] + random.nextInt(1, BIDS)) % BIDS;
        if (random.nextBoolean()) {
          book.spreadTicks[option] = random.nextInt(SPREADS);
        }
      }
      quote(batch, book, option);
    }
    return batch;
  }

  /** A first quote for every option. */
  Batch opening() {
    Batch batch = new Batch(tsNanos, new ArrayList<>(), new Digest());
    for (LiveBook book : books) {
      for (int option = 0; option < book.bidTicks.length; option++) {
        book.spreadTicks[option] = random.nextInt(1, SPREADS);
        quote(batch, book, option);
      }
    }
    return batch;
  }

  /**
   * One event in a hundred is a new position. The quotes between them change only sizes, so the
   * advice does not depend on the order in which the two topics are read.
   */
  Batch positions(int count) {
    Batch batch = new Batch(tsNanos, new ArrayList<>(count), new Digest());
    for (int index = 0; index < count; index++) {
      LiveBook book = books.get(random.nextInt(books.size()));
      int option = random.nextInt(book.bidTicks.length);
      if (index % EVENTS_PER_POSITION == 0) {
        String symbol = book.adviser.served().symbols().get(option);
        add(
            batch,
            book,
            new Event.Position(
                tsNanos, "MM" + random.nextInt(makers), symbol, random.nextInt(-1, 2)));
      } else {
        quote(batch, book, option);
      }
    }
    return batch;
  }

  private void quote(Batch batch, LiveBook book, int option) {
    long bidNanos = (LOWEST_BID_TICKS + book.bidTicks[option]) * TICK_NANOS;
    long askNanos = bidNanos + (1 + book.spreadTicks[option]) * TICK_NANOS;
    String symbol = book.adviser.served().symbols().get(option);
    add(
        batch,
        book,
        new Event.Quote(
            tsNanos, symbol, bidNanos, random.nextInt(1, 100), askNanos, random.nextInt(1, 100)));
  }

  private void add(Batch batch, LiveBook book, Event event) {
    List<Answer> answers = new ArrayList<>();
    book.state.apply(event);
    book.adviser.follow(
        event,
        advice -> {
          byte[] json = adviceJson.write(advice, event.tsNanos());
          batch.advice().add(advice.key(), json);
          answers.add(new Answer(advice.key().intern(), json.length));
        });
    batch
        .inputs()
        .add(
            new Input(
                Topics.of(event),
                book.adviser.served().book().name(),
                EventJson.write(event),
                List.copyOf(answers)));
    tsNanos += STEP_NANOS;
  }
}

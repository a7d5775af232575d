package rebateadvisor.precompute.marketdata;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.NumberText;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.marketdata.csv.DateSpellings;
import rebateadvisor.precompute.marketdata.rows.EventRow;
import rebateadvisor.precompute.marketdata.rows.ReadOptions.DateOrder;
import rebateadvisor.precompute.marketdata.rows.SortedRows;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Side;

/** Seeded: what the JDK writes is read back exactly, and damaged text is refused, never a crash. */
class ParserPropertiesTest {
  private static final String HEADER =
      "ts,symbol,type,bid,bid_size,ask,ask_size,price,size,aggressor";
  private static final String NOISE = "0123456789.,;:-+/eETZ \"\n\r\tapm\u0663";

  private final SplittableRandom random = new SplittableRandom(7);
  private DataFiles files;

  @BeforeEach
  void directory(@TempDir Path directory) {
    files = new DataFiles(directory);
  }

  @Test
  void numbersAgreeWithBigDecimal() {
    for (int i = 0; i < 20_000; i++) {
      BigDecimal value =
          BigDecimal.valueOf(random.nextLong(1L << random.nextInt(1, 50)), random.nextInt(7, 13))
              .stripTrailingZeros();
      String text = random.nextBoolean() ? value.toPlainString() : value.toString();

      assertThat(NumberText.number("size", text)).as(text).isEqualTo(Double.parseDouble(text));
      assertThat(NumberText.priceNanos("bid", text))
          .as(text)
          .isEqualTo(value.setScale(9, RoundingMode.HALF_EVEN).unscaledValue().longValueExact());
    }
  }

  @Test
  void aDamagedNumberIsRefusedOrReadAsBigDecimalWould() {
    int read = 0;
    for (int i = 0; i < 10_000; i++) {
      String text = damaged("1234.5678");
      double number;
      try {
        number = NumberText.number("size", text);
      } catch (BadEventException refused) {
        continue;
      }
      assertThat(number).as(text).isEqualTo(new BigDecimal(text).doubleValue());
      read++;
    }
    assertThat(read).isBetween(1000, 9000);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "uuuu-MM-dd'T'HH:mm:ss.SSSXXX|", "uuuu-MM-dd hh:mm:ss.SSS a XXX|",
            "uuuu/M/d H:mm:ss.SSS xx|",
        "dd.MM.uuuu HH:mm:ss,SSSXXX|", "d/M/uuuu HH:mm:ss.SSSXXX|DMY",
            "M/d/uuuu h:mm:ss.SSS a XXX|MDY",
        "dd-MMM-uuuu HH:mm:ss.SSSXXX|", "MMMM d, uuuu h:mm:ss.SSS a XXX|",
            "uuuuMMdd'T'HHmmss.SSSXX|",
        "uuuuMMdd-HH:mm:ss.SSSXXX|"
      })
  void everyDateSpellingIsReadBackAndDamageNeverCrashes(String pattern, @Nullable DateOrder order) {
    DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.US);
    DateSpellings spellings = new DateSpellings(order);
    for (int i = 0; i < 1000; i++) {
      long millis = random.nextLong(4_000_000_000_000L);
      String text =
          format.format(
              Instant.ofEpochMilli(millis)
                  .atOffset(ZoneOffset.ofTotalSeconds(1800 * random.nextInt(-20, 21))));

      assertThat(Timestamps.parse(spellings.toIso(text))).as(text).isEqualTo(millis * 1_000_000);
      String bad = damaged(text);
      try {
        assertThat(Timestamps.parse(spellings.toIso(bad))).as(bad).isNotNegative();
      } catch (BadEventException refused) {
        assertThat(refused).hasMessageStartingWith("ts must");
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "01/02/2024 09:30:00Z;1,5;1|--date-order",
        "23/10/2023 09:30;1,5;1|have seconds",
        "23/10/23 09:30:00Z;1,5;1|year of four digits",
        "1698067800;1,5;1.2|decimal comma, like the earlier \"1,5\"",
        "1698067800;1.200;1,5|decimal point, like the earlier \"1.200\"",
        "1698067800;1.23.4;1|must be a number",
        "45222,5625;1;1|day number"
      })
  void anAmbiguousRowIsRefusedWithTheCause(String row, String cause) {
    assertThatThrownBy(() -> files.events("symbol;ts;price;size\nA;" + row))
        .hasMessageContaining("line 2")
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1,210.50;1,200",
        "1.210,50;1.200",
        "1 210,5;1\u00a0200",
        "1'210.5;1'200",
        "1210,5;1.200"
      })
  void thousandsAreReadOnceTheDecimalMarkIsSure(String numbers) throws IOException {
    String text = "symbol;ts;bid;price;size;aggressor\nA;1698067800;NA;" + numbers + ";NULL";
    Event trade = new Event.Trade(1_698_067_800_000_000_000L, "A", 1_210_500_000_000L, 1200, null);

    assertThat(files.events(text)).containsExactly(trade);
    assertThat(files.events('"' + text.replace(";", "\",\"").replace("\n", "\"\n\"") + '"'))
        .containsExactly(trade);
  }

  @Test
  void aCommaBetweenTabsMayBeThousands() {
    assertThatThrownBy(() -> files.events("symbol\tts\tprice\tsize\nA\t1698067800\t2\t1,200"))
        .hasMessageContaining("decimals or thousands");
  }

  @Test
  void eventsSurviveAnyDialectOfCsv() throws IOException {
    for (int i = 0; i < 200; i++) {
      String separator = String.valueOf(",;\t|".charAt(random.nextInt(4)));
      char mark = !separator.equals(",") && random.nextBoolean() ? ',' : '.';
      String end = List.of("\n", "\r\n", "\r").get(random.nextInt(3));
      List<Integer> order = new ArrayList<>(IntStream.range(0, 10).boxed().toList());
      Collections.shuffle(order, new Random(i));
      Function<String, String> written =
          row -> {
            String[] cells = row.split(",", -1);
            return order.stream()
                .map(column -> cells[column].replace('.', mark))
                .map(
                    cell ->
                        random.nextBoolean()
                            ? '"' + cell + '"'
                            : random.nextBoolean() ? " " + cell : cell)
                .collect(Collectors.joining(separator, "", end.repeat(random.nextInt(1, 3))));
          };
      StringBuilder text = new StringBuilder(written.apply(HEADER));
      List<Event> events = new ArrayList<>();
      for (long second = 1_698_067_800; second < 1_698_067_810; second++) {
        long cents = random.nextInt(1, 500_000);
        int size = random.nextInt(1, 5000);
        BigDecimal price = BigDecimal.valueOf(cents, 2);
        boolean quote = random.nextBoolean();
        text.append(
            written.apply(
                second
                    + (quote
                        ? ",A,quote," + price + "," + size + ",,,,,"
                        : ",A,trade,,,,," + price + "," + size + ",sell")));
        events.add(
            quote
                ? new Event.Quote(
                    second * 1_000_000_000, "A", cents * 10_000_000, size, Event.NO_PRICE, 0)
                : new Event.Trade(second * 1_000_000_000, "A", cents * 10_000_000, size, Side.BID));
      }

      assertThat(files.events(text.toString())).as("%s", text).isEqualTo(events);
    }
  }

  @Test
  void aDamagedFileIsReadOrRefusedByName() throws IOException {
    String whole =
        HEADER
            + "\n"
            + "2023-10-23T13:30:00.25Z,A,quote,1.10,5,1.15,7,,,\n1698067802,A,trade,,,,,1.15,2,buy\n"
                .repeat(2);
    int refusals = 0;
    for (int i = 0; i < 1000; i++) {
      try {
        files.events(damaged(i % 2 == 0 ? whole : whole.replace(',', ';')));
      } catch (InvalidInputException refused) {
        assertThat(refused).hasMessageStartingWith(files.directory().toString());
        refusals++;
      }
    }
    assertThat(refusals).isBetween(500, 999);
  }

  @Test
  void sortingThroughTheDiskIsAStableSort() throws IOException {
    List<EventRow> rows = new ArrayList<>();
    for (int line = 0; line < 2000; line++) {
      long tsNanos = 1_698_067_800_000_000_000L + random.nextInt(300);
      long nanos = random.nextLong(2, 1L << 50);
      Event event =
          random.nextBoolean()
              ? new Event.Quote(
                  tsNanos, "A", nanos, random.nextDouble(), nanos + 1, 7, nanos - 1, nanos + 2)
              : new Event.Trade(tsNanos, "B", nanos, random.nextDouble(), Side.BID);
      rows.add(new EventRow(Path.of("day" + line / 700), line, tsNanos, event, null, null));
    }
    Iterator<EventRow> source = rows.iterator();
    List<EventRow> read = new ArrayList<>();

    try (SortedRows sorted =
        new SortedRows(List.of(() -> source.hasNext() ? source.next() : null), 150, null)) {
      for (EventRow row = sorted.next(); row != null; row = sorted.next()) {
        read.add(row);
      }
    }

    assertThat(read)
        .isEqualTo(rows.stream().sorted(Comparator.comparingLong(EventRow::tsNanos)).toList());
  }

  private String damaged(String whole) {
    StringBuilder text = new StringBuilder(whole);
    for (int edits = random.nextInt(1, 4); edits > 0; edits--) {
      int at = random.nextInt(text.length());
      String noise = String.valueOf(NOISE.charAt(random.nextInt(NOISE.length())));
      text.replace(at, at + random.nextInt(2), random.nextInt(3) == 0 ? "" : noise);
    }
    return text.toString();
  }
}

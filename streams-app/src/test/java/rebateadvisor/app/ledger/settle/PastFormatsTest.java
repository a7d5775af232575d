package rebateadvisor.app.ledger.settle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TestVenue;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.formats.FormatFiles;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.ledger.LedgerStart;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.Explaining;
import rebateadvisor.app.ledger.accrual.Stretch;
import rebateadvisor.app.ledger.past.BookEvents;
import rebateadvisor.app.ledger.past.LedgerRun;
import rebateadvisor.app.ledger.past.PastTables;
import rebateadvisor.app.ledger.past.RunTerms;
import rebateadvisor.app.ledger.past.Settlement;
import rebateadvisor.app.ledger.past.Spool;
import rebateadvisor.app.ledger.statement.MonthClosing;
import rebateadvisor.app.ledger.statement.StatementTerms;
import rebateadvisor.app.ledger.topic.DayLog;
import rebateadvisor.app.models.ModelPeriod;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.app.state.UnknownFormatException;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/**
 * What settling and closing store, as it was first written. To write new samples, give
 * -Dformats.to=DIRECTORY.
 */
class PastFormatsTest {
  private static final List<Event> EVENTS =
      List.of(
          Fixtures.quote(0, FormatFiles.CALL, "1.00", "1.10"),
          Fixtures.quote(30, FormatFiles.CALL, "1.00", "1.10"),
          Fixtures.makerQuote(0, "MM1", FormatFiles.CALL, "1.05", "1.10"),
          new Event.Fill(
              Fixtures.nanos(5),
              "MM1",
              FormatFiles.CALL,
              Side.BID,
              Fixtures.price("1.05"),
              1,
              "F1",
              "MM2"));
  private static final String SETTINGS = ServiceConfig.parse(TestVenue.SETTINGS).paySettings();

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"../2/past.tsv", "../3/past.tsv"})
  void aStoredSettlementGoesOnFromWhereItEnded(String file) {
    Map<String, byte[]> stored = FormatFiles.entries(file);
    DayLog log = new DayLog(new ArrayList<>(), new ArrayList<>());
    stored.forEach(
        (key, value) -> {
          if (key.endsWith(FormatFiles.BOOK)) {
            log.add(key, value, new HashMap<>());
          }
        });
    List<Event> archived = new ArrayList<>();
    EventArchive.unpack(stored.get("archive"), packed -> archived.add(packed.event()));
    Settlement settlement = log.settlements().get(0);
    List<Stretch> stretches = new ArrayList<>();

    run(
        new RunTerms(
            settlement.end(),
            settlement.terms().settings(),
            settlement.terms().periods(),
            Fixtures.nanos(50),
            null),
        List.of(Fixtures.quote(50, FormatFiles.CALL, "1.00", "1.10")),
        stretches,
        chunk -> {});

    assertThat(archived).isEqualTo(EVENTS);
    assertThat(log.starts())
        .singleElement()
        .extracting(start -> ServiceConfig.parse(start.settings()).ledger().verifyQuotes())
        .isEqualTo(true);
    assertThat(stretches)
        .filteredOn(
            stretch -> stretch.symbol().equals(FormatFiles.CALL) && stretch.side() == Side.BID)
        .singleElement()
        .extracting(Stretch::fromNanos, Stretch::measure, stretch -> stretch.scene().position())
        .containsExactly(Fixtures.nanos(30), AccrualMeasure.IMPROVE_SECONDS, 1.0);
    assertThat(MonthClosing.FORMAT.readRecord(stored.get("closing"))).isEqualTo(closing());
    assertThatThrownBy(
            () ->
                EventArchive.unpack(
                    FormatFiles.withFirstByte(stored.get("archive"), 9), packed -> {}))
        .isInstanceOf(UnknownFormatException.class);
  }

  @Test
  @EnabledIfSystemProperty(named = "formats.to", matches = ".+")
  void write() throws IOException {
    Map<String, byte[]> samples = new LinkedHashMap<>();
    RunTerms terms =
        new RunTerms(
            new LedgerStart(FormatFiles.BOOK, 0, 0, SETTINGS, null),
            new TreeMap<>(Map.of(0L, SETTINGS)),
            List.of(new ModelPeriod("sample", 0)),
            Fixtures.nanos(30),
            List.of("MM1"));
    LedgerStart end = run(terms, EVENTS, new ArrayList<>(), chunk -> samples.put("archive", chunk));
    Stream.concat(
            DayLog.records(end).stream(),
            DayLog.records(
                new Settlement(
                    "2023-10-23",
                    "2023-10-24T00:00:00Z",
                    "digest",
                    true,
                    terms,
                    List.of(0L),
                    end,
                    7,
                    Map.of("rebate.market-0", 3L),
                    null))
                .stream())
        .forEach(record -> samples.put(record.key(), record.value()));
    samples.put("closing", MonthClosing.FORMAT.writeRecord(closing()));
    FormatFiles.write(FormatFiles.destination().resolve("past.tsv"), samples);
  }

  private static MonthClosing closing() {
    return new MonthClosing(
        "2023-10",
        "2023-11-01T12:00:00Z",
        "id",
        Map.of(0, 7L),
        new StatementTerms(
            "UTC", new BigDecimal("0.9"), Map.of("MM1", "ALPHA"), null, 0, null, null, null),
        Map.of(FormatFiles.BOOK, "2023-10-31T20:00:00Z"),
        null,
        null,
        null,
        null);
  }

  private LedgerStart run(
      RunTerms terms, List<Event> events, List<Stretch> stretches, Consumer<byte[]> chunks) {
    try (Spool spool = new Spool();
        Tables solved =
            Tables.open(
                Fixtures.tables(
                    ModelFile.toYaml(FormatFiles.model()), directory.resolve("tables")))) {
      PastTables tables =
          new PastTables(terms.periods(), (version, from) -> PaySchedule.of(solved));
      BookEvents recorded = new BookEvents(spool, 0);
      events.forEach(event -> recorded.add(PackedEvent.of(event)));
      EventArchive.chunks(recorded, chunks);
      return new LedgerRun(
              terms,
              ServiceConfig.defaults(),
              tables,
              accrual -> {},
              alert -> {},
              new Explaining("MM1", stretches::addAll, trade -> {}))
          .over(recorded)
          .end();
    }
  }
}

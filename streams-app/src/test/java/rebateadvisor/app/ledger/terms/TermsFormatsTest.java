package rebateadvisor.app.ledger.terms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.formats.FormatFiles;
import rebateadvisor.app.ledger.DayInput;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.cases.Cases;
import rebateadvisor.app.ledger.cases.Hold;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.app.state.UnknownFormatException;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.tables.TableReader;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.model.Cell;

/**
 * The log of terms and what goes with it, as first written. To write new samples, give
 * -Dformats.to=DIRECTORY.
 */
class TermsFormatsTest {
  private static final String TS = "2023-10-24T09:00:00Z";
  private static final String SETTINGS = ServiceConfig.parse("ledger: {min_size: 2}").paySettings();
  private static final List<TermsEntry> ENTRIES =
      List.of(
          new TermsEntry.Publication(TS, "a:8080", SETTINGS),
          new TermsEntry.SettingsPeriod(
              TS,
              "an operator",
              FormatFiles.BOOK,
              Fixtures.nanos(0),
              Fixtures.nanos(60),
              SETTINGS,
              "A mistake"),
          new TermsEntry.Exclusion(
              "an operator",
              FormatFiles.BOOK,
              new Accrual.Origin(
                  Accrual.Action.EXCLUDE,
                  TS,
                  "2023-10-23T13:30:00Z",
                  "2023-10-23T13:31:00Z",
                  "MM1",
                  null),
              "Outage"),
          new TermsEntry.StoredSchedule(
              TS, "a:8080", FormatFiles.BOOK, "sample", Fixtures.nanos(0), "digest", List.of(3L)));
  private static final DayInput INPUT =
      new DayInput(
          FormatFiles.BOOK,
          Fixtures.nanos(0),
          Fixtures.nanos(60),
          7,
          12,
          Set.of("MM1"),
          null,
          null);

  private static final List<TermsEntry> OF_CASES =
      List.of(
          new TermsEntry.CaseAlert(
              TS,
              "a:8080",
              "ALPHA",
              List.of("MM1"),
              new Alert(
                  TS,
                  AlertKind.FLICKER,
                  Alert.State.RAISED,
                  AlertKind.Severity.WARNING,
                  FormatFiles.BOOK,
                  "MM1",
                  "A sample")),
          new TermsEntry.CaseAction(
              TS,
              "ann",
              "id-1",
              TermsEntry.CaseAction.Kind.HOLD,
              "1",
              "Until Friday",
              null,
              List.of(),
              0),
          new TermsEntry.Command(TS, "an operator", "close", "Closed 2023-09"));

  @TempDir Path directory;

  @Test
  void storedCasesStillHoldThePay() {
    TermsLog log = new TermsLog();
    Map<String, byte[]> stored = FormatFiles.entries("../3/cases.tsv");
    OF_CASES.stream().map(TermsLog::keyOf).forEach(key -> log.add(key, stored.get(key)));

    assertThat(Stream.concat(log.ofCases(0).stream(), log.entries(TermsEntry.class).stream()))
        .isEqualTo(OF_CASES);
    assertThat(new Cases(log).holds())
        .containsExactly(
            new Hold("id-1", "ALPHA", List.of("MM1"), Hold.State.HELD, 0, Instant.parse(TS)));
  }

  @Test
  void eachEntryIsReadAsItWasWrittenAndANewerOneIsRefused() {
    Map<String, byte[]> stored = FormatFiles.entries("../3/terms.tsv");
    TermsLog log = new TermsLog();

    ENTRIES.stream().map(TermsLog::keyOf).forEach(key -> log.add(key, stored.get(key)));

    assertThat(log.entries(TermsEntry.class)).isEqualTo(ENTRIES);
    assertThat(DayInput.FORMAT.readRecord(stored.get("input"))).isEqualTo(INPUT);
    assertThatThrownBy(() -> log.add("exclusion", FormatFiles.inFormat2(stored.get("exclusion"))))
        .isInstanceOf(UnknownFormatException.class);
    assertThatThrownBy(() -> log.add("hold", stored.get("exclusion")))
        .hasMessageContaining("unknown kind hold");
  }

  @Test
  void aStoredScheduleHasTheRatesOfItsTables() {
    byte[] stored = FormatFiles.entries("../3/terms.tsv").get("schedule");
    PaySchedule schedule = PaySchedule.read(FormatFiles.model(), "sample", stored);

    try (Tables tables = solved()) {
      TableReader reader = tables.newReader();
      for (Cell cell : schedule.book().cells()) {
        for (int node = 0; node < tables.grid().nodes(); node++) {
          RebateRow row = reader.anyRow(cell, node);
          PaySchedule.Rates rates = schedule.of("MM1").rates(cell, node);
          assertThat(rates == null).isEqualTo(row == null);
          if (row != null) {
            // The sample may be from a solver that rounded its last digits otherwise.
            assertThat(new double[] {rates.improve().perSecond(), rates.touch().perSecond()})
                .containsExactly(
                    new double[] {row.improveRebate(), row.touchRebate()}, within(1e-12));
          }
        }
      }
    }
    assertThatThrownBy(
            () ->
                PaySchedule.read(
                    FormatFiles.model(), "sample", Arrays.copyOf(stored, stored.length - 9)))
        .hasMessageContaining("damaged");
  }

  @Test
  @EnabledIfSystemProperty(named = "formats.to", matches = ".+")
  void write() throws IOException {
    Map<String, byte[]> samples = new LinkedHashMap<>();
    ENTRIES.forEach(entry -> samples.put(TermsLog.keyOf(entry), TermsLog.write(entry)));
    samples.put("input", DayInput.FORMAT.writeRecord(INPUT));
    try (Tables tables = solved()) {
      samples.put("schedule", PaySchedule.of(tables).write());
    }
    FormatFiles.write(FormatFiles.destination().resolve("terms.tsv"), samples);
    FormatFiles.write(
        FormatFiles.destination().resolve("cases.tsv"),
        OF_CASES.stream().collect(Collectors.toMap(TermsLog::keyOf, TermsLog::write)));
  }

  private Tables solved() {
    return Tables.open(Fixtures.tables(ModelFile.toYaml(FormatFiles.model()), directory));
  }
}

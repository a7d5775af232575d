package rebateadvisor.app.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.advice.BookSnapshot;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.config.Mode;
import rebateadvisor.app.input.MakerAdmission;
import rebateadvisor.app.input.ordering.PartitionProgress;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.models.ModelCommand;
import rebateadvisor.app.models.ModelEntry;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.app.state.UnknownFormatException;
import rebateadvisor.precompute.modelfile.CalibratedOn;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.precompute.tables.TableExport;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;

/** Models, tables and JSON records as the first release wrote them. */
class FileFormatsTest {
  private static final String VERSION = "19bc4498a2390bdf";

  private final Map<String, byte[]> records = FormatFiles.entries("records.tsv");

  @Test
  void theModelFile() {
    String text = new String(FormatFiles.bytes("model.yaml"), UTF_8);

    assertThat(ModelVersion.of(FormatFiles.model())).isEqualTo(VERSION);
    assertThatThrownBy(() -> ModelFile.parse(text + "format: 2\nnew_key: 1", "new.yaml"))
        .hasMessageContainingAll("new.yaml", "format 2 is newer");
  }

  @Test
  void aModelFileWithAdverseSelectionAndAPayableSchedule() {
    Path file = FormatFiles.DIRECTORY.resolve("../2/model.yaml");
    Model model = ModelFile.read(file);

    assertThat(ModelVersion.of(model)).isEqualTo("2452348bd73af984");
    assertThat(ModelFile.parse(ModelFile.toYaml(model), "again")).isEqualTo(model);
    assertThat(model.lossPerFill(new Cell(0, Side.ASK, 2), Regime.IMPROVE)).isEqualTo(0.04);
    assertThat(model.book().rebate().kind().freeToQuote()).isFalse();
    assertThat(model.book().numerics().averagingAllowance()).isZero();
    assertThat(CalibratedOn.read(file).overlaps(Fixtures.nanos(0), Fixtures.nanos(1))).isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void theTables(int format, @TempDir Path directory) throws IOException {
    unzipTables(format, directory);
    StringWriter csv = new StringWriter();

    try (Tables tables = Tables.open(directory)) {
      assertThat(ModelVersion.of(tables.model())).isEqualTo(VERSION);
      new TableExport(tables, csv).rebates();
    }

    assertThat(csv.toString())
        .isEqualTo(new String(FormatFiles.bytes("tables-rebates.csv"), UTF_8));
    Path manifest = directory.resolve("rebate-tables.manifest");
    Files.writeString(manifest, Files.readString(manifest).replace("format " + format, "format 4"));
    assertThatThrownBy(() -> Tables.open(directory)).hasMessageContaining("has table format 4");
  }

  @Test
  void tablesThatPayPerContract(@TempDir Path directory) throws IOException {
    unzipTables(3, directory);
    StringWriter csv = new StringWriter();

    try (Tables tables = Tables.open(directory)) {
      assertThat(ModelVersion.of(tables.model())).isEqualTo(tables.version());
      new TableExport(tables, csv).schedule();
      new TableExport(tables, csv).rebates();
    }

    assertThat(csv.toString())
        .isEqualTo(Files.readString(FormatFiles.DIRECTORY.resolve("../3/tables.csv")));
  }

  private static void unzipTables(int format, Path directory) throws IOException {
    try (ZipInputStream zip =
        new ZipInputStream(
            Files.newInputStream(FormatFiles.DIRECTORY.resolve("../" + format + "/tables.zip")))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        Files.copy(zip, directory.resolve(entry.getName()));
      }
    }
  }

  @Test
  void theModelsTopic() {
    ModelEntry live = whole("model live", ModelEntry.FORMAT);

    assertThat(live.model()).isEqualTo(VERSION);
    assertThat(ModelVersion.of(live.parseDefinition())).isEqualTo(VERSION);
    assertThat(live.effectiveFrom()).startsWith("1970-01-01T00:00:00");
    assertThat(whole("model mode", ModelEntry.FORMAT).mode()).isEqualTo(Mode.AUTOMATIC);
    assertThat(whole("model retired", ModelEntry.FORMAT).action())
        .isEqualTo(ModelEntry.Action.RETIRED);
  }

  @Test
  void commandsAlertsAndStatus() {
    assertThat(whole("command", ModelCommand.FORMAT).action()).isEqualTo(ModelCommand.Action.SERVE);
    assertThat(whole("alert", Alert.FORMAT).key()).isEqualTo("over_limit|SPY-270115|MM2");
    assertThat(
            whole("ledger status", LedgerStatus.FORMAT)
                .makers()
                .get("MM1")
                .fields()
                .get("improve_seconds"))
        .isEqualByComparingTo("90");
    assertThat(whole("snapshot", BookSnapshot.FORMAT).stale()).isFalse();
  }

  @Test
  void admissionsAndProgress() {
    records.putAll(FormatFiles.entries("../2/records.tsv"));

    assertThat(whole("maker admission", MakerAdmission.FORMAT).makers()).containsExactly("MM1");
    assertThat(whole("progress", PartitionProgress.FORMAT).newestNanos())
        .isEqualTo(Fixtures.nanos(6));
  }

  @Test
  void anAccrual() {
    byte[] stored = records.get("accrual");
    Accrual accrual = Accrual.read(stored);

    assertThat(accrual.minute()).isEqualTo("2023-10-23T13:30:00Z");
    assertThat(accrual.models()).containsExactly(VERSION);
    assertThat(accrual.tally().fields().get("improve_seconds")).isEqualByComparingTo("60");
    assertKeepsEveryField(stored, accrual.write());
    assertThatThrownBy(() -> Accrual.read(FormatFiles.inFormat2(stored)))
        .isInstanceOf(UnknownFormatException.class);
  }

  /** Reads a record, and checks that none of it is lost and that a newer one is refused. */
  private <T> T whole(String name, StoredJson<T> format) {
    byte[] stored = records.get(name);
    T value = format.readRecord(stored);
    assertKeepsEveryField(stored, format.writeRecord(value));
    assertThatThrownBy(() -> format.readRecord(FormatFiles.inFormat2(stored)))
        .isInstanceOf(UnknownFormatException.class)
        .hasMessageContaining("has format 2");
    return value;
  }

  private static void assertKeepsEveryField(byte[] stored, byte[] again) {
    assertKeeps(Fixtures.json(stored), Fixtures.json(again));
  }

  private static void assertKeeps(JsonNode stored, JsonNode again) {
    if (stored.isObject() && again.isObject()) {
      stored
          .properties()
          .forEach(field -> assertKeeps(field.getValue(), again.path(field.getKey())));
    } else if (stored.isArray()) {
      assertThat(again).hasSameSizeAs(stored);
      for (int at = 0; at < stored.size(); at++) {
        assertKeeps(stored.get(at), again.get(at));
      }
    } else {
      assertThat(again).isEqualTo(stored);
    }
  }
}

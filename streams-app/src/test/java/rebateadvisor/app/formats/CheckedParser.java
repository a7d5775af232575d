package rebateadvisor.app.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.advice.stream.AdviceStoreFormatTest;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.eventtime.stream.StreamReaders;
import rebateadvisor.app.gateway.RecordedCopy;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.models.topic.ModelTopics;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.precompute.marketdata.EventFiles;
import rebateadvisor.precompute.marketdata.rows.EventRow;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

/**
 * Each parser with samples of its input. Whatever it is given, it must refuse with an {@link
 * InvalidInputException} or read something that survives being written again.
 */
enum CheckedParser {
  EVENT(CheckedParser::event, () -> values("events.tsv")),
  MODEL(
      CheckedParser::model,
      () ->
          List.of(
              Fixtures.MODEL.concat(Fixtures.ROSTER).getBytes(UTF_8),
              FormatFiles.bytes("model.yaml"),
              FormatFiles.bytes(
                  "../../../../../../precompute/src/test/resources/models/every-key.yaml"))),
  CONFIG(
      bytes -> ServiceConfig.parse(new String(bytes, UTF_8)),
      () -> List.of(FormatFiles.bytes("config.yaml"))),
  MARKET_CSV(CheckedParser::marketFile, () -> List.of(FormatFiles.bytes("market.csv"))),
  DBN(
      CheckedParser::marketFile,
      () ->
          List.of(
              MadeUpDbn.sample(1),
              MadeUpDbn.sample(3),
              new MadeUpDbn(2, 9, false).definition(7).bytes())),
  JSON_ARRAY(
      CheckedParser::marketFile,
      () ->
          List.of(
              values("events.tsv").stream()
                  .map(json -> new String(json, UTF_8))
                  .collect(Collectors.joining(",\n", "[", "]"))
                  .getBytes(UTF_8))),
  FIX(
      RecordedCopy::receiveAll,
      () ->
          Stream.of(
                  "cme-wrapped",
                  "fills-in-status-reports",
                  "legs-in-one-report",
                  "mass-cancel-tag-order",
                  "own-bust-message",
                  "replaced-while-pending",
                  "restated-size-not-raised",
                  "symbol-at-set-level",
                  "thin-cancel-ack",
                  "unknown-quote-status")
              .map(name -> String.join("\n", RecordedCopy.fault(name)).getBytes(UTF_8))
              .toList()),
  BY_BOOK(StreamReaders::readEnvelope, () -> values("by-book.tsv")),
  WAITING_STORE(StreamReaders::readBundle, () -> values("waiting-store.tsv")),
  ADVICE_STORE(AdviceStoreFormatTest::readLatest, () -> values("advice-store.tsv")),
  MODEL_ENTRY(
      bytes -> ModelTopics.MODELS.read(bytes).parseDefinition(),
      () -> List.of(FormatFiles.entries("records.tsv").get("model live"))),
  ACCRUAL(
      bytes -> Accrual.read(bytes).write(),
      () -> List.of(FormatFiles.entries("records.tsv").get("accrual")));

  @SuppressWarnings("ImmutableEnumChecker") // Holds no state.
  private final Consumer<byte[]> reader;

  @SuppressWarnings("ImmutableEnumChecker") // Holds no state.
  private final Supplier<List<byte[]>> samples;

  CheckedParser(Consumer<byte[]> reader, Supplier<List<byte[]>> samples) {
    this.reader = reader;
    this.samples = samples;
  }

  List<byte[]> samples() {
    return samples.get();
  }

  /** False for a clear refusal. Any other failure is thrown. */
  boolean reads(byte[] input) {
    try {
      reader.accept(input);
      return true;
    } catch (InvalidInputException refusal) {
      if (refusal.getMessage() == null || refusal.getMessage().isBlank()) {
        throw new AssertionError("a refusal without a cause", refusal);
      }
      return false;
    }
  }

  private static List<byte[]> values(String file) {
    return List.copyOf(FormatFiles.entries(file).values());
  }

  private static void event(byte[] json) {
    Event event = EventJson.parse(json);
    survives(event, () -> EventJson.parse(EventJson.write(event)));
  }

  private static void model(byte[] yaml) {
    Model model = ModelFile.parse(new String(yaml, UTF_8), "model.yaml");
    String version = ModelVersion.of(model);
    survives(
        version, () -> ModelVersion.of(ModelFile.parse(ModelFile.toYaml(model), "again.yaml")));
    survives(
        version,
        () -> ModelVersion.of(ModelFile.parse(ModelFile.toJson(model).toString(), "again.json")));
  }

  private static void marketFile(byte[] csv) {
    try {
      Path file = Files.write(Files.createTempFile("market", ".csv"), csv);
      try (EventFiles events = EventFiles.open(List.of(file))) {
        for (EventRow row = events.next(); row != null; row = events.next()) {
          Event event = row.event();
          if (event != null) {
            survives(event, () -> EventJson.parse(EventJson.write(event)));
          }
        }
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void survives(Object read, Supplier<Object> readAgain) {
    try {
      Object again = readAgain.get();
      if (!read.equals(again)) {
        throw new AssertionError(read + " came back as " + again);
      }
    } catch (InvalidInputException e) {
      throw new AssertionError(read + " was written in a form that is refused", e);
    }
  }
}

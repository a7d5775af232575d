package rebateadvisor.app;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import com.networknt.schema.ValidationMessage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import rebateadvisor.app.input.InputHistory;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.tables.TableWriter;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Prices;

/** A small made-up book, and events about it. */
public final class Fixtures {
  public static final String CALL = "SPY270115C00600000";
  public static final String PUT = "SPY270115P00550000";

  /** 2023-10-23T13:30:00Z. */
  public static final long OPEN_SECONDS = 1_698_067_800L;

  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Map<String, Design> DESIGNS = new ConcurrentHashMap<>();
  private static final Map<String, JsonSchema> SCHEMAS = new ConcurrentHashMap<>();

  public static final String MODEL =
      """
      book: SPY-270115
      tick: [{below: 3.00, tick: 0.05}, {tick: 0.10}]
      multiplier: 100
      spread_levels: 3
      options:
        - symbol: SPY270115C00600000
          delta: 0.5
          tick: 0.05
          fill_rates:
            bid: {touch: [0.1, 0.05, 0.02], improve: [0.5, 0.3, 0.2]}
            ask: {touch: [0.1, 0.04, 0.03], improve: [0.5, 0.4, 0.1]}
        - symbol: SPY270115P00550000
          delta: -0.25
          tick: 0.05
          fill_rates:
            bid: {touch: [0.1, 0.05, 0.02], improve: [0.4, 0.2, 0.1]}
            ask: {touch: [0.1, 0.04, 0.03], improve: [0.4, 0.3, 0.2]}
      maker:
        horizon_seconds: 4
        delta: {limit: 3, running_penalty: 0.05, terminal_penalty: 0.1}
        max_take: 2
        take_rate: 1
      fees: {per_contract: 0.004, per_order: 0.0005}
      rebate: {target_rate: [0, 0.01, 0.02]}
      spread_jumps:
        "1,1": {"1,2": 3, "2,1": 3}
        "1,2": {"1,1": 1, "1,3": 1, "2,2": 3}
        "1,3": {"1,2": 3, "2,3": 3}
        "2,1": {"1,1": 1, "3,1": 1, "2,2": 3}
        "2,2": {"1,2": 1, "3,2": 1, "2,1": 1, "2,3": 1}
        "2,3": {"1,3": 1, "3,3": 1, "2,2": 3}
        "3,1": {"2,1": 3, "3,2": 3}
        "3,2": {"2,2": 3, "3,1": 1, "3,3": 1}
        "3,3": {"2,3": 3, "3,2": 3}
      """;

  /** Keys to add to {@link #MODEL}: a maker of her own kind, and the share as a hedge. */
  public static final String ROSTER =
      """
      profiles:
        cautious: {makers: [SHY], delta: {limit: 2, running_penalty: 0.5}}
      hedges: [{symbol: SPY, delta: 0.01}]
      """;

  /** What {@link #ROSTER} makes of the model for that maker. */
  public static final String CAUTIOUS_MODEL =
      MODEL.replace("limit: 3, running_penalty: 0.05", "limit: 2, running_penalty: 0.5");

  /** A payable schedule for a market whose fills lose one tick. */
  public static final String PAYABLE_MODEL = payable("0.05");

  /** The same shape under other names. */
  public static final String OTHER_MODEL = MODEL.replace("SPY", "QQQ");

  /** For a test in which no book gains a symbol. */
  public static final InputHistory NO_JOINS =
      (book, join, offsets) -> {
        throw new AssertionError("no join was expected, but " + book + " has " + join);
      };

  private Fixtures() {}

  /** {@link #MODEL} at a fifth of its trading, with this loss on every fill. */
  public static String payable(String loss) {
    String losses = "{touch: [L, L, L], improve: [L, L, L]}".replace("L", loss);
    String fills = "{touch: [100, 100, 100], improve: [400, 400, 400]}";
    return MODEL
        .replaceAll("\\{touch: .*", "{touch: [0.04, 0.02, 0.01], improve: [0.1, 0.08, 0.05]}")
        .replace(
            "    fill_rates:",
            "    adverse_selection: {bid: %s, ask: %s}\n    fill_basis: {bid: %s, ask: %s}\n    fill_rates:"
                .formatted(losses, losses, fills, fills))
        .replace("take_rate: 1", "take_rate: 1\n  requote_seconds: 0.1")
        .replace("{target_rate: [0, 0.01, 0.02]}", "{payable: true}");
  }

  /** Each model is solved once in a JVM. */
  public static Design design(String yaml) {
    return DESIGNS.computeIfAbsent(
        yaml, unused -> RebateDesigner.design(ModelFile.parse(yaml, "test.yaml"), 1));
  }

  public static Path tables(String yaml, Path directory) {
    TableWriter.write(design(yaml), directory);
    return directory;
  }

  public static ServedBook served(String yaml, Path directory) {
    return new ServedBook(Tables.open(tables(yaml, directory)));
  }

  public static long nanos(double secondsAfterOpen) {
    return OPEN_SECONDS * 1_000_000_000L + Math.round(secondsAfterOpen * 1e9);
  }

  public static long price(String price) {
    return Prices.toNanos(new BigDecimal(price));
  }

  public static Event.Quote quote(double seconds, String symbol, String bid, String ask) {
    return new Event.Quote(nanos(seconds), symbol, price(bid), 5, price(ask), 5);
  }

  /** One contract a side; a price of 0 is an empty side. */
  public static Event.MakerQuote makerQuote(
      double seconds, String maker, String symbol, String bid, String ask) {
    return new Event.MakerQuote(nanos(seconds), maker, symbol, price(bid), 1, price(ask), 1);
  }

  public static Event.Position position(
      double seconds, String maker, String symbol, double quantity) {
    return new Event.Position(nanos(seconds), maker, symbol, quantity);
  }

  public static JsonNode json(byte[] bytes) {
    try {
      return JSON.readTree(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** What the record breaks of the published schema with this name. */
  public static Set<ValidationMessage> violations(String schema, JsonNode record) {
    return SCHEMAS.computeIfAbsent(schema, Fixtures::schema).validate(record);
  }

  private static JsonSchema schema(String name) {
    try {
      String text = Files.readString(Path.of("../docs/schemas", name + ".schema.json"));
      return JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012).getSchema(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

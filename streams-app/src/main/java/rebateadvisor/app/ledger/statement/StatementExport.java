package rebateadvisor.app.ledger.statement;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.state.Json;
import rebateadvisor.precompute.text.CsvText;

/** A statement as CSV or JSON, with the same fields. docs/guides/statements.md lists them. */
public final class StatementExport {
  private final Statement statement;
  private final Statement.By by;
  private final List<MakerTotal> accounts;
  private final Map<String, @Nullable Object> head = new LinkedHashMap<>();
  private final Map<String, Function<MakerTotal, @Nullable Object>> columns = new LinkedHashMap<>();

  public StatementExport(Statement statement, Statement.By by) {
    this.statement = statement;
    this.by = by;
    accounts = statement.accounts(by);
    head.put("from", statement.local(statement.period().from()));
    head.put("to", statement.local(statement.period().to()));
    head.put("zone", statement.zone().getId());
    head.put("min_presence", statement.minPresence());

    if (by == Statement.By.FIRM) {
      columns.put("firm", MakerTotal::maker);
      columns.put("makers", MakerTotal::makers);
    } else {
      columns.put("book", MakerTotal::book);
      columns.put("maker", MakerTotal::maker);
    }
    columns.put("through", account -> statement.local(account.through()));
    columns.put("presence_met", account -> statement.met(account, by));
    columns.put("presence", account -> quotient(statement.presence(account, by)));
    columns.put("at_best_share", account -> quotient(TimeShare.atBest(account.tally())));
    columns.put("improve_share", account -> quotient(TimeShare.improving(account.tally())));
    columns.put("on_target_share", account -> quotient(TimeShare.onTarget(account.tally())));
    columns.put("mean_width", MakerTotal::meanWidth);
    columns.put("mean_size", MakerTotal::meanSize);
    columns.put("eligible_seconds", account -> account.tally().eligibleSeconds());
    columns.put("at_best_seconds", account -> TimeShare.atBest(account.tally()).seconds());
    columns.put("earned", MakerTotal::earned);
    for (AccrualMeasure measure : AccrualMeasure.values()) {
      // Later figures go last, for readers that go by position.
      if (measure.compareTo(AccrualMeasure.WITHHELD) < 0) {
        columns.put(measure.label(), account -> account.tally().get(measure));
      }
    }
    columns.put("corrected", MakerTotal::corrected);
    columns.put("corrections", MakerTotal::corrections);
    columns.put("models", MakerTotal::models);
    columns.put("ledger_reached", account -> statement.reached(account.book()));
    columns.put("withheld", account -> account.tally().get(AccrualMeasure.WITHHELD));
    columns.put("adjustments", MakerTotal::adjustments);
    columns.put("payable", account -> statement.payable(account, by));
    if (by == Statement.By.FIRM) {
      columns.put("series_share", account -> statement.firm(account, by).seriesShare());
      columns.put(
          "dropped_days",
          account ->
              statement.firm(account, by).droppedDays().stream().map(String::valueOf).toList());
    }
    for (AccrualMeasure measure :
        EnumSet.range(AccrualMeasure.LOT_SECONDS, AccrualMeasure.EXPECTED_CONTRACTS)) {
      columns.put(measure.label(), account -> account.tally().get(measure));
    }
    if (by == Statement.By.FIRM) {
      columns.put("held", account -> statement.firm(account, by).holds().held());
      columns.put("forfeited", account -> statement.firm(account, by).holds().forfeited());
      columns.put(
          "brought_forward", account -> statement.firm(account, by).holds().broughtForward());
      columns.put("manual", account -> statement.firm(account, by).manual());
    }
  }

  /** Leaves a column out of both forms. */
  public StatementExport without(String column) {
    columns.remove(column);
    return this;
  }

  public String csv() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(Stream.concat(head.keySet().stream(), columns.keySet().stream()).toList());
    for (MakerTotal account : accounts) {
      rows.add(
          Stream.concat(head.values().stream(), fields(account).values().stream())
              .map(StatementExport::cell)
              .toList());
    }
    return csv(rows);
  }

  static String csv(List<List<String>> rows) {
    StringWriter text = new StringWriter();
    try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(text)) {
      rows.forEach(csv::writeRecord);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  public void json(Writer out) throws IOException {
    out.write(new String(Json.write(tree()), UTF_8) + "\n");
  }

  /**
   * What the JSON holds, when the month was closed, and why pay differs from the rebate, for the
   * API.
   */
  public Map<String, @Nullable Object> treeWithClosing() {
    Map<String, @Nullable Object> json = tree();
    json.put("closed", statement.closing() == null ? null : statement.closing().ts());
    Map<String, List<String>> reasons = new TreeMap<>();
    accounts.forEach(
        account ->
            reasons.put(account.maker(), List.copyOf(statement.differences(account, by).keySet())));
    reasons.values().removeIf(List::isEmpty);
    json.put("payable_because", reasons);
    json.put("decimals", statement.terms().decimals());
    return json;
  }

  /** What the JSON holds. */
  public Map<String, @Nullable Object> tree() {
    Map<String, @Nullable Object> json = new LinkedHashMap<>(head);
    Map<String, @Nullable String> reached = new LinkedHashMap<>();
    statement.ledgers().keySet().forEach(book -> reached.put(book, statement.reached(book)));
    json.put("ledger_reached", reached);
    if (statement.paysByTheMonth()) {
      json.put("note", Statement.BY_THE_MONTH);
    }
    json.put("accounts", accounts.stream().map(this::fields).toList());
    return json;
  }

  private static @Nullable BigDecimal quotient(TimeShare share) {
    return MakerTotal.quotient(share.seconds(), share.outOfSeconds());
  }

  private Map<String, @Nullable Object> fields(MakerTotal account) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    columns.forEach(
        (name, column) -> {
          Object value = column.apply(account);
          fields.put(
              name, value instanceof BigDecimal number ? number.stripTrailingZeros() : value);
        });
    return fields;
  }

  private static String cell(@Nullable Object value) {
    if (value instanceof BigDecimal number) {
      return number.toPlainString();
    }
    if (value instanceof List<?> items) {
      return CsvText.of(items.stream().map(String::valueOf).collect(Collectors.joining("; ")));
    }
    return value == null ? "" : CsvText.of(value.toString());
  }
}

package rebateadvisor.app.cli.pay;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import rebateadvisor.app.cli.output.StrictOutput;
import rebateadvisor.app.cli.output.TextTable;
import rebateadvisor.app.ledger.past.StretchRow;
import rebateadvisor.app.state.Json;
import rebateadvisor.precompute.text.CsvText;

/** Prints an explanation as its rows come, so that one of any length needs no memory. */
final class StretchPrinter {
  private static final int ROWS_PER_TABLE = 1_000;
  private static final List<String> TABLE_FIELDS =
      List.of(
          "from",
          "seconds",
          "symbol",
          "side",
          "price",
          "size",
          "market_bid",
          "market_ask",
          "spread_ticks",
          "position",
          "portfolio_delta",
          "class",
          "contracts",
          "rate",
          "model",
          "rebate",
          "withheld",
          "reason");
  private static final Set<String> ROUNDED = Set.of("seconds", "rebate", "withheld");
  private static final int TABLE_PLACES = 6;

  private final TextFormat format;
  private final PrintWriter out;
  private final CsvWriter csv;
  private final List<List<String>> table = new ArrayList<>();
  private BigDecimal rebate = BigDecimal.ZERO;
  private BigDecimal withheld = BigDecimal.ZERO;
  private long rows;

  StretchPrinter(TextFormat format, PrintWriter out) {
    this.format = format;
    this.out = out;
    csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
  }

  void add(StretchRow row) {
    if (rows++ == 0) {
      begin();
    }
    rebate = rebate.add(row.rebate());
    withheld = withheld.add(row.withheld());

    switch (format) {
      case JSON -> out.print((rows == 1 ? "\n" : ",\n") + new String(Json.write(row), UTF_8));
      case CSV ->
          csv.writeRecord(
              StretchRow.FIELDS.stream()
                  .map(Json.tree(row)::path)
                  .map(
                      value ->
                          value.isNumber()
                              ? value.decimalValue().toPlainString()
                              : CsvText.of(value.asText()))
                  .toList());
      case TABLE -> {
        JsonNode fields = Json.tree(row);
        table.add(TABLE_FIELDS.stream().map(name -> shown(name, fields.path(name))).toList());
        if (table.size() == ROWS_PER_TABLE) {
          printTable();
        }
      }
    }
  }

  /** Gives the number of rows. */
  long finish() throws IOException {
    if (rows == 0) {
      begin();
    }
    switch (format) {
      case JSON ->
          out.printf("\n],\"rebate\":%s,\"withheld\":%s}\n", exact(rebate), exact(withheld));
      case CSV -> csv.flush();
      case TABLE -> {
        printTable();
        out.printf(
            "Rebate %s and withheld %s, exactly. Times are UTC; rates are in price points, per"
                + " contract per second or, for a fill, per contract.%n",
            exact(rebate), exact(withheld));
      }
    }
    StrictOutput.finish(out);
    return rows;
  }

  private void begin() {
    if (format == TextFormat.JSON) {
      out.print("{\"stretches\":[");
    } else if (format == TextFormat.CSV) {
      csv.writeRecord(StretchRow.FIELDS);
    }
  }

  private void printTable() {
    if (!table.isEmpty()) {
      TextTable.print(out, TABLE_FIELDS.stream().map(StretchPrinter::title).toList(), table);
    }
    table.clear();
  }

  private static String title(String field) {
    return field.replaceAll("market_|_ticks|portfolio_", "").toUpperCase(Locale.ROOT);
  }

  private static String shown(String name, JsonNode value) {
    if (value.isNumber()) {
      // Rates are so small that decimal places would cut most of their digits.
      return exact(
          name.equals("rate")
              ? value.decimalValue().round(MathContext.DECIMAL32)
              : ROUNDED.contains(name)
                  ? value.decimalValue().setScale(TABLE_PLACES, RoundingMode.HALF_EVEN)
                  : value.decimalValue());
    }
    return value.isMissingNode() ? "-" : value.asText();
  }

  private static String exact(BigDecimal number) {
    return number.stripTrailingZeros().toPlainString();
  }
}

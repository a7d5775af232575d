package rebateadvisor.app.web;

import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.statement.FirmResult;
import rebateadvisor.app.ledger.statement.MakerTotal;
import rebateadvisor.app.ledger.statement.Statement;
import rebateadvisor.app.web.token.TokenOwner;

/**
 * One firm's part of a statement. It leaves out the reasons for corrections: they are operators'
 * free text, and one that excludes a whole book may well name the firm that caused the trouble.
 */
final class FirmStatement {
  private static final String REASONS = "corrections";

  private final Statement own;

  FirmStatement(Statement all, TokenOwner owner) {
    List<MakerTotal> accounts =
        all.accounts().stream()
            .filter(account -> owner.owns(account.maker(), account.terms()))
            .toList();
    SortedMap<String, FirmResult> firms = new TreeMap<>();
    accounts.forEach(account -> firms.put(account.firm(), all.firm(account, Statement.By.MAKER)));
    own =
        new Statement(
            all.period(), all.terms(), accounts, firms, all.ledgers(), all.closing(), all.ofDay());
  }

  Map<String, @Nullable Object> json(Statement.By by) {
    Map<String, @Nullable Object> json = PastApi.json(own, by);
    for (Object account : (List<?>) requireNonNull(json.get("accounts"))) {
      ((Map<?, ?>) account).remove(REASONS);
    }
    return json;
  }

  String csv(Statement.By by) {
    List<CsvRecord> rows = CsvReader.builder().ofCsvRecord(PastApi.csv(own, by)).stream().toList();
    int reasons = rows.get(0).getFields().indexOf(REASONS);
    StringWriter text = new StringWriter();
    try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(text)) {
      for (CsvRecord row : rows) {
        List<String> cells = new ArrayList<>(row.getFields());
        cells.remove(reasons);
        csv.writeRecord(cells);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }
}

package rebateadvisor.app.ledger;

import java.util.List;
import java.util.Map;
import rebateadvisor.app.state.StoredJson;

/**
 * The days that are due to be settled and are not, by book. It is kept on {@code rebate.status}.
 */
public record UnsettledDays(Map<String, List<String>> books) {
  public static final StoredJson<UnsettledDays> FORMAT =
      StoredJson.of("unsettled days", UnsettledDays.class);
  public static final String KEY = "unsettled|";

  public int count() {
    return books.values().stream().mapToInt(List::size).sum();
  }
}

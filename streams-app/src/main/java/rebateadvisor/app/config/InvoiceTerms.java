package rebateadvisor.app.config;

import java.util.Currency;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.yaml.YamlNode;

/**
 * The config file's {@code ledger.invoice} mapping. A closed month keeps it.
 *
 * @param decimals of the currency's smallest unit
 * @param accounts the billing system's name for each firm
 */
public record InvoiceTerms(
    @Nullable String issuer,
    @Nullable String currency,
    int decimals,
    int dueDays,
    String numberPrefix,
    Map<String, String> accounts) {
  public static final int USUAL_DECIMALS = 2;
  private static final int MAX_TEXT_CHARS = 200;

  static InvoiceTerms read(Settings keys) {
    String currency = keys.find("currency").map(InvoiceTerms::text).orElse(null);
    int known =
        currency == null
            ? USUAL_DECIMALS
            : Currency.getAvailableCurrencies().stream()
                .filter(each -> each.getCurrencyCode().equals(currency))
                .mapToInt(Currency::getDefaultFractionDigits)
                .findAny()
                .orElse(-1);
    if (known < 0 && keys.find("decimals").isEmpty()) {
      throw keys.find("currency")
          .orElseThrow()
          .mustBe("an ISO 4217 code such as USD, or come with decimals, such as 8 for BTC");
    }
    Map<String, String> accounts = new TreeMap<>();
    keys.section("accounts")
        .entries()
        .forEach((firm, account) -> accounts.put(firm, text(account)));
    return new InvoiceTerms(
        keys.find("issuer").map(InvoiceTerms::text).orElse(null),
        currency,
        keys.count("decimals", known, 0, 18),
        keys.count("due_days", 30, 0, 365),
        keys.find("number_prefix").map(InvoiceTerms::text).orElse(""),
        accounts);
  }

  private static String text(YamlNode node) {
    if (node.text().isBlank() || node.text().length() > MAX_TEXT_CHARS) {
      throw node.mustBe("text of 1 to " + MAX_TEXT_CHARS + " characters");
    }
    return node.text();
  }
}

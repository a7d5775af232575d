package rebateadvisor.solver.pricing;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Contract;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.Pricing;
import rebateadvisor.solver.model.Symbols;

/**
 * A book's contracts, priced in one market.
 *
 * @param values by canonical symbol, without those that had expired
 */
public record Valuation(
    double spot, @Nullable Double variance, long atNanos, Map<String, OptionValue> values) {
  public Valuation {
    values = Collections.unmodifiableMap(new TreeMap<>(values));
  }

  /**
   * The book with these Greeks and the market that gives them. An expired option keeps the Greeks
   * that it had.
   */
  public Book applyTo(Book book) {
    Pricing pricing = Objects.requireNonNull(book.pricing());
    Map<String, Contract> contracts = new TreeMap<>(pricing.contracts());
    List<Option> options = new ArrayList<>();
    for (Option option : book.options()) {
      String symbol = Symbols.canonical(option.symbol());
      OptionValue value = values.get(symbol);
      Contract contract = contracts.get(symbol);
      if (value == null || contract == null) {
        options.add(option);
        continue;
      }
      options.add(option.withGreeks(value.roundedDelta(), value.roundedVega()));
      if (contract.price() != null) {
        contracts.put(symbol, contract.withVolatility(Objects.requireNonNull(value.volatility())));
      }
    }
    return book.withOptions(options).withPricing(pricing.moved(spot, atNanos, variance, contracts));
  }
}

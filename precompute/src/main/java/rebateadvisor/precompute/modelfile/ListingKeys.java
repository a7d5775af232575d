package rebateadvisor.precompute.modelfile;

import com.fasterxml.jackson.databind.node.ObjectNode;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.yaml.YamlNode;
import rebateadvisor.solver.model.ListingTerms;

/** An option's {@code listed}, {@code expires} and {@code borrowed_rates}, read and written. */
final class ListingKeys {
  static final String LISTED = "listed";
  static final String EXPIRES = "expires";
  static final String BORROWED = "borrowed_rates";

  private ListingKeys() {}

  static ListingTerms read(YamlNode option) {
    if (option.find(EXPIRES).isPresent() && ContractKeys.given(option)) {
      throw option
          .get(EXPIRES)
          .mustBe("left out of an option with contract terms, which has an expiry");
    }
    return new ListingTerms(
        option.find(LISTED).map(ContractKeys::time).orElse(0L),
        option.find(EXPIRES).map(ContractKeys::time).orElse(Long.MAX_VALUE),
        option.find(BORROWED).map(YamlNode::bool).orElse(false));
  }

  static void write(ListingTerms terms, ObjectNode option) {
    if (terms.listedNanos() > 0) {
      option.put(LISTED, Timestamps.format(terms.listedNanos()));
    }
    if (terms.expiresNanos() < Long.MAX_VALUE) {
      option.put(EXPIRES, Timestamps.format(terms.expiresNanos()));
    }
    if (terms.borrowedRates()) {
      option.put(BORROWED, true);
    }
  }
}

package rebateadvisor.precompute.modelfile;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.precompute.yaml.YamlNode;
import rebateadvisor.solver.model.Contract;
import rebateadvisor.solver.model.Symbols;

/**
 * An option's contract terms. An OSI symbol supplies the type and strike, and what else is given
 * must agree with it.
 */
final class ContractKeys {
  private static final List<String> NAMES =
      List.of("type", "strike", "expiry", "volatility", "price");
  private static final Pattern OSI = Pattern.compile("[A-Z0-9.]{1,6}(\\d{6})([CP])(\\d{8})");

  private ContractKeys() {}

  static boolean given(YamlNode option) {
    return NAMES.stream().anyMatch(name -> option.find(name).isPresent());
  }

  static Contract read(YamlNode option, YamlNode pricing) {
    String lack =
        "needs a delta, or else an expiry with its time of day, here or as pricing.expiry";
    YamlNode expiry =
        option
            .find("expiry")
            .or(() -> pricing.find("expiry"))
            .orElseThrow(() -> option.error(lack));
    long expiryNanos = time(expiry);
    Matcher osi = OSI.matcher(Symbols.canonical(option.get("symbol").text()));
    Contract.Type type;
    double strike;
    if (osi.matches()) {
      type = osi.group(2).equals("C") ? Contract.Type.CALL : Contract.Type.PUT;
      strike = Long.parseLong(osi.group(3)) / 1000.0;
      if (option.find("type").isPresent() && type(option) != type) {
        throw option.get("type").mustBe(type.label() + ", as the symbol says");
      }
      if (option.find("strike").isPresent() && option.get("strike").number() != strike) {
        throw option
            .get("strike")
            .mustBe(Decimals.format(Decimals.shortest(strike)) + ", as the symbol says");
      }
      checkDate(expiry, expiryNanos, osi);
    } else {
      type = type(option);
      strike = option.get("strike").number();
    }
    return option.checked(
        () ->
            new Contract(
                type,
                strike,
                expiryNanos,
                option.find("volatility").map(YamlNode::number).orElse(null),
                option.find("price").map(YamlNode::number).orElse(null)));
  }

  /**
   * A day either way is allowed, as the symbol's date is local and some name the day after the last
   * trade.
   */
  private static void checkDate(YamlNode expiry, long expiryNanos, Matcher osi) {
    LocalDate date = LocalDate.ofInstant(Instant.EPOCH.plusNanos(expiryNanos), ZoneOffset.UTC);
    if (Symbols.expiry(osi.group()).stream()
        .noneMatch(named -> Math.abs(named.toEpochDay() - date.toEpochDay()) <= 1)) {
      throw expiry.mustBe("within a day of the date in the symbol " + osi.group());
    }
  }

  private static Contract.Type type(YamlNode option) {
    return option.get("type").oneOf(List.of(Contract.Type.values()));
  }

  static long time(YamlNode node) {
    try {
      return Timestamps.parse(node.text());
    } catch (BadEventException e) {
      throw node.mustBe("a time from 2001 to 2100 with its zone, like 2023-10-24T16:00:00-04:00");
    }
  }

  static void write(Contract contract, ObjectNode option) {
    option.put("type", contract.type().label());
    ModelTree.put(option, "strike", contract.strike());
    option.put("expiry", Timestamps.format(contract.expiryNanos()));
    ModelTree.put(option, "volatility", contract.volatility());
    ModelTree.put(option, "price", contract.price());
  }
}

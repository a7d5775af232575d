package rebateadvisor.app.cli.design;

import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import rebateadvisor.app.cli.output.PrintingCommand;
import rebateadvisor.app.cli.output.TextTable;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Contract;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Pricing;
import rebateadvisor.solver.model.Symbols;
import rebateadvisor.solver.pricing.OptionValue;
import rebateadvisor.solver.pricing.Pricer;
import rebateadvisor.solver.pricing.Valuation;

@Command(
    name = "greeks",
    description =
        "Prints each option's price, delta and vega (by variance) from its contract terms.",
    footer = {"%nExample:", "  rebate-advisor greeks examples/heston.yaml --spot 4240"})
public final class GreeksCommand extends PrintingCommand {
  private static final String NONE = "-";

  @Parameters(paramLabel = "MODEL.yaml", description = "A book or model with a pricing block.")
  private Path file;

  @Option(
      names = "--spot",
      paramLabel = "PRICE",
      description = "The underlying's price, in place of the file's.")
  private @Nullable Double spot;

  @Option(
      names = "--variance",
      paramLabel = "V",
      description = "The variance, in place of the file's. A volatility of 22%% is 0.0484.")
  private @Nullable Double variance;

  @Option(
      names = "--at",
      paramLabel = "TIME",
      description = "The time, in ISO 8601 with a zone, in place of the file's as_of.")
  private @Nullable String at;

  @Override
  protected void run() {
    Book book = ModelFile.readBook(file);
    Pricing pricing = book.pricing();
    if (pricing == null) {
      throw new InvalidInputException(
          file + " has no pricing block, so its Greeks are those typed in it");
    }
    long atNanos = at == null ? pricing.asOfNanos() : time(at);
    Valuation valuation =
        Pricer.revalue(pricing, spot == null ? pricing.spot() : spot, variance, atNanos);
    String time = Timestamps.format(valuation.atNanos());
    if (valuation.values().isEmpty()) {
      throw new InvalidInputException(
          "the time must be before an option's expiry, but all have expired by " + time);
    }

    String spot = Decimals.format(Decimals.shortest(valuation.spot()));
    err().println("%s at spot %s, %s".formatted(pricing.kind().label(), spot, time));
    if (variance != null
        && pricing.contracts().values().stream().anyMatch(Contract::hasOwnVolatility)) {
      note("--variance does not move an option that has its own volatility or price");
    }
    TextTable table = new TextTable("symbol", "price", "delta", "vega", "volatility", "status");
    for (var option : book.options()) {
      String symbol = Symbols.canonical(option.symbol());
      OptionValue value = valuation.values().get(symbol);
      if (value != null) {
        table.add(
            option.symbol(),
            text(value.price()),
            text(value.roundedDelta()),
            text(value.roundedVega()),
            text(value.volatility()),
            "priced");
      } else {
        String status = pricing.contracts().containsKey(symbol) ? "expired" : "typed";
        table.add(option.symbol(), NONE, text(option.delta()), text(option.vega()), NONE, status);
      }
    }
    table.print(out());
  }

  private static long time(String text) {
    try {
      return Timestamps.parse(text);
    } catch (BadEventException e) {
      throw new InvalidInputException(
          "--at must be a time with its zone, like 2023-10-23T13:30:00Z, but is " + text, e);
    }
  }

  private static String text(@Nullable Number number) {
    return number == null ? NONE : String.format(Locale.ROOT, "%.6f", number.doubleValue());
  }
}

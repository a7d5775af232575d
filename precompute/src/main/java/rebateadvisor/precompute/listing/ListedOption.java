package rebateadvisor.precompute.listing;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.survey.Series;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Contract;
import rebateadvisor.solver.model.HeldRates;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.ListingTerms;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.Pricing;
import rebateadvisor.solver.model.Symbols;
import rebateadvisor.solver.pricing.OptionValue;
import rebateadvisor.solver.pricing.Pricer;

/**
 * An option as it joins a book.
 *
 * @param contract null unless the book's pricing is to keep its Greeks up
 */
record ListedOption(Option option, @Nullable Contract contract, Neighbours neighbours) {
  /** Refuses a listing that the book cannot take, without pricing anything. */
  static void check(Book book, Event.Listing listing, ZoneId zone) {
    String symbol = listing.symbol();
    // The model's own rules for a name.
    Option.of(symbol, BigDecimal.ZERO);
    require(
        book.roster().hedges().stream()
            .noneMatch(hedge -> Symbols.canonical(hedge.symbol()).equals(symbol)),
        "it is a hedge instrument of the book");
    long expiryNanos = expiryNanos(listing, zone);
    require(expiryNanos > listing.tsNanos(), "it expired at " + Timestamps.format(expiryNanos));
    Series series = Series.ofSymbol(symbol).orElse(null);
    if (series != null) {
      LocalDate day = LocalDate.ofInstant(Instant.EPOCH.plusNanos(expiryNanos), ZoneOffset.UTC);
      long daysOff = ChronoUnit.DAYS.between(Symbols.expiry(symbol).orElse(day), day);
      require(
          (listing.right() == null || listing.right() == series.type())
              && (listing.strike() == null || listing.strike() == series.strike())
              && Math.abs(daysOff) <= 1,
          "its right, strike or expiry is not what its symbol says");
    }
    if (listing.delta() == null) {
      require(book.pricing() != null, "it needs a delta, as the book's model has no pricing block");
      require(
          terms(listing).isPresent(), "it needs a delta, or else a right, a strike and an expiry");
    } else {
      double delta = listing.delta();
      require(
          rightOf(listing).stream()
              .allMatch(right -> right == Contract.Type.CALL ? delta >= 0 : delta <= 0),
          "its delta has the wrong sign for its right");
      require(
          listing.vega() != null || !book.limitsVega(), "it needs a vega, as the book limits vega");
    }
  }

  static ListedOption of(Model model, Event.Listing listing, ZoneId zone) {
    Book book = model.book();
    check(book, listing, zone);
    Pricing pricing = book.pricing();
    Contract contract =
        pricing == null
            ? null
            : terms(listing).map(terms -> withVolatility(terms, pricing)).orElse(null);
    BigDecimal delta;
    BigDecimal vega;
    if (listing.delta() != null) {
      delta = Decimals.shortest(listing.delta());
      vega = listing.vega() == null ? null : Decimals.shortest(listing.vega());
    } else {
      double spot = Objects.requireNonNullElse(listing.spot(), requireNonNull(pricing).spot());
      Pricing now = pricing.moved(spot, listing.tsNanos(), pricing.variance(), pricing.contracts());
      OptionValue value = Pricer.value(now, requireNonNull(contract));
      delta = value.roundedDelta();
      vega = value.roundedVega();
    }
    Neighbours neighbours =
        Neighbours.nearest(
            model, delta.doubleValue(), expiryNanos(listing, zone), listing.tsNanos(), zone);
    Option nearest = book.options().get(neighbours.nearest());
    long expiresNanos =
        contract != null || listing.expiryNanos() == null ? Long.MAX_VALUE : listing.expiryNanos();
    Double topSpreadTicks =
        nearest.topSpreadTicks() == null
            ? null
            : neighbours.mean(option -> model.meanSpreadTicks(option, book.spreadLevels()));
    return new ListedOption(
        new Option(
            listing.symbol(),
            delta,
            vega,
            nearest.tick(),
            nearest.bidTarget(),
            nearest.askTarget(),
            new ListingTerms(listing.tsNanos(), expiresNanos, true),
            topSpreadTicks,
            nearest.unpaidSpreads()),
        contract,
        neighbours);
  }

  ListedOption holding(HeldRates rates) {
    return new ListedOption(option.withHeld(rates), contract, neighbours);
  }

  static long expiryNanos(Event.Listing listing, ZoneId zone) {
    return listing.expiryNanos() != null
        ? listing.expiryNanos()
        : Symbols.expiryNanos(listing.symbol(), zone);
  }

  private static Optional<Contract.Type> rightOf(Event.Listing listing) {
    return Optional.ofNullable(listing.right())
        .or(() -> Series.ofSymbol(listing.symbol()).map(Series::type));
  }

  /** Pricing needs the time of day of the expiry, which no symbol gives. */
  private static Optional<Contract> terms(Event.Listing listing) {
    Long expiryNanos = listing.expiryNanos();
    if (expiryNanos == null) {
      return Optional.empty();
    }
    Optional<Double> strike =
        Optional.ofNullable(listing.strike())
            .or(() -> Series.ofSymbol(listing.symbol()).map(Series::strike));
    return rightOf(listing)
        .flatMap(right -> strike.map(at -> new Contract(right, at, expiryNanos, null, null)));
  }

  /**
   * It takes the volatility of the contract with the nearest expiry and then strike, if that has
   * its own.
   */
  private static Contract withVolatility(Contract contract, Pricing pricing) {
    Contract nearest =
        Collections.min(
            pricing.contracts().values(),
            Comparator.<Contract>comparingLong(
                    other -> Math.abs(other.expiryNanos() - contract.expiryNanos()))
                .thenComparingDouble(other -> Math.abs(other.strike() - contract.strike())));
    if (!nearest.hasOwnVolatility()) {
      return contract;
    }
    return contract.withVolatility(
        requireNonNull(
            nearest.volatility() != null
                ? nearest.volatility()
                : Pricer.value(pricing, nearest).volatility()));
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new InvalidInputException(otherwise);
    }
  }
}

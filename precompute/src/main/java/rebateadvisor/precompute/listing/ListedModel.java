package rebateadvisor.precompute.listing;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.survey.BookDraft;
import rebateadvisor.solver.design.MethodChoice;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Contract;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Numerics;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.Pricing;
import rebateadvisor.solver.model.RateOverride;
import rebateadvisor.solver.model.RebateTerms;
import rebateadvisor.solver.model.ScheduleKind;
import rebateadvisor.solver.model.SpreadShares;
import rebateadvisor.solver.model.StationaryShares;
import rebateadvisor.solver.model.Symbols;

/**
 * A model after some series have been listed and others have expired. The same arguments give the
 * same model on every machine, so a ledger run from files pays as the live one did.
 *
 * @param refused why each listing that was left out was, by symbol
 */
public record ListedModel(Model model, int joined, int left, SortedMap<String, String> refused) {
  /** The ledger waits for the solve, and a joint one of more options can take many minutes. */
  private static final int MAX_JOINT_OPTIONS = 4;

  /** Why the book cannot take the listing, as far as that shows without pricing it. */
  public static Optional<String> objection(Book book, Event.Listing listing, ZoneId zone) {
    try {
      ListedOption.check(book, listing, zone);
      return Optional.empty();
    } catch (InvalidInputException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  /** {@link Long#MAX_VALUE} if neither the listing nor its symbol says. */
  public static long expiryNanos(Event.Listing listing, ZoneId zone) {
    return ListedOption.expiryNanos(listing, zone);
  }

  /**
   * The options that have expired by this time leave, unless the book would then have none.
   *
   * @param listings of distinct series that the model does not have
   * @param withRatesHeld gives the options of a payable base, each holding what it is paid. If any
   *     series joins they keep those rates, and it borrows its own
   * @throws InvalidInputException if together they make no valid model
   */
  public static ListedModel of(
      Model base,
      List<Event.Listing> listings,
      long fromNanos,
      ZoneId zone,
      Supplier<List<Option>> withRatesHeld) {
    Book book = base.book();
    List<ListedOption> joining = new ArrayList<>();
    SortedMap<String, String> refused = new TreeMap<>();
    for (Event.Listing listing : listings) {
      try {
        joining.add(ListedOption.of(base, listing, zone));
      } catch (InvalidInputException e) {
        refused.put(listing.symbol(), String.valueOf(e.getMessage()));
      }
    }
    List<Integer> staying =
        IntStream.range(0, book.options().size())
            .filter(option -> book.expiryNanos(option, zone) > fromNanos)
            .boxed()
            .toList();
    int left = book.options().size() - staying.size();
    if (joining.isEmpty() && (left == 0 || staying.isEmpty())) {
      return new ListedModel(base, 0, 0, refused);
    }
    Model kept = base;
    if (book.rebate().payable() && !joining.isEmpty()) {
      List<Option> held = withRatesHeld.get();
      kept = base.withBook(book.withOptions(held));
      joining.replaceAll(listed -> listed.holding(BorrowedRebates.of(held, listed.neighbours())));
    }
    // Every instance will read it from its text, so it must read back.
    Model changed =
        ModelFile.parse(
            ModelFile.toJson(changed(kept, staying, joining)).toString(),
            "the model with the listed series");
    return new ListedModel(changed, joining.size(), left, refused);
  }

  private static Model changed(Model base, List<Integer> staying, List<ListedOption> joining) {
    Book book = changedBook(base.book(), staying, joining);
    List<Neighbours> borrowers = joining.stream().map(ListedOption::neighbours).toList();
    List<Neighbours> lenders =
        Stream.concat(staying.stream().map(Neighbours::itself), borrowers.stream()).toList();
    if (!base.averaged() && staysJoint(base.book(), book)) {
      return BorrowedRates.model(
          base, book, lenders, new BorrowedJumps(base).of(staying, borrowers));
    }
    StationaryShares shares = StationaryShares.of(base);
    return BorrowedRates.model(
        base,
        base.averaged()
            ? book
            : book.withNumerics(book.numerics().averaged(Numerics.USUAL_ALLOWANCE)),
        lenders,
        SpreadShares.of(book, cell -> lenders.get(cell.option()).mean(cell, shares::share)));
  }

  private static boolean staysJoint(Book before, Book after) {
    int options = after.options().size();
    boolean quick =
        options <= MAX_JOINT_OPTIONS
            && (!after.rebate().payable()
                || Math.pow(after.spreadLevels(), options) <= BookDraft.MOST_JOINT_STATES);
    return options <= before.options().size()
        || (quick && MethodChoice.whyNotJoint(after).isEmpty());
  }

  private static Book changedBook(Book book, List<Integer> staying, List<ListedOption> joining) {
    List<Option> options =
        Stream.concat(
                staying.stream().map(book.options()::get),
                joining.stream().map(ListedOption::option))
            .toList();
    RebateTerms terms = book.rebate();
    ScheduleKind kind = terms.kind();
    List<RateOverride> overrides =
        kind.overrides().stream()
            .filter(override -> options.stream().anyMatch(override::covers))
            .toList();
    ScheduleKind changed =
        new ScheduleKind(
            kind.constant(), kind.tiers(), kind.lift(), kind.band(), kind.freeToQuote(), overrides);
    return book.withOptions(options)
        .withRebate(terms.withKind(changed))
        // A count of steps that suited the old options may be too few for the new.
        .withNumerics(book.numerics().withTimeSteps(null))
        .withPricing(changedPricing(book.pricing(), options, joining));
  }

  private static @Nullable Pricing changedPricing(
      @Nullable Pricing pricing, List<Option> options, List<ListedOption> joining) {
    if (pricing == null) {
      return null;
    }
    Map<String, Contract> contracts = new HashMap<>(pricing.contracts());
    List<String> symbols = options.stream().map(Option::symbol).map(Symbols::canonical).toList();
    contracts.keySet().retainAll(symbols);
    for (ListedOption listed : joining) {
      if (listed.contract() != null) {
        contracts.put(listed.option().symbol(), listed.contract());
      }
    }
    return contracts.isEmpty()
        ? null
        : pricing.moved(pricing.spot(), pricing.asOfNanos(), pricing.variance(), contracts);
  }
}

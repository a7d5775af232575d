package rebateadvisor.app.ledger.past;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.Explaining;
import rebateadvisor.app.models.ListingBatch;
import rebateadvisor.app.models.ModelPeriod;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.app.models.catalog.Routes;
import rebateadvisor.precompute.marketdata.EventFiles;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

/** The ledger of books whose tables are in directories and whose events are in files. */
public final class FileLedger implements AutoCloseable {
  /** Tables, and the event time from which they pay. */
  public record TablesFrom(Path directory, long fromNanos) {}

  private final ServiceConfig config;
  private final Map<String, List<ModelPeriod>> periodsByBook = new TreeMap<>();
  private final Map<String, Tables> tablesByVersion = new HashMap<>();
  private RecordedBooks recorded = new RecordedBooks();

  public FileLedger(List<TablesFrom> tables, ServiceConfig config) {
    this.config = config;
    try {
      tables.stream().sorted(Comparator.comparingLong(TablesFrom::fromNanos)).forEach(this::open);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
    addBooks();
  }

  private void addBooks() {
    periodsByBook.forEach(
        (book, periods) ->
            recorded.addBook(book, periods, version -> tables(version).model().book()));
  }

  private Tables tables(String version) {
    return requireNonNull(tablesByVersion.get(version));
  }

  private List<Book> books() {
    return tablesByVersion.values().stream().map(tables -> tables.model().book()).toList();
  }

  private void open(TablesFrom given) {
    Tables tables = Tables.open(given.directory);
    String book = tables.model().book().name();
    String version = tables.version();
    if (tablesByVersion.putIfAbsent(version, tables) != null) {
      tables.close();
    }
    List<ModelPeriod> periods = periodsByBook.computeIfAbsent(book, unused -> new ArrayList<>());
    if (periods.stream().anyMatch(period -> period.fromNanos() == given.fromNanos)) {
      throw new InvalidInputException(
          "%s is the second --tables of %s for one time; give a later model as TABLES@TIME"
              .formatted(given.directory, book));
    }
    periods.add(new ModelPeriod(version, given.fromNanos));
  }

  /**
   * Reads the files, solves the models that their listings and expiries call for, and gives
   * warnings. Refuses files with nothing to account for.
   *
   * @param data opens the files; a second time if they hold listings
   * @param given listings besides those in the files
   * @param solve gives a model's tables, with a reference that this object closes
   */
  public List<String> read(
      Supplier<EventFiles> data, List<Event.Listing> given, Function<Model, Tables> solve) {
    List<String> warnings = new ArrayList<>();
    readOnce(data, taken(given, warning -> {}));
    List<Event.Listing> listings =
        taken(Stream.concat(given.stream(), recorded.listings().stream()).toList(), warnings::add);
    if (!recorded.listings().isEmpty()) {
      // Their series' events may have come before them, and been skipped.
      recorded.close();
      recorded = new RecordedBooks();
      addBooks();
      readOnce(data, listings);
    }
    warnings.addAll(recorded.warnings());
    periodsByBook.replaceAll(
        (book, periods) ->
            new ListedPeriods(
                    recorded.of(book),
                    listings.stream().filter(listing -> listing.book().equals(book)).toList(),
                    config,
                    model ->
                        tablesByVersion.computeIfAbsent(
                            ModelVersion.of(model), unused -> solve.apply(model)),
                    warnings)
                .between(periods, version -> tables(version).model()));
    config.ledger().unknownAssignments(books()).ifPresent(warnings::add);
    if (periodsByBook.keySet().stream().allMatch(book -> recorded.of(book).marketEvents() == 0)) {
      throw new InvalidInputException(
          "the data must have quotes for the options of %s, but has none%s%s"
              .formatted(
                  String.join(" or ", periodsByBook.keySet()),
                  recorded.skipped() == 0
                      ? ""
                      : "; "
                          + recorded.skipped()
                          + " events are of other symbols, or from before the tables pay",
                  warnings.stream().map(warning -> "; " + warning).collect(Collectors.joining())));
    }
    for (String book : periodsByBook.keySet()) {
      if (recorded.of(book).marketEvents() == 0 || recorded.of(book).makerEvents() == 0) {
        warnings.add(
            "nothing accrues in %s, as the data has no %s event for it"
                .formatted(book, recorded.of(book).marketEvents() == 0 ? "market" : "maker's"));
      }
    }
    return warnings;
  }

  /**
   * The listings of known books, without those of a series that another book has or listed first.
   */
  private List<Event.Listing> taken(List<Event.Listing> listings, Consumer<String> warnings) {
    Map<String, String> bookBySymbol = new HashMap<>();
    books()
        .forEach(book -> Routes.symbols(book).forEach(each -> bookBySymbol.put(each, book.name())));
    List<Event.Listing> taken = new ArrayList<>();
    Map<String, String> refused = new TreeMap<>();
    for (Event.Listing listing :
        listings.stream().sorted(Comparator.comparingLong(Event::tsNanos)).toList()) {
      if (!periodsByBook.containsKey(listing.book())) {
        refused.put(listing.symbol(), "no --tables is of book " + listing.book());
      } else if (bookBySymbol
          .computeIfAbsent(listing.symbol(), symbol -> listing.book())
          .equals(listing.book())) {
        taken.add(listing);
      } else {
        refused.put(
            listing.symbol(),
            "it is listed in %s, but is in book %s"
                .formatted(listing.book(), bookBySymbol.get(listing.symbol())));
      }
    }
    if (!refused.isEmpty()) {
      warnings.accept(ListingBatch.refusal(refused));
    }
    return taken;
  }

  private void readOnce(Supplier<EventFiles> data, List<Event.Listing> listings) {
    listings.forEach(recorded::list);
    try (EventFiles files = data.get()) {
      recorded.read(files, (book, event) -> true);
    }
  }

  /** Runs each book up to its last market event or this time, and gives warnings. */
  public List<String> run(
      long untilNanos,
      Consumer<Accrual> accruals,
      Consumer<Alert> alerts,
      @Nullable Explaining explaining) {
    return run(PaySchedule::of, untilNanos, accruals, alerts, explaining);
  }

  /** The same under the schedule that this function takes from each model's tables. */
  public List<String> run(
      Function<Tables, PaySchedule> schedule,
      long untilNanos,
      Consumer<Accrual> accruals,
      Consumer<Alert> alerts,
      @Nullable Explaining explaining) {
    List<String> warnings = new ArrayList<>();
    for (String book : periodsByBook.keySet()) {
      List<ModelPeriod> periods = requireNonNull(periodsByBook.get(book));
      BookEvents events = recorded.of(book);
      long endNanos = Math.min(untilNanos, events.lastMarketNanos());
      RunTerms terms = RunTerms.of(book, config, periods, endNanos);
      PastTables tables =
          new PastTables(periods, (version, from) -> schedule.apply(tables(version)));
      LedgerRun run = new LedgerRun(terms, config, tables, accruals, alerts, explaining);
      warnings.addAll(run.over(events).warnings());
    }
    return warnings;
  }

  @Override
  public void close() {
    recorded.close();
    tablesByVersion.values().forEach(Tables::close);
  }
}

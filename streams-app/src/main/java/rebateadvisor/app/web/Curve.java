package rebateadvisor.app.web;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.advice.BookSnapshot;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.precompute.tables.GridSlice;
import rebateadvisor.precompute.tables.TableReader;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.Symbols;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * One option's schedule at one spread against portfolio delta, and where the makers stand on it.
 */
record Curve(
    String book,
    String model,
    boolean approximate,
    @Nullable String profile,
    List<String> profiles,
    String symbol,
    List<String> symbols,
    int spreadTicks,
    int spreadLevels,
    BigDecimal deltaLimit,
    @Nullable Double vega,
    boolean thinned,
    List<Point> points,
    List<Marker> makers) {

  private static final int MAX_POINTS = 1_000;

  /** One node of the grid. A side is null where a fill would pass a limit. */
  record Point(
      BigDecimal delta,
      @Nullable BigDecimal vega,
      @Nullable RebateRow bid,
      @Nullable RebateRow ask) {}

  /** A maker, and the node whose rates she is paid. */
  record Marker(String maker, BigDecimal delta, boolean overLimit, Point at) {}

  /** The caller holds a lease on the tables. */
  static Curve of(ServedBook served, Optional<BookSnapshot> snapshot, Query query) {
    Optional<String> profile = query.text("profile");
    Tables tables = profile.map(name -> tablesOf(served, name)).orElse(served.tables());
    Book book = tables.model().book();
    int option = query.text("symbol").map(symbol -> optionOf(served, symbol)).orElse(0);
    double asked =
        query.number("spread_ticks").orElse((double) Math.max(2, served.commonSpreadTicks(option)));
    int ticks = (int) asked;
    if (ticks != asked || ticks < 2 || ticks > book.spreadLevels()) {
      throw Query.mustBe("spread_ticks", "a whole number from 2 to " + book.spreadLevels());
    }
    double vega = query.number("vega").orElse(0.0);
    if (!Double.isFinite(vega)) {
      throw Query.mustBe("vega", "finite");
    }
    RiskGrid grid = tables.grid();
    TableReader reader = tables.newReader();
    IntFunction<Point> pointAt =
        node ->
            new Point(
                grid.delta(node),
                grid.hasVega() ? grid.vega(node) : null,
                reader.row(new Cell(option, Side.BID, ticks), node),
                reader.row(new Cell(option, Side.ASK, ticks), node));
    GridSlice slice = GridSlice.of(grid, vega, MAX_POINTS);
    // Nodes are numbered by the model, and the book's instance may
    // swap a moment apart from this one.
    List<Marker> makers = new ArrayList<>();
    if (snapshot.isPresent() && snapshot.get().model().equals(served.version())) {
      for (BookSnapshot.Holder holder : snapshot.get().makers()) {
        if (profile.equals(Optional.ofNullable(holder.profile()))) {
          Point at = pointAt.apply(holder.node());
          makers.add(new Marker(holder.maker(), holder.delta(), holder.overLimit(), at));
        }
      }
    }
    return new Curve(
        book.name(),
        served.version(),
        tables.model().averaged(),
        profile.orElse(null),
        List.copyOf(served.tables().profiles().keySet()),
        book.options().get(option).symbol(),
        book.options().stream().map(Option::symbol).toList(),
        ticks,
        book.spreadLevels(),
        book.maker().delta().limit(),
        grid.hasVega() ? vega : null,
        slice.thinned(),
        slice.nodes().stream().map(pointAt::apply).toList(),
        makers);
  }

  private static Tables tablesOf(ServedBook served, String profile) {
    Tables tables = served.tables().profiles().get(profile);
    if (tables == null) {
      throw Refusal.notFound("book " + served.book().name() + " has no profile " + profile);
    }
    return tables;
  }

  private static int optionOf(ServedBook served, String symbol) {
    int option = served.optionOf(Symbols.canonical(symbol));
    if (option < 0) {
      throw Refusal.notFound("book " + served.book().name() + " has no option " + symbol);
    }
    return option;
  }
}

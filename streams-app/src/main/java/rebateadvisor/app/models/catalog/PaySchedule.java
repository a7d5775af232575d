package rebateadvisor.app.models.catalog;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.state.Gzip;
import rebateadvisor.app.state.StoredFormat;
import rebateadvisor.precompute.tables.TableReader;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.ExistingSchedule;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Maker;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Rebate;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.RiskProfile;
import rebateadvisor.solver.model.SpreadStates;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * All that the ledger takes from a solve: what each quote is paid at each position, and where the
 * maker is advised to hedge. It is stored when it starts to pay, so the past never depends on the
 * solver that is installed. Immutable.
 *
 * <pre>
 * format (1 byte) | gzip of, for the book's own maker and then each risk profile by name:
 *   nodes (4) | runs (4) | each run of equal rows: first row (4) | flags (1) | improve (8) | touch (8)
 *   | and if the model pays per contract, those two rates: improve (8) | touch (8)
 * </pre>
 *
 * Row {@code cell * nodes + node} is of a cell in the order of {@link Book#cells}. The rows after
 * the last cell's say where she hedges, in each {@link #hedgeSlot}.
 */
public final class PaySchedule extends BookVersion {
  private static final StoredFormat FORMAT = StoredFormat.of("a stored schedule");

  private static final int OPEN = 1;
  private static final int IMPROVE = 2;
  private static final int FREE = 4;
  private static final Rates HEDGES = new Rates(false, false, Rebate.NONE, Rebate.NONE);

  /**
   * What one side pays at one spread and position.
   *
   * @param free whether nothing is asked of her here
   */
  public record Rates(boolean askedToImprove, boolean free, Rebate improve, Rebate touch) {
    public Rebate of(Regime regime) {
      return regime == Regime.IMPROVE ? improve : touch;
    }

    public boolean paysFills() {
      return improve.perContract() != 0 || touch.perContract() != 0;
    }
  }

  /** The schedule of the makers who share a risk profile. */
  public static final class Profile {
    private final Book book;
    private final RiskGrid grid;
    private final ByteBuffer runs;
    private final int runBytes;

    private Profile(Book book, RiskGrid grid, byte[] runs, int runBytes) {
      this.runBytes = runBytes;
      this.book = book;
      this.grid = grid;
      this.runs = ByteBuffer.wrap(runs);
    }

    public Maker limits() {
      return book.maker();
    }

    public RiskGrid grid() {
      return grid;
    }

    /** Null on a side that her limit closes. */
    public @Nullable Rates rates(Cell cell, int node) {
      int optionSide = 2 * cell.option() + cell.side().ordinal();
      return row(optionSide * book.spreadLevels() + cell.spreadTicks() - 1, node);
    }

    /**
     * What a side that her limit closes still pays: a rate per contract holds at every position.
     * Null if nothing.
     */
    public @Nullable Rates ratesAtLimit(Cell cell) {
      Rates flat = rates(cell, grid.flatNode());
      return flat == null || !flat.paysFills()
          ? null
          : new Rates(
              false,
              true,
              new Rebate(0, flat.improve.perContract()),
              new Rebate(0, flat.touch.perContract()));
    }

    /** Whether she is advised to hedge in this {@link #hedgeSlot}. */
    public boolean hedges(int slot, int node) {
      return row(2 * book.options().size() * book.spreadLevels() + slot, node) != null;
    }

    private @Nullable Rates row(int cell, int node) {
      int row = cell * grid.nodes() + node;
      int low = 0;
      for (int high = runs.capacity() / runBytes; high - low > 1; ) {
        int middle = (low + high) >>> 1;
        if (runs.getInt(middle * runBytes) <= row) {
          low = middle;
        } else {
          high = middle;
        }
      }
      int at = low * runBytes + Integer.BYTES;
      int flags = runs.get(at);
      return flags == 0
          ? null
          : new Rates(
              (flags & IMPROVE) != 0,
              (flags & FREE) != 0,
              rebate(at + 1),
              rebate(at + 1 + Double.BYTES));
    }

    private Rebate rebate(int at) {
      return new Rebate(
          runs.getDouble(at),
          runBytes == runBytes(true) ? runs.getDouble(at + 2 * Double.BYTES) : 0);
    }
  }

  private final List<Profile> profiles = new ArrayList<>();

  private final boolean paysFills;
  private final boolean existing;

  private PaySchedule(Model model, String version, boolean existing) {
    super(model, version);
    this.existing = existing;
    paysFills =
        (existing ? existingOf(model).per() : model.book().rebate().per())
            == ExistingSchedule.Per.CONTRACT;
  }

  /** Reads every row of the tables, which may be closed afterwards. */
  public static PaySchedule of(Tables tables) {
    PaySchedule schedule = new PaySchedule(tables.model(), tables.version(), false);
    schedule.add(tables, (reader, cell, node) -> rates(reader.anyRow(cell, node)));
    return schedule;
  }

  /**
   * The model's {@code rebate.existing}, which asks nothing and knows no position. It is never
   * stored.
   */
  public static PaySchedule existing(Tables tables) {
    ExistingSchedule given = existingOf(tables.model());
    PaySchedule schedule = new PaySchedule(tables.model(), tables.version(), true);
    schedule.add(
        tables,
        (reader, cell, node) ->
            new Rates(
                false,
                true,
                Rebate.of(given.per(), given.rebate(Regime.IMPROVE, cell.spreadTicks())),
                Rebate.of(given.per(), given.rebate(Regime.TOUCH, cell.spreadTicks()))));
    return schedule;
  }

  private static ExistingSchedule existingOf(Model model) {
    ExistingSchedule given = model.book().rebate().existing();
    if (given == null) {
      throw new InvalidInputException(
          "the model of "
              + model.book().name()
              + " must have rebate.existing, the schedule to compare with; add, for example,"
              + " existing: {per: contract, touch: 0.002, improve: 0.003}, and solve it again");
    }
    return given;
  }

  /** Whether any of it is paid per contract. */
  public boolean paysFills() {
    return paysFills;
  }

  /**
   * What advice to hedge in this option depends on, as a number: its own spread in an averaged
   * model, and all the spreads in a joint one.
   */
  public int hedgeSlot(int option, int[] spreadTicks) {
    return model().averaged()
        ? option * book().spreadLevels() + spreadTicks[option] - 1
        : SpreadStates.of(book()).stateOf(spreadTicks);
  }

  public boolean isExisting() {
    return existing;
  }

  /** The schedule of this model, as {@link #write} gave it. */
  public static PaySchedule read(Model model, String version, byte[] stored) {
    PaySchedule schedule = new PaySchedule(model, version, false);
    int runBytes = runBytes(schedule.paysFills);
    ByteBuffer bytes =
        ByteBuffer.wrap(Gzip.unpack(FORMAT.what(), FORMAT.read(stored, StoredFormat::rest)));
    List<Book> books = new ArrayList<>(List.of(model.book()));
    model.book().roster().profiles().forEach(each -> books.add(model.forProfile(each).book()));
    for (Book book : books) {
      RiskGrid grid = RiskGrid.of(book);
      if (bytes.getInt() != grid.nodes()) {
        throw new InvalidInputException(
            "the stored schedule of model "
                + version
                + " is on another grid than this release uses");
      }
      schedule.profiles.add(
          new Profile(book, grid, StoredFormat.take(bytes, bytes.getInt() * runBytes), runBytes));
    }
    return schedule;
  }

  public byte[] write() {
    ByteBuffer plain =
        ByteBuffer.allocate(
            profiles.stream().mapToInt(each -> 2 * Integer.BYTES + each.runs.capacity()).sum());
    for (Profile each : profiles) {
      plain.putInt(each.grid.nodes()).putInt(each.runs.capacity() / each.runBytes);
      plain.put(each.runs.array());
    }
    byte[] packed = Gzip.pack(plain.array());
    return FORMAT.allocate(packed.length).put(packed).array();
  }

  public Profile of(String maker) {
    RiskProfile profile = book().roster().profileOf(maker);
    return profiles.get(profile == null ? 0 : 1 + book().roster().profiles().indexOf(profile));
  }

  @Override
  public RiskGrid grid(String maker) {
    return of(maker).grid;
  }

  private interface RateSource {
    @Nullable Rates at(TableReader reader, Cell cell, int node);
  }

  private static int runBytes(boolean paysFills) {
    return Integer.BYTES + 1 + (paysFills ? 4 : 2) * Double.BYTES;
  }

  private static @Nullable Rates rates(@Nullable RebateRow row) {
    return row == null
        ? null
        : new Rates(
            row.target() == Regime.IMPROVE,
            row.free(),
            row.rebate(Regime.IMPROVE),
            row.rebate(Regime.TOUCH));
  }

  private void add(Tables tables, RateSource source) {
    addProfile(tables, source);
    tables.profiles().values().forEach(profile -> addProfile(profile, source));
  }

  private void addProfile(Tables tables, RateSource source) {
    TableReader reader = tables.newReader();
    List<Cell> cells = book().cells();
    int nodes = tables.grid().nodes();

    ByteArrayOutputStream runs = new ByteArrayOutputStream();
    Rates last = null;
    int slots =
        model().averaged()
            ? symbols().size() * book().spreadLevels()
            : SpreadStates.of(book()).count();
    BitSet hedgesBySlot = hedgesBySlot(reader, nodes);
    int firstBySlot = cells.size() * nodes;
    for (int row = 0; row < Math.multiplyExact(cells.size() + slots, nodes); row++) {
      Rates rates =
          row < firstBySlot
              ? source.at(reader, cells.get(row / nodes), row % nodes)
              : hedgesBySlot.get(row - firstBySlot) ? HEDGES : null;
      if (row == 0 || !Objects.equals(rates, last)) {
        ByteBuffer run = ByteBuffer.allocate(runBytes(paysFills)).putInt(row);
        if (rates != null) {
          run.put((byte) (OPEN | (rates.askedToImprove ? IMPROVE : 0) | (rates.free ? FREE : 0)))
              .putDouble(rates.improve.perSecond())
              .putDouble(rates.touch.perSecond());
          if (paysFills) {
            run.putDouble(rates.improve.perContract()).putDouble(rates.touch.perContract());
          }
        }
        runs.writeBytes(run.array());
      }
      last = rates;
    }
    profiles.add(
        new Profile(tables.model().book(), tables.grid(), runs.toByteArray(), runBytes(paysFills)));
  }

  private BitSet hedgesBySlot(TableReader reader, int nodes) {
    BitSet hedges = new BitSet();
    SpreadStates joint = model().averaged() ? null : SpreadStates.of(book());
    int[] ticks = new int[symbols().size()];
    for (int state = 0; state < (joint == null ? book().spreadLevels() : joint.count()); state++) {
      for (int option = 0; option < ticks.length; option++) {
        ticks[option] = joint == null ? state + 1 : joint.spreadTicks(state, option);
      }
      for (int node = 0; node < nodes; node++) {
        reader.at(ticks, node);
        for (int option = 0; option < ticks.length; option++) {
          if (reader.hedgeLots(option) != 0) {
            hedges.set(hedgeSlot(option, ticks) * nodes + node);
          }
        }
      }
    }
    return hedges;
  }
}

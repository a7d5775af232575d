package rebateadvisor.precompute.tables;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.precompute.text.Sha256;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.SpreadStates;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * Numbers the rows of the three maps. In each, the node changes fastest.
 *
 * <pre>
 * policy    (slot, node)   one PolicyEntry for each option
 * schedule  (cell, node)   one ScheduleEntry; in the paper's kind, none at one tick
 * value     (state, node)  one double
 * </pre>
 *
 * A slot is a joint spread state or, for the averaged method, an option's own spread less one.
 */
final class TableLayout {
  private final Model model;
  private final RiskGrid grid;
  private final int nodes;
  private final int levels;
  private final @Nullable SpreadStates joint;
  private final int firstScheduledTicks;

  TableLayout(Model model, RiskGrid grid) {
    this.model = model;
    this.grid = grid;
    nodes = grid.nodes();
    levels = model.book().spreadLevels();
    this.firstScheduledTicks = model.book().rebate().kind().isPaper() ? 2 : 1;
    this.joint = model.averaged() ? null : SpreadStates.of(model.book());
  }

  int options() {
    return model.book().options().size();
  }

  int levels() {
    return levels;
  }

  int nodes() {
    return nodes;
  }

  int states() {
    return joint == null ? 1 : joint.count();
  }

  int slots() {
    return joint == null ? levels() : joint.count();
  }

  int stateOfSlot(int slot) {
    return joint == null ? 0 : slot;
  }

  /** The slot that holds this option's policy when the options have these spreads. */
  int slot(int[] spreadTicks, int option) {
    return joint == null ? spreadTicks[option] - 1 : joint.stateOf(spreadTicks);
  }

  /** Each option's spread in the slot. */
  int[] spreadTicks(int slot) {
    int[] ticks = new int[options()];
    Arrays.setAll(ticks, option -> joint == null ? slot + 1 : joint.spreadTicks(slot, option));
    return ticks;
  }

  String slotLabel(int slot) {
    return joint == null ? Integer.toString(slot + 1) : joint.label(slot, " ");
  }

  String stateLabel(int state) {
    return joint == null ? "any" : joint.label(state, " ");
  }

  /** The cells that have schedule rows, in the order of those rows. */
  List<Cell> scheduledCells() {
    return model.book().cells().stream()
        .filter(cell -> cell.spreadTicks() >= firstScheduledTicks)
        .toList();
  }

  /** Only the paper's kind of schedule is sure to pay one rate throughout at one tick. */
  boolean schedules(int spreadTicks) {
    return spreadTicks >= firstScheduledTicks;
  }

  private int scheduledLevels() {
    return levels() - firstScheduledTicks + 1;
  }

  /** The policy row of a slot, or the value row of a state. */
  long row(int slotOrState, int node) {
    return (long) slotOrState * nodes() + Objects.checkIndex(node, nodes());
  }

  /** The cell's place among the {@link #scheduledCells}. */
  int scheduledCell(int option, Side side, int spreadTicks) {
    int level = Objects.checkIndex(spreadTicks - firstScheduledTicks, scheduledLevels());
    return (option * 2 + side.ordinal()) * scheduledLevels() + level;
  }

  int policyRowBytes() {
    return options() * PolicyEntry.BYTES;
  }

  /** The grid is rebuilt from the model; this shows if a later program builds it differently. */
  String gridFingerprint() {
    StringJoiner text = new StringJoiner(" ").add(Integer.toString(nodes()));
    for (int option = 0; option < options(); option++) {
      text.add(Decimals.format(grid.optionDelta(option)));
      if (grid.hasVega()) {
        text.add(Decimals.format(grid.optionVega(option)));
      }
    }
    return Sha256.of(text.toString().getBytes(UTF_8));
  }
}

package rebateadvisor.solver.model;

import java.util.StringJoiner;

/** Numbers the combinations of the options' spreads from 0, the first option changing slowest. */
public record SpreadStates(int options, int levels) {
  private static final int MAX_STATES = 1 << 22;

  public SpreadStates {
    if (Math.pow(levels, options) > MAX_STATES) {
      throw new InvalidInputException(
          ("%s options with %s spread_levels make %s^%s joint spread states, over the limit of %s;"
                  + " use fewer of either, or numerics.method: averaged")
              .formatted(options, levels, levels, options, MAX_STATES));
    }
  }

  public static SpreadStates of(Book book) {
    return new SpreadStates(book.options().size(), book.spreadLevels());
  }

  public int count() {
    return (int) Math.pow(levels, options);
  }

  /** The state in which option i has {@code spreadTicks[i]}, each from 1 to {@code levels}. */
  public int stateOf(int... spreadTicks) {
    int state = 0;
    for (int ticks : spreadTicks) {
      state = state * levels + ticks - 1;
    }
    return state;
  }

  public int spreadTicks(int state, int option) {
    int rest = state;
    for (int later = option + 1; later < options; later++) {
      rest /= levels;
    }
    return rest % levels + 1;
  }

  /** The state's spreads as text, such as {@code 2,3}. */
  public String label(int state, String separator) {
    StringJoiner label = new StringJoiner(separator);
    for (int option = 0; option < options; option++) {
      label.add(Integer.toString(spreadTicks(state, option)));
    }
    return label.toString();
  }
}

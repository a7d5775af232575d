package rebateadvisor.solver.model;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How a book's makers differ from its one {@link Maker}, and what they hold besides its options.
 */
public record Roster(List<RiskProfile> profiles, List<HedgeInstrument> hedges) {
  public static final Roster EMPTY = new Roster(List.of(), List.of());

  public Roster {
    profiles = profiles.stream().sorted(Comparator.comparing(RiskProfile::name)).toList();
    hedges = hedges.stream().sorted(Comparator.comparing(HedgeInstrument::symbol)).toList();
    Rules.between("the number of profiles", profiles.size(), 0, 100);
    Set<String> names = new HashSet<>();
    Map<String, String> profileByMaker = new HashMap<>();
    for (RiskProfile profile : profiles) {
      Rules.require(
          names.add(profile.name()), "profiles", "have different names", profile.name() + " twice");
      for (String maker : profile.makers()) {
        String other = profileByMaker.put(maker, profile.name());
        Rules.require(
            other == null,
            "profiles",
            "name each maker once",
            maker + " in both " + other + " and " + profile.name());
      }
    }
  }

  /** Null for a maker with the book's own preferences. */
  public @Nullable RiskProfile profileOf(String maker) {
    return profiles.stream()
        .filter(profile -> profile.makers().contains(maker))
        .findAny()
        .orElse(null);
  }
}

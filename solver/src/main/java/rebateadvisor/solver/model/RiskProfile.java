package rebateadvisor.solver.model;

import java.util.List;

/** Makers whose preferences differ from the book's own, and who are paid by tables of their own. */
public record RiskProfile(String name, Maker maker, List<String> makers) {
  public RiskProfile {
    Rules.name("a profile's name", name);
    makers = makers.stream().sorted().toList();
  }
}

package rebateadvisor.solver.model;

/** What a market order costs beyond half the spread, in price points: ε and ε̃ of Eq. 4. */
public record Fees(double perContract, double perOrder) {
  public Fees {
    Rules.notNegative("per_contract", perContract);
    Rules.notNegative("per_order", perOrder);
  }
}

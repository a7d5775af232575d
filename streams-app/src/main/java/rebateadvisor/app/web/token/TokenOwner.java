package rebateadvisor.app.web.token;

import java.util.List;
import rebateadvisor.app.config.Firm;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.ledger.statement.StatementTerms;
import rebateadvisor.solver.model.Labelled;

/**
 * The firm whose data a token shows, or the member of staff who holds it. A firm and a maker can
 * have the same name, so the kind is kept too: a change of the config then never turns one's token
 * into the other's.
 */
public record TokenOwner(Kind kind, String name) {
  /** What the name is of. */
  public enum Kind implements Labelled {
    /** An entry of {@code ledger.firms}. */
    FIRM,
    /** A maker in no firm, who is one herself. */
    MAKER,
    /** One of the exchange's staff, as are the next two. Each role includes the one before. */
    VIEWER,
    ANALYST,
    APPROVER
  }

  public boolean isStaff() {
    return may(Kind.VIEWER);
  }

  public boolean may(Kind role) {
    return kind.compareTo(role) >= 0;
  }

  /** Empty if the firm is no longer in the settings, or the maker has joined one. */
  public List<String> makers(LedgerSettings settings) {
    if (isStaff()) {
      return List.of();
    }
    if (kind == Kind.MAKER) {
      return settings.firmByMaker().containsKey(name) ? List.of() : List.of(name);
    }
    return settings.firmByMaker().values().stream()
        .filter(firm -> firm.name().equals(name))
        .findFirst()
        .map(Firm::makers)
        .orElse(List.of());
  }

  /** Whether she is paid for this maker. A closed month keeps the firms that it was closed with. */
  public boolean owns(String maker, StatementTerms terms) {
    String firm = terms.firmByMaker().get(maker);
    return kind == Kind.FIRM ? name.equals(firm) : firm == null && name.equals(maker);
  }
}

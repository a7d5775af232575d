package rebateadvisor.app.ledger;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.accrual.Stretch;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.Symbols;

/**
 * One maker's fills of the day in one book, and how much of each has been paid. Her paid contracts
 * may not pass a multiple of those that the model expects of her time so far. What is over waits,
 * oldest first, for her to earn the room, until the day ends. Stored as JSON, field by field.
 */
@JsonAutoDetect(fieldVisibility = JsonAutoDetect.Visibility.ANY)
final class FillClaims {
  /** A bust of a fill that has been dropped takes its pay back only when the day is settled. */
  static final int MAX_KEPT = 2_000;

  /**
   * A fill, and what it is worth.
   *
   * @param symbol as the model spells it
   */
  record Terms(
      long tsNanos,
      String symbol,
      Side side,
      @Nullable String id,
      FillOffers.Offer offer,
      BigDecimal multiplier,
      String model) {}

  /** A change in the contracts of a fill that are paid or, if there is a reason, withheld. */
  record Posting(
      Terms terms, double size, BigDecimal contracts, Stretch.@Nullable Withheld withheld) {
    BigDecimal money() {
      return Decimals.shortest(terms.offer.rate()).multiply(contracts).multiply(terms.multiplier);
    }
  }

  /**
   * @param size as any bust has left it
   * @param paid with {@code unpaid}, the contracts that have been posted
   */
  private record Claim(Terms terms, double size, BigDecimal paid, BigDecimal unpaid) {
    BigDecimal contracts() {
      BigDecimal filled = terms.offer.rate() == 0 ? BigDecimal.ZERO : Decimals.shortest(size);
      return terms.offer.contracts() == null ? filled : filled.min(terms.offer.contracts());
    }

    /** A charge is never capped. */
    boolean isCapped() {
      return terms.offer.rate() > 0 && terms.offer.withheld() == null;
    }

    boolean waits() {
      return isCapped() && unpaid.signum() > 0;
    }
  }

  private String day = "";

  /** The contracts that may yet be paid. */
  private BigDecimal room = BigDecimal.ZERO;

  private List<Claim> claims = new ArrayList<>();

  FillClaims copy() {
    FillClaims copy = new FillClaims();
    copy.day = day;
    copy.room = room;
    copy.claims = new ArrayList<>(claims);
    return copy;
  }

  void add(Terms terms, double size) {
    claims.add(new Claim(terms, size, BigDecimal.ZERO, BigDecimal.ZERO));
  }

  void bust(Event.Bust bust) {
    for (int index = claims.size() - 1; index >= 0; index--) {
      Claim claim = claims.get(index);
      if (bust.id().equals(claim.terms.id)
          && claim.terms.side == bust.side()
          && Symbols.canonical(claim.terms.symbol).equals(bust.symbol())) {
        claims.set(index, new Claim(claim.terms, bust.size(), claim.paid, claim.unpaid));
        return;
      }
    }
  }

  /**
   * Pays what there is room for at the end of a minute, and gives every change since the last.
   *
   * @param earnedRoom contracts; null if there is no cap
   */
  List<Posting> endMinute(LocalDate today, long startNanos, @Nullable BigDecimal earnedRoom) {
    if (!today.toString().equals(day)) {
      day = today.toString();
      room = BigDecimal.ZERO;
      claims.removeIf(claim -> claim.terms.tsNanos < startNanos);
    }
    room = room.add(Objects.requireNonNullElse(earnedRoom, BigDecimal.ZERO));
    for (Claim claim : claims) {
      if (claim.isCapped()) {
        room = room.add(claim.paid.subtract(claim.contracts()).max(BigDecimal.ZERO));
      }
    }
    List<Posting> postings = new ArrayList<>();
    claims.replaceAll(
        claim -> post(claim, claim.terms.tsNanos >= startNanos, earnedRoom != null, postings));
    dropOldest(claim -> !claim.waits());
    dropOldest(claim -> true);
    return postings;
  }

  private Claim post(Claim claim, boolean isNew, boolean capped, List<Posting> postings) {
    Stretch.Withheld refused = claim.terms.offer.withheld();
    BigDecimal contracts = claim.contracts();
    BigDecimal paid = refused == null ? contracts : BigDecimal.ZERO;
    if (capped && claim.isCapped() && contracts.compareTo(claim.paid) > 0) {
      BigDecimal more = contracts.subtract(claim.paid).min(room);
      room = room.subtract(more);
      paid = claim.paid.add(more);
    }
    BigDecimal unpaid = contracts.subtract(paid);
    // A fill that earns nothing is posted too, so that its explanation says so.
    if (paid.compareTo(claim.paid) != 0 || (isNew && unpaid.signum() == 0)) {
      postings.add(new Posting(claim.terms, claim.size, paid.subtract(claim.paid), null));
    }
    if (unpaid.compareTo(claim.unpaid) != 0) {
      postings.add(
          new Posting(
              claim.terms,
              claim.size,
              unpaid.subtract(claim.unpaid),
              Objects.requireNonNullElse(refused, Stretch.Withheld.OVER_CAP)));
    }
    return new Claim(claim.terms, claim.size, paid, unpaid);
  }

  private void dropOldest(Predicate<Claim> which) {
    int[] over = {claims.size() - MAX_KEPT};
    claims.removeIf(claim -> over[0] > 0 && which.test(claim) && over[0]-- > 0);
  }
}

package rebateadvisor.app.ledger;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.Stretch;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/**
 * Turns one minute's changes in the pay for fills into accruals, and into the rows that explain
 * them.
 */
final class FillAccruals {
  private record Place(String maker, String symbol, Side side, Instant fillMinute) {}

  private final String book;
  private final long startNanos;
  private final Map<Place, List<FillClaims.Posting>> byPlace = new LinkedHashMap<>();
  private final List<Stretch> stretches = new ArrayList<>();

  FillAccruals(String book, long startNanos) {
    this.book = book;
    this.startNanos = startNanos;
  }

  void add(String maker, FillClaims.Posting posting, boolean explained) {
    FillClaims.Terms fill = posting.terms();
    Instant fillMinute = Instant.EPOCH.plusNanos(fill.tsNanos()).truncatedTo(ChronoUnit.MINUTES);
    byPlace
        .computeIfAbsent(
            new Place(maker, fill.symbol(), fill.side(), fillMinute), place -> new ArrayList<>())
        .add(posting);
    if (explained) {
      stretches.add(stretch(maker, posting, Math.max(startNanos, fill.tsNanos())));
    }
  }

  List<Accrual> accruals() {
    Instant minute = Instant.EPOCH.plusNanos(startNanos);
    return byPlace.entrySet().stream()
        .map(each -> accrual(minute, each.getKey(), each.getValue()))
        .toList();
  }

  List<Stretch> stretches() {
    return stretches;
  }

  private Accrual accrual(Instant minute, Place place, List<FillClaims.Posting> postings) {
    Tally tally = new Tally();
    for (FillClaims.Posting posting : postings) {
      if (posting.withheld() != null) {
        tally.add(AccrualMeasure.WITHHELD, posting.money());
      } else {
        tally.add(AccrualMeasure.REBATE, posting.money());
        tally.add(AccrualMeasure.FILL_REBATE, posting.money());
        tally.add(AccrualMeasure.PAID_CONTRACTS, posting.contracts());
        if (posting.terms().offer().rate() < 0) {
          tally.add(AccrualMeasure.CHARGES, posting.money());
        }
      }
    }
    List<String> models =
        postings.stream().map(posting -> posting.terms().model()).distinct().toList();
    return new Accrual(
        minute,
        book,
        place.maker,
        place.symbol,
        place.side,
        models,
        tally,
        null,
        null,
        place.fillMinute);
  }

  private Stretch stretch(String maker, FillClaims.Posting posting, long atNanos) {
    FillClaims.Terms fill = posting.terms();
    FillOffers.Offer offer = fill.offer();
    Stretch.Scene scene =
        new Stretch.Scene(
            offer.priceNanos(), posting.size(), Event.NO_PRICE, Event.NO_PRICE, 0, BigDecimal.ZERO);
    return new Stretch(
        atNanos,
        atNanos,
        book,
        maker,
        fill.symbol(),
        fill.side(),
        scene,
        AccrualMeasure.PAID_CONTRACTS,
        offer.spreadTicks(),
        offer.rate(),
        posting.contracts(),
        fill.model(),
        posting.money(),
        posting.withheld(),
        fill.tsNanos());
  }
}

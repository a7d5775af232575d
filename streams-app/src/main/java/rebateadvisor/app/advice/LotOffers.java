package rebateadvisor.app.advice;

import rebateadvisor.app.input.OpenOrder;

/**
 * How often one maker has lately been told that the lot on one side is free again. Makers answer
 * advice late, so each one's answer changes the others' advice, and unchecked they would chase one
 * another for ever. A maker who has lost the lot again too often is therefore kept out for a
 * second, in which the orders under way run out.
 */
final class LotOffers {
  private static final int MOST_PER_SECOND = 2;

  private long priceNanos;
  private boolean wasTaken;
  private int offers;

  /** Of the first of those offers, or of the one too many. */
  private long sinceNanos;

  /** Says whether she is to be told that the lot at this price is taken. */
  boolean keepsOut(boolean taken, long atPriceNanos, long nowNanos) {
    if (atPriceNanos != priceNanos) {
      priceNanos = atPriceNanos;
      wasTaken = false;
      offers = 0;
    }
    if (Math.abs(nowNanos - sinceNanos) >= OpenOrder.ANSWER_NANOS) {
      offers = 0;
    }
    if (wasTaken && !taken && !isWaiting()) {
      sinceNanos = offers == 0 || offers == MOST_PER_SECOND ? nowNanos : sinceNanos;
      offers++;
    }
    wasTaken = taken;
    return taken || isWaiting();
  }

  boolean isWaiting() {
    return offers > MOST_PER_SECOND;
  }
}

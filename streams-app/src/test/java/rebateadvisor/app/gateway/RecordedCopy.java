package rebateadvisor.app.gateway;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Prices;

/** A drop copy whose events and stored state a test can see. */
final class RecordedCopy implements DropCopyOutput {
  static final VenueDialect BY_ACCOUNT =
      new VenueDialect(FixTag.ACCOUNT, "1", Map.of(), 375, "17", FixTag.SYMBOL, true);

  final List<Event.OfMaker> events = new ArrayList<>();
  private final Map<String, MakerOrders> orders = new HashMap<>();
  private final List<SeenReport> reports = new ArrayList<>();
  DropCopy copy = new DropCopy(BY_ACCOUNT, List.of(), List.of(), this);

  static FixFields message(int second, String fields) {
    return FixFields.parse(
        String.format(
                Locale.ROOT, "%s|60=20231023-13:%02d:%02d|", fields, 30 + second / 60, second % 60)
            .replace('|', '\u0001'));
  }

  DropCopy.Effect apply(int second, String fields) {
    return copy.apply(message(second, fields));
  }

  /** Goes on from what was stored alone. */
  void restart() {
    copy = new DropCopy(BY_ACCOUNT, List.copyOf(orders.values()), List.copyOf(reports), this);
  }

  /** Her quote as the ledger would have it, such as {@code 5x2 0x0}. */
  String best(String maker, String symbol) {
    String best = "0x0 0x0";
    for (Event.OfMaker event : events) {
      if (event.maker().equals(maker) && event instanceof Event.CancelAll) {
        best = "0x0 0x0";
      } else if (event.maker().equals(maker)
          && event.symbol().equals(symbol)
          && event instanceof Event.MakerQuote quote) {
        best =
            Prices.fromNanos(quote.bidNanos())
                + "x"
                + (long) quote.bidSize()
                + " "
                + Prices.fromNanos(quote.askNanos())
                + "x"
                + (long) quote.askSize();
      }
    }
    return best;
  }

  @Override
  public void event(Event.OfMaker event) {
    events.add((Event.OfMaker) EventJson.parse(EventJson.write(event)));
  }

  @Override
  public void store(MakerOrders held) {
    orders.put(
        held.maker() + "|" + held.symbol(),
        MakerOrders.FORMAT.readRecord(MakerOrders.FORMAT.writeRecord(held)));
  }

  @Override
  public void store(SeenReport report) {
    reports.add(SeenReport.FORMAT.readRecord(SeenReport.FORMAT.writeRecord(report)));
  }
}

package rebateadvisor.app.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import rebateadvisor.app.Fixtures;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Prices;

/** A drop copy whose events and stored state a test can see. */
public final class RecordedCopy implements DropCopyOutput {
  static final VenueDialect BY_ACCOUNT =
      new VenueDialect(
          FixTag.ACCOUNT, "1", Map.of(), 375, "17", FixTag.SYMBOL, true, VenueHabits.STANDARD);

  final List<Event.OfMaker> events = new ArrayList<>();
  private final Map<String, MakerOrders> orders = new HashMap<>();
  private final List<SeenReport> reports = new ArrayList<>();
  final List<String> rejects = new ArrayList<>();
  private VenueDialect dialect = BY_ACCOUNT;
  DropCopy copy = new DropCopy(BY_ACCOUNT, List.of(), List.of(), this);

  RecordedCopy with(VenueHabits habits) {
    dialect =
        new VenueDialect(FixTag.ACCOUNT, "1", Map.of(), 375, "17", FixTag.SYMBOL, true, habits);
    restart();
    return this;
  }

  /** Takes a message as a session does, whether or not it can be read. */
  void receive(int second, String fields) {
    FixFields message = message(second, fields);
    try {
      copy.apply(copy.standard(message));
    } catch (MissingFillsException missing) {
      rejects.add(missing.getMessage());
    } catch (BadEventException unreadable) {
      rejects.add(unreadable.getMessage());
      copy.distrust(copy.standard(message), Fixtures.nanos(second));
    }
  }

  /** Takes a message a line, in every dialect, and refuses them if none reads them all. */
  public static void receiveAll(byte[] lines) {
    List<String> causes = new ArrayList<>();
    for (VenueHabits.Dialect each : VenueHabits.Dialect.values()) {
      RecordedCopy recorded =
          new RecordedCopy()
              .with(new VenueHabits(each, Set.of(), true, VenueHabits.LegFills.AS_BOUGHT));
      new String(lines, UTF_8).lines().forEach(line -> recorded.receive(1, line));
      recorded.restart();
      recorded.rejects.stream().limit(1).forEach(causes::add);
    }
    if (causes.size() == VenueHabits.Dialect.values().length) {
      throw new InvalidInputException(causes.get(0));
    }
  }

  /** The messages of one of the files of faults. */
  public static List<String> fault(String name) {
    try {
      return Files.readAllLines(Path.of("src/test/resources/faults/fix", name + ".txt")).stream()
          .filter(line -> line.startsWith("35="))
          .map(
              line ->
                  line.replace("|60={T}", "")
                      .replace("{T}", "20231023-13:30:00")
                      .replace("{R}", "1"))
          .map(
              line ->
                  line.contains("{WRAP}") ? wrapped(line.substring(line.indexOf('}') + 1)) : line)
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static String wrapped(String message) {
    String data = "<RTRF>" + message + "|60=20231023-13:30:00|</RTRF>";
    return "35=n|212=" + data.length() + "|213=" + data;
  }

  /** Her fills and busts, such as {@code bid 5@2.31} and {@code bust E1 0}. */
  List<String> trades() {
    List<String> trades = new ArrayList<>();
    for (Event.OfMaker event : events) {
      if (event instanceof Event.Fill fill) {
        trades.add(
            fill.side().label()
                + " "
                + (long) fill.size()
                + "@"
                + Prices.fromNanos(fill.priceNanos()));
      } else if (event instanceof Event.Bust bust) {
        trades.add("bust " + bust.id() + " " + (long) bust.size());
      }
    }
    return trades;
  }

  static FixFields message(int second, String fields) {
    return FixFields.parse(
        String.format(
                Locale.ROOT, "%s|60=20231023-13:%02d:%02d|", fields, 30 + second / 60, second % 60)
            .replace('|', '\u0001'));
  }

  DropCopy.Effect apply(int second, String fields) {
    return copy.apply(copy.standard(message(second, fields)));
  }

  /** Goes on from what was stored alone. */
  void restart() {
    copy = new DropCopy(dialect, List.copyOf(orders.values()), List.copyOf(reports), this);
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

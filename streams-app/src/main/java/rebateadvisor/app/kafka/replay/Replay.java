package rebateadvisor.app.kafka.replay;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.kafka.EventSender;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.precompute.marketdata.EventFiles;
import rebateadvisor.precompute.marketdata.rows.EventRow;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.InvalidInputException;

/** Sends the rows of data files to their topics. */
public final class Replay {
  private Replay() {}

  /**
   * What was sent.
   *
   * @param badLines JSON lines that are no event; they are sent as they stand, for the service to
   *     reject
   * @param firstProblem where the first of them is, and what is wrong with it
   */
  public record Sent(long events, long badLines, @Nullable String firstProblem) {}

  /**
   * Each listing, in time order, goes ahead of the first row that is stamped no earlier.
   *
   * @param speed a multiple of real time; an infinite one never waits
   */
  public static Sent send(
      EventFiles files, List<Event.Listing> listings, double speed, EventSender sender)
      throws InterruptedException {
    Deque<Event.Listing> unsent = new ArrayDeque<>(listings);
    long firstEventNanos = 0;
    long startedNanos = 0;
    long events = 0;
    long badLines = 0;
    String firstProblem = null;
    try {
      for (EventRow row = files.next(); row != null; row = files.next()) {
        byte[] json = row.toJson();
        Event event = row.event();
        if (event != null) {
          if (events == 0) {
            firstEventNanos = event.tsNanos();
            startedNanos = System.nanoTime();
          }
          long dueAfterNanos = (long) ((event.tsNanos() - firstEventNanos) / speed);
          long waitNanos = dueAfterNanos - (System.nanoTime() - startedNanos);
          if (waitNanos > 0) {
            sender.sendBundles();
            TimeUnit.NANOSECONDS.sleep(waitNanos);
          }
          for (; !unsent.isEmpty() && unsent.element().tsNanos() <= event.tsNanos(); events++) {
            sender.send(unsent.remove());
          }
          sender.send(event, json);
          events++;
        } else {
          sender.send(Topics.MARKET, null, json);
          if (badLines++ == 0) {
            firstProblem = row.place() + ": " + row.problem();
          }
        }
      }
    } catch (InvalidInputException e) {
      sender.flush();
      throw new InvalidInputException(
          e.getMessage() + " (events sent before it: " + events + ")", e);
    }
    sender.flush();
    return new Sent(events, badLines, firstProblem);
  }
}

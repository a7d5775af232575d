package rebateadvisor.app.ledger;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.app.ledger.terms.Exclusions;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.solver.model.Side;

/**
 * Remembers the accruals that were written ahead of the watermark, while the feed was quiet.
 * Whatever is written later for the same minutes is the difference, so the sums do not depend on
 * when anything was written. {@link Accounting} passes every accrual through it, on its own thread.
 */
final class ProvisionalAccruals {
  private static final StoredJson<Written[]> STORED = StoredJson.of("advances", Written[].class);

  private record Key(
      long minuteSeconds,
      String maker,
      String symbol,
      Side side,
      @Nullable Long fillMinuteSeconds) {
    static Key of(Accrual accrual) {
      Instant filled = accrual.fillMinute();
      return new Key(
          accrual.minute().getEpochSecond(),
          accrual.maker(),
          accrual.symbol(),
          accrual.side(),
          filled == null ? null : filled.getEpochSecond());
    }

    /** An accrual of nothing here, with the book and models of another of its minute. */
    Accrual nothing(Accrual like) {
      return new Accrual(
          like.minute(),
          like.book(),
          maker,
          symbol,
          side,
          like.models(),
          new Tally(),
          null,
          null,
          fillMinuteSeconds == null ? null : Instant.ofEpochSecond(fillMinuteSeconds));
    }
  }

  private record Written(Key key, Tally tally) {}

  private final BookStore store;
  private final Map<Key, Tally> written = new HashMap<>();

  ProvisionalAccruals(BookStore store) {
    this.store = store;
    for (Written each : store.read(STORED).orElse(new Written[0])) {
      written.put(each.key, each.tally);
    }
  }

  /** What is still to write so that the records add up to these, which may change yet. */
  List<Accrual> advance(List<Accrual> soFar, Exclusions exclusions) {
    List<Accrual> owed = settle(soFar, exclusions);
    soFar.forEach(accrual -> written.put(Key.of(accrual), accrual.tally()));
    return owed;
  }

  /** The same for accruals that are final. */
  List<Accrual> settle(List<Accrual> minutes, Exclusions exclusions) {
    List<Accrual> whole = written.isEmpty() ? minutes : withThoseGone(minutes);
    List<Accrual> standing = new ArrayList<>();
    for (Accrual accrual : whole) {
      Tally earlier = written.remove(Key.of(accrual));
      if (earlier != null) {
        standing.add(accrual.corrected(earlier, null, null));
        TermsEntry.Exclusion command = exclusions.at(accrual);
        // The command cancelled what was there, in the transaction that logged it.
        if (command != null && !command.undoes()) {
          standing.add(
              accrual.corrected(earlier.exclusion(), command.reason(), command.selected()));
        }
      }
    }
    List<Accrual> owed = new ArrayList<>();
    Reconciler reconciler = new Reconciler(standing.iterator(), exclusions, null, null, owed::add);
    whole.forEach(reconciler::want);
    reconciler.finishBefore(Instant.MAX);
    return owed;
  }

  /** A later event can undo all the money that was written ahead for a minute's fills. */
  private List<Accrual> withThoseGone(List<Accrual> minutes) {
    Set<Key> gone = new LinkedHashSet<>(written.keySet());
    Map<Long, Accrual> oneByMinute = new HashMap<>();
    for (Accrual accrual : minutes) {
      gone.remove(Key.of(accrual));
      oneByMinute.put(accrual.minute().getEpochSecond(), accrual);
    }
    List<Accrual> whole = new ArrayList<>(minutes);
    for (Key key : gone) {
      Accrual like = oneByMinute.get(key.minuteSeconds);
      if (like != null && key.fillMinuteSeconds != null) {
        whole.add(key.nothing(like));
      }
    }
    whole.sort(Comparator.comparing(Accrual::minute));
    return whole;
  }

  void save() {
    store.write(
        STORED,
        written.entrySet().stream()
            .map(each -> new Written(each.getKey(), each.getValue()))
            .toArray(Written[]::new));
  }

  void forget() {
    store.remove(STORED);
  }
}

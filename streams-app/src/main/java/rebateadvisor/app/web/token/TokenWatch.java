package rebateadvisor.app.web.token;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * The tokens as their file has them now. It fails closed: while the file is broken, or has not been
 * read lately, no token works. Thread-safe.
 */
public final class TokenWatch {
  private static final Logger LOG = LoggerFactory.getLogger(TokenWatch.class);

  /** A file's size and time can stay the same through a change, so it is also read this often. */
  private static final Duration READ_EVERY = Duration.ofSeconds(1);

  private static final Duration HUNG_AFTER = Duration.ofSeconds(3);
  private static final Duration TRUSTED_FOR = Duration.ofSeconds(10);

  /** One reading of the file; with a problem it has no tokens. */
  private record Loaded(
      Object stamp, Instant at, Map<String, FirmToken> byHash, @Nullable String problem) {}

  private final TokenFile file;
  private final InstantSource clock;
  private final Lock reading = new ReentrantLock();
  private volatile Loaded loaded;

  /** Refuses a file that is broken already. */
  public TokenWatch(TokenFile file, InstantSource clock) {
    this.file = file;
    this.clock = clock;
    loaded = load(stamp());
    if (loaded.problem != null) {
      throw new InvalidInputException(loaded.problem);
    }
    if (Files.notExists(file.path())) {
      LOG.info("There is no {} yet, so no firm has a token", file.path().toAbsolutePath());
    }
  }

  /** Follows the file. Only one caller at a time reads it, in case its disk hangs. */
  public void refresh() {
    if (!awaitTurn()) {
      return;
    }
    try {
      Loaded before = loaded;
      Object stamp = stamp();
      if (stamp.equals(before.stamp) && isYounger(before, READ_EVERY)) {
        return;
      }
      Loaded now = load(stamp);
      loaded = now;
      if (now.problem != null && !now.problem.equals(before.problem)) {
        LOG.error("Every firm is shut out until the token file is mended: {}", now.problem);
      } else if (now.problem == null && before.problem != null) {
        LOG.info("The token file can be read again");
      }
    } finally {
      reading.unlock();
    }
  }

  /**
   * Waits for another caller's reading, which may bring a new token, but not for one that hangs.
   */
  private boolean awaitTurn() {
    try {
      return reading.tryLock(
          isYounger(loaded, HUNG_AFTER) ? READ_EVERY.toMillis() : 0, TimeUnit.MILLISECONDS);
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  public boolean readable() {
    Loaded now = loaded;
    return now.problem == null && isYounger(now, TRUSTED_FOR);
  }

  /** Empty unless this is an active token. */
  public Optional<FirmToken> find(String token) {
    return active(FirmToken.hash(token));
  }

  /** The names of the staff with an active token. */
  public SortedSet<String> staff() {
    return loaded.byHash.values().stream()
        .filter(token -> token.owner().isStaff() && stands(token))
        .map(token -> token.owner().name())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Whether a token that was found is still active, and still the same firm's. */
  public boolean stands(FirmToken token) {
    return active(token.sha256()).filter(now -> now.owner().equals(token.owner())).isPresent();
  }

  /** The same, by its hash. */
  public Optional<FirmToken> active(String sha256) {
    return Optional.ofNullable(loaded.byHash.get(sha256))
        .filter(
            token -> readable() && token.validity(clock.instant()) == FirmToken.Validity.ACTIVE);
  }

  private boolean isYounger(Loaded earlier, Duration age) {
    return Duration.between(earlier.at, clock.instant()).abs().compareTo(age) < 0;
  }

  private Loaded load(Object stamp) {
    Instant at = clock.instant();
    try {
      Map<String, FirmToken> byHash =
          file.read().stream().collect(Collectors.toMap(FirmToken::sha256, token -> token));
      return new Loaded(stamp, at, byHash, null);
    } catch (InvalidInputException e) {
      return new Loaded(stamp, at, Map.of(), Objects.toString(e.getMessage()));
    }
  }

  private Object stamp() {
    try {
      BasicFileAttributes now = Files.readAttributes(file.path(), BasicFileAttributes.class);
      return Arrays.asList(now.fileKey(), now.lastModifiedTime(), now.size());
    } catch (IOException reportedByReading) {
      return reportedByReading.getClass();
    }
  }
}

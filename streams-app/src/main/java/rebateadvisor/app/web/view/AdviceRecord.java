package rebateadvisor.app.web.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.state.Json;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * A record of {@code rebate.advice}. Most are replaced before anyone looks, so each is parsed only
 * when asked for. Thread-safe.
 */
public final class AdviceRecord {
  /**
   * The advice as its maker may see it.
   *
   * @param json on one line
   */
  public record Shown(String book, String json) {}

  private final String key;
  private byte @Nullable [] unparsed;
  private @Nullable Shown shown;

  AdviceRecord(String key, byte[] json) {
    this.key = key;
    unparsed = json;
  }

  /** {@code maker|symbol}. */
  public String key() {
    return key;
  }

  /** Empty unless it is advice for the maker in its key. */
  public synchronized Optional<Shown> shown() {
    if (unparsed != null) {
      try {
        ObjectNode advice = Json.read(unparsed, ObjectNode.class);
        if (key.equals(advice.path("maker").asText() + "|" + advice.path("symbol").asText())) {
          // Firms can share a risk profile, and the exchange may have named it after any of them.
          advice.remove("profile");
          shown = new Shown(advice.path("book").asText(), new String(Json.write(advice), UTF_8));
        }
      } catch (InvalidInputException notTheServices) {
        /* Whose it is cannot be told, so it is shown to nobody. */
      }
      unparsed = null;
    }
    return Optional.ofNullable(shown);
  }
}

package rebateadvisor.app.models;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.Mode;
import rebateadvisor.app.models.catalog.Join;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Labelled;
import rebateadvisor.solver.model.Model;

/**
 * A record of {@code rebate.models}.
 *
 * @param ts the wall clock when it was written
 * @param model the version id that the entry is about
 * @param effectiveFrom the event time from which it holds; null for a proposal
 * @param mode the book's mode from now on
 * @param request the id of the operator's command that this answers
 * @param definition the model itself, with the model file's keys; given when live, proposed or
 *     scheduled
 * @param joined the symbols that the book gains by it
 * @param dropped listed series that will be in no model after all
 */
public record ModelEntry(
    String ts,
    String book,
    Action action,
    String model,
    String reason,
    @Nullable String effectiveFrom,
    Mode mode,
    @Nullable ChangeSource source,
    @Nullable String request,
    @Nullable JsonNode evidence,
    @Nullable JsonNode definition,
    @Nullable Join joined,
    @Nullable List<String> dropped) {
  public static final StoredJson<ModelEntry> FORMAT =
      StoredJson.of("model entry", ModelEntry.class);

  /** What the entry does. */
  public enum Action implements Labelled {
    LIVE,
    PROPOSED,
    RETIRED,
    MODE,
    LISTED,
    SCHEDULED,
    CANCELLED
  }

  public ModelEntry {
    Stream.of(ts, book, action, model, reason, mode)
        .forEach(field -> requireNonNull(field, "a field is missing"));
  }

  /** The model itself, checked against the entry's version id. */
  public Model parseDefinition() {
    Model parsed = ModelFile.parse(String.valueOf(definition), "model " + model);
    if (!ModelVersion.of(parsed).equals(model) || !parsed.book().name().equals(book)) {
      throw new InvalidInputException(
          "model " + model + " of " + book + " does not match its definition");
    }
    return parsed;
  }
}

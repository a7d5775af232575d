package rebateadvisor.app.models;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.Mode;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.solver.model.Model;

/**
 * A record of {@code rebate.commands}: a request to a book's {@link OperatorCommands}.
 *
 * @param expiresMillis the wall clock after which it is ignored, so that one sent to a stopped
 *     service does not take effect days later
 * @param model for an approval, the version approved
 * @param mode the mode to set, with the change of model if there is one
 * @param start null for the earliest time that is allowed
 * @param approvedIn the case in which a second person approved it, if one did
 */
public record ModelCommand(
    String id,
    String book,
    Action action,
    String reason,
    long expiresMillis,
    @Nullable ChangeSource source,
    @Nullable String model,
    @Nullable Mode mode,
    @Nullable JsonNode definition,
    @Nullable Start start,
    @Nullable String approvedIn) {
  public static final StoredJson<ModelCommand> FORMAT =
      StoredJson.of("command", ModelCommand.class);

  /** What is asked. */
  public enum Action {
    SERVE,
    APPROVE,
    RETIRE,
    MODE,
    CANCEL
  }

  /**
   * When a model is to take effect.
   *
   * @param fromNanos event time; null for as soon as it may
   */
  public record Start(@Nullable Long fromNanos, boolean withoutNotice) {}

  private static final Duration LIFE = Duration.ofSeconds(60);

  public ModelCommand {
    Stream.of(id, book, action, reason)
        .forEach(field -> requireNonNull(field, "a field is missing"));
  }

  /** Asks for the model to go live. One from the command line waits for as long as it takes. */
  public static ModelCommand serve(
      Model model, ChangeSource source, String reason, @Nullable Mode mode) {
    long expiresMillis = source == ChangeSource.COMMAND_LINE ? Long.MAX_VALUE : soon();
    return new ModelCommand(
        newId(),
        model.book().name(),
        Action.SERVE,
        reason,
        expiresMillis,
        source,
        null,
        mode,
        ModelFile.toJson(model),
        null,
        null);
  }

  public static ModelCommand approve(String book, String version, String reason) {
    return new ModelCommand(
        newId(), book, Action.APPROVE, reason, soon(), null, version, null, null, null, null);
  }

  public static ModelCommand retire(String book, String reason) {
    return new ModelCommand(
        newId(), book, Action.RETIRE, reason, soon(), null, null, null, null, null, null);
  }

  public static ModelCommand setMode(String book, Mode mode, String reason) {
    return new ModelCommand(
        newId(), book, Action.MODE, reason, soon(), null, null, mode, null, null, null);
  }

  public static ModelCommand cancel(String book, String reason) {
    return new ModelCommand(
        newId(), book, Action.CANCEL, reason, soon(), null, null, null, null, null, null);
  }

  public ModelCommand starting(@Nullable Start when) {
    return new ModelCommand(
        id, book, action, reason, expiresMillis, source, model, mode, definition, when, approvedIn);
  }

  public ModelCommand approved(String caseId) {
    return new ModelCommand(
        id, book, action, reason, expiresMillis, source, model, mode, definition, start, caseId);
  }

  /** The same for the same change, whenever it is asked for. */
  public String inWords() {
    String version =
        definition == null
            ? model
            : ModelVersion.of(ModelFile.parse(definition.toString(), "the model"));
    return Stream.of(
            action.name().toLowerCase(Locale.ROOT) + " " + book,
            version == null ? null : "model " + version,
            mode == null ? null : "mode " + mode.label(),
            start == null || start.fromNanos == null
                ? null
                : "from " + Timestamps.format(start.fromNanos),
            start != null && start.withoutNotice ? "without notice" : null,
            reason)
        .filter(Objects::nonNull)
        .collect(Collectors.joining(", "));
  }

  private static String newId() {
    return UUID.randomUUID().toString();
  }

  private static long soon() {
    return System.currentTimeMillis() + LIFE.toMillis();
  }
}

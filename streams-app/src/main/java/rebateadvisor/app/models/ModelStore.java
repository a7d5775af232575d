package rebateadvisor.app.models;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.Map;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.app.state.Json;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

/** The models that one book still needs, kept by version. */
final class ModelStore {
  /** Half of what a record may hold, so that no store or topic of ours refuses it. */
  private static final int MAX_MODEL_BYTES = 8 << 20;

  private static final StoredJson<JsonNode> STORED = StoredJson.of("model", JsonNode.class);

  private final BookStore store;
  private final Map<String, Model> parsed = new HashMap<>();

  ModelStore(BookStore store) {
    this.store = store;
  }

  /** Keeps the model, and gives its version. */
  String add(Model model) {
    JsonNode definition = ModelFile.toJson(model);
    int bytes = Json.write(definition).length;
    if (bytes > MAX_MODEL_BYTES) {
      throw new InvalidInputException(
          "a model must be at most %s bytes as JSON to travel on Kafka, but is %s"
              .formatted(MAX_MODEL_BYTES, bytes));
    }
    String version = ModelVersion.of(model);
    store.write(STORED.withId(version), definition);
    parsed.put(version, model);
    return version;
  }

  Model get(String version) {
    return parsed.computeIfAbsent(
        version, unused -> ModelFile.parse(definition(version).toString(), "model " + version));
  }

  JsonNode definition(String version) {
    return store.read(STORED.withId(version)).orElseThrow();
  }

  void remove(String version) {
    store.remove(STORED.withId(version));
    parsed.remove(version);
  }
}

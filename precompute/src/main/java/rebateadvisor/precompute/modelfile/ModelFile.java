package rebateadvisor.precompute.modelfile;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import rebateadvisor.precompute.text.AtomicFiles;
import rebateadvisor.precompute.yaml.YamlNode;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Model;

/** Reads and writes models as YAML or JSON. docs/reference/model-file.md lists the keys. */
public final class ModelFile {
  private ModelFile() {}

  public static Model read(Path file) {
    return read(file, notice -> {});
  }

  /** Tells {@code notices} if the averaged method was chosen for a file that names no method. */
  public static Model read(Path file, Consumer<String> notices) {
    return ModelReader.read(YamlNode.read(file), notices);
  }

  /** The book alone; the file's rates, if it has any, are ignored. */
  public static Book readBook(Path file) {
    return readBook(file, notice -> {});
  }

  /** Tells {@code notices} as {@link #read(Path, Consumer)} does. */
  public static Book readBook(Path file, Consumer<String> notices) {
    YamlNode root = YamlNode.read(file);
    return NumericsKeys.choose(root, BookReader.read(root), notices);
  }

  /** Reads YAML or JSON; errors name {@code sourceName} as the file. */
  public static Model parse(String text, String sourceName) {
    return ModelReader.read(YamlNode.parse(text, sourceName), notice -> {});
  }

  /** Replaces the file atomically. Each line of {@code headerComment} becomes a comment. */
  public static void write(Model model, Path file, String headerComment) {
    write(model, file, headerComment, new CalibratedOn(List.of()));
  }

  public static void write(Model model, Path file, String headerComment, CalibratedOn data) {
    ObjectNode tree = ModelTree.of(model);
    RebateKeys.nameLineConfidence(tree.withObjectProperty("rebate"));
    AtomicFiles.writeOrRefuse(
        file, YamlText.comment(headerComment) + YamlText.of(tree) + data.toYaml());
  }

  public static String toYaml(Model model) {
    return YamlText.of(ModelTree.of(model));
  }

  /**
   * The file's keys as JSON. Its numbers are exact, so read it back as text with {@link #parse}.
   */
  public static JsonNode toJson(Model model) {
    return ModelTree.of(model);
  }
}

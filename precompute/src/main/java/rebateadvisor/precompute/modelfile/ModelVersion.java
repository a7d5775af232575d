package rebateadvisor.precompute.modelfile;

import static java.nio.charset.StandardCharsets.UTF_8;

import rebateadvisor.precompute.text.Sha256;
import rebateadvisor.solver.model.Model;

/** The version id: a hash of a model's content, whatever the file's layout, machine or JDK. */
public final class ModelVersion {
  private static final int HEX_DIGITS = 16;

  private ModelVersion() {}

  public static String of(Model model) {
    byte[] canonical = ModelTree.of(model).toString().getBytes(UTF_8);
    return Sha256.of(canonical).substring(0, HEX_DIGITS);
  }
}

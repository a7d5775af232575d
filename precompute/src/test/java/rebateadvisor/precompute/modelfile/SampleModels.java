package rebateadvisor.precompute.modelfile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import rebateadvisor.solver.model.Model;

/** The small models among the test resources. */
public final class SampleModels {
  private SampleModels() {}

  public static String text(String name) {
    try (InputStream in = SampleModels.class.getResourceAsStream("/models/" + name + ".yaml")) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Model model(String name) {
    return ModelFile.parse(text(name), name + ".yaml");
  }

  /** The pair, with one piece of its text replaced. */
  public static Model pairWith(String piece, String replacement) {
    assertThat(text("pair")).contains(piece);
    return ModelFile.parse(text("pair").replace(piece, replacement), "pair.yaml");
  }
}

package rebateadvisor.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** A model file that solves in milliseconds. */
final class OneOptionModel {
  private OneOptionModel() {}

  /** Writes it into the directory, with each piece of text replaced by the one after it. */
  static Path write(Path directory, String... piecesAndReplacements) throws IOException {
    String text;
    try (InputStream in = OneOptionModel.class.getResourceAsStream("/models/one-option.yaml")) {
      text = new String(in.readAllBytes(), UTF_8);
    }
    for (int i = 0; i < piecesAndReplacements.length; i += 2) {
      assertThat(text).contains(piecesAndReplacements[i]);
      text = text.replace(piecesAndReplacements[i], piecesAndReplacements[i + 1]);
    }
    return Files.writeString(directory.resolve("one.yaml"), text);
  }
}

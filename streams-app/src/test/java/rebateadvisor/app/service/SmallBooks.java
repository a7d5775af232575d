package rebateadvisor.app.service;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.model.Model;

/** Numbered books of one option each, which solve in a moment. */
final class SmallBooks {
  private SmallBooks() {}

  static String book(int number) {
    return "BOOK" + number;
  }

  static String symbol(int number) {
    return "CALL" + number;
  }

  static Model model(int number, int timeSteps) {
    return model(number, timeSteps, 0);
  }

  /** Each variant has other fill rates at two ticks, and so other rebates. */
  static Model model(int number, int timeSteps, int variant) {
    try {
      String yaml = Files.readString(Path.of("src/test/resources/models/one-option.yaml"));
      return ModelFile.parse(
          yaml.replace("ONE", book(number))
              .replace("CALL", symbol(number))
              .replace("0.09,", (90 + variant) / 1e3 + ",")
              .replace("0.07,", (70 + variant) / 1e3 + ",")
              .replace("time_steps: 200", "time_steps: " + timeSteps),
          "test");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

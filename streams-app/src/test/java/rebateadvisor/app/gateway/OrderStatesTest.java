package rebateadvisor.app.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import rebateadvisor.solver.market.Event;

class OrderStatesTest {
  static Stream<Arguments> matrices() throws IOException {
    return Stream.of(
            Files.readString(Path.of("src/test/resources/faults/fix/order-states.txt"))
                .split("\\R\\R"))
        .skip(1)
        .map(text -> text.lines().toList())
        .map(lines -> Arguments.of(lines.get(0), lines.subList(1, lines.size())));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("matrices")
  void eachReportLeavesTheOrderAsTheMatrixHasIt(String name, List<String> rows) {
    RecordedCopy recorded = new RecordedCopy();
    for (int second = 0; second < rows.size() - 1; second++) {
      String[] sides = rows.get(second).split(" > ", -1);
      List<String> words = List.of(sides[0].split(" ", -1));
      recorded.apply(
          second,
          "35=%s|%s|1=MM1|55=CALL|54=1|37=O1|11=X|17=E%s|44=5|31=5|150=%s|39=%s|151=%s|14=%s"
              .formatted(
                  words.get(0).equals("reject") ? "9" : "8",
                  String.join("|", words.subList(4, words.size())),
                  second,
                  words.get(0),
                  words.get(1),
                  words.get(2),
                  words.get(3)));
      recorded.restart();

      String[] shown = (sides[1] + "@5").split("@", -1);
      assertThat(recorded.best("MM1", "CALL"))
          .as("%s: %s", name, rows.get(second))
          .isEqualTo(shown[0].equals("0") ? "0x0 0x0" : shown[1] + "x" + shown[0] + " 0x0");
    }

    Map<String, Double> sizeById = new HashMap<>();
    for (Event event : recorded.events) {
      if (event instanceof Event.Fill fill) {
        sizeById.put(fill.id(), fill.size());
      } else if (event instanceof Event.Bust bust) {
        sizeById.replace(bust.id(), bust.size());
      }
    }
    assertThat("position " + sizeById.values().stream().mapToLong(Double::longValue).sum())
        .isEqualTo(rows.get(rows.size() - 1));
  }
}

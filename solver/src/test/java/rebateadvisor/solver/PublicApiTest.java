package rebateadvisor.solver;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** A program written against any release must still compile and run. */
class PublicApiTest {
  private static final Set<String> released = new HashSet<>();
  private static SortedSet<String> present;

  @BeforeAll
  static void read() throws Exception {
    present = PublicApi.lines();
    try (Stream<Path> lists = Files.list(Path.of("src/test/resources/api"))) {
      for (Path list : lists.toList()) {
        released.addAll(Files.readAllLines(list));
      }
    }
    assertThat(released).isNotEmpty();
  }

  @Test
  void allThatWasReleasedIsStillThere() {
    assertThat(
            released.stream()
                .filter(
                    line -> !present.contains(line) && !line.contains(PublicApi.MUST_IMPLEMENT)))
        .isEmpty();
  }

  @Test
  void aUsersImplementationNeedsNoNewMethod() {
    assertThat(added(PublicApi.MUST_IMPLEMENT))
        .noneMatch(type -> released.contains(type + " may be extended"));
  }

  @Test
  void aNewPublicTypeIsOneThatTheLibrarysGuideNames() throws Exception {
    String guide = Files.readString(Path.of("../docs/guides/library.md"));

    assertThat(added(PublicApi.TYPE))
        .allMatch(
            type ->
                guide.contains(
                    "`" + type.substring(type.lastIndexOf('.') + 1).replace('$', '.') + "`"));
  }

  /** The types that have gained a line of this kind. */
  private static List<String> added(String kind) {
    return present.stream()
        .filter(line -> line.contains(kind) && !released.contains(line))
        .map(line -> line.substring(0, line.indexOf(' ')))
        .toList();
  }
}

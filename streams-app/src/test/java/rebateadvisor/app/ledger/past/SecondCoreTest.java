package rebateadvisor.app.ledger.past;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SecondCoreTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 4_095, 4_096, 4_097, 40_960, 50_000})
  void everyItemComesOnceAndInOrder(int count) {
    List<Integer> items = IntStream.range(0, count).boxed().toList();
    List<Integer> ahead = new ArrayList<>();
    List<Integer> behind = new ArrayList<>();

    SecondCore.ahead(items.iterator(), each -> each).forEachRemaining(ahead::add);
    SecondCore.<Integer, Integer>behind(items::forEach, each -> each, behind::add);

    assertThat(ahead).isEqualTo(items).isEqualTo(behind);
  }

  @Test
  void aFailureOnTheOtherThreadIsTheCallers() {
    List<Integer> items = IntStream.range(0, 50_000).boxed().toList();
    Function<Integer, Integer> work = each -> 1 / (each - 20_000);

    assertThatThrownBy(() -> SecondCore.ahead(items.iterator(), work).forEachRemaining(any -> {}))
        .isInstanceOf(ArithmeticException.class);
    assertThatThrownBy(() -> SecondCore.behind(items::forEach, work, any -> {}))
        .isInstanceOf(ArithmeticException.class);
  }
}

package rebateadvisor.precompute.validation;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.simulation.Outcome;

class EarningsTest {
  private static final Book BOOK = ModelFile.readBook(Path.of("../examples/book.yaml"));

  /** An hour in which she loses 4 points before rebates, and the touch earns nothing. */
  private static Earnings hour(double rebates, double penalty) {
    Outcome follow =
        new Outcome(3600, 3600, 0, 5400, 0, 10, 0, 0, 0, rebates, rebates - 4, 0, 0, 0, penalty);
    List<Outcome> idle = List.of(new Outcome(3600, 3600, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0));
    return new Earnings(
        BOOK, Map.of(Play.FOLLOW, List.of(follow), Play.TOUCH, idle, Play.UNPAID, idle), true, 1);
  }

  @Test
  void aScheduleThatCoversHerMoneyButNotHerPenaltyFails() {
    assertThat(hour(6, 1).held()).isTrue();
    assertThat(hour(6, 3).earned(Play.FOLLOW).value()).isEqualTo(200);
    assertThat(hour(6, 3).held()).isFalse();
  }

  @Test
  void payIsWeighedAgainstHerLossWithHerPenaltyAndTheTicksSaved() {
    assertThat(hour(15, 1).costOverLossWithPenalty().value()).isEqualTo(3);
    assertThat(hour(15, 1).ticksSaved().value()).isEqualTo(1.5);
    assertThat(hour(15, 1).costPerTick().value()).isEqualTo(1000);
    assertThat(hour(15, 1).overpaid()).isFalse();
    assertThat(hour(16, 1).overpaid()).isTrue();
  }
}

package rebateadvisor.solver.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Roster;

class FractionalLotTest {
  private static Book book(String lot) {
    Book whole = MadeUpMarket.joint("A");
    return new Book(
        whole.name(),
        whole.ladder(),
        whole.spreadLevels(),
        whole.options(),
        whole.maker(),
        whole.fees(),
        whole.rebate(),
        whole.numerics(),
        new BigDecimal(lot),
        whole.multiplier(),
        Roster.EMPTY,
        null,
        null);
  }

  @Test
  void aWholeLotIsTheSameBookHoweverItIsSpelt() {
    assertThat(book("1.00")).isEqualTo(MadeUpMarket.joint("A"));
    assertThat(book("2E+1").lotSize()).isEqualTo(20);
  }

  @Test
  void aFractionIsNeverGivenAsAWholeNumber() {
    assertThatThrownBy(book("2.5")::lotSize).hasMessageContaining("use contractsPerLot()");
  }

  @Test
  void lotsAndContractsConvertExactly() {
    Book book = book("0.1");
    assertThat(book.lots(0.15)).isEqualTo(1.5);
    assertThat(book.lots(0.1 + 0.2)).isEqualTo(3);
    assertThat(book.contracts(-3)).hasToString("-0.3");
    assertThat(book.contracts(200)).hasToString("20");
  }

  @Test
  void aLotOutsideTheLimitsIsRefused() {
    for (String lot : List.of("0", "-0.1", "0.00001", "0.12345", "1000000.1", "1e999999999")) {
      assertThatThrownBy(() -> book(lot))
          .hasMessageContaining("lot_size must be from 0.0001 to 1000000");
    }
  }

  @Test
  void aQuoteFillsOnceItsFractionHasTraded() {
    FillQueue queue = new FillQueue(0.1);
    List<Regime> filled = new ArrayList<>();
    queue.join(0.2);
    queue.trade(0.05, filled::add);
    assertThat(filled).isEmpty();
    queue.trade(0.25, filled::add);
    assertThat(filled).containsExactly(Regime.IMPROVE, Regime.TOUCH);
  }

  @Test
  void countsOfAnotherFractionAreRefused() throws IOException {
    ByteArrayOutputStream stored = new ByteArrayOutputStream();
    MadeUpMarket.count(book("0.1")).write(new DataOutputStream(stored));
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(stored.toByteArray()));
    assertThatThrownBy(() -> Counts.read(in, book("0.2"))).hasMessageContaining("lot_size");
  }
}

package rebateadvisor.app.models.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.model.Book;

class RoutesTest {
  @Test
  void refusesOneBookTooManyButNotANewVersion() {
    Routes routes = new Routes(1);
    Book first = ModelFile.parse(Fixtures.MODEL, "first").book();
    Book second = ModelFile.parse(Fixtures.OTHER_MODEL, "second").book();
    routes.add(first);
    routes.add(first);

    assertThatThrownBy(() -> routes.add(second))
        .hasMessageContaining("at most 1 books may be in service, but QQQ-270115");

    routes.remove(first.name());
    routes.add(second);
    assertThat(routes.bookOf(Fixtures.quote(0, "QQQ270115C00600000", "1.00", "1.10")))
        .isEqualTo(second);
  }
}

package rebateadvisor.solver.design;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.DeltaRange;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.ModelSketch;
import rebateadvisor.solver.model.RateOverride;
import rebateadvisor.solver.model.ScheduleKind;
import rebateadvisor.solver.model.Tiers;

/** Builds kinds of schedule for tests. */
final class Kind {
  private boolean constant;
  private Tiers tiers;
  private ScheduleKind.Lift lift = ScheduleKind.Lift.NONE;
  private DeltaRange band = DeltaRange.ALL;
  private boolean freeToQuote;
  private final List<RateOverride> overrides = new ArrayList<>();

  Kind constant() {
    constant = true;
    return this;
  }

  Kind tiers(Tiers value) {
    tiers = value;
    return this;
  }

  Kind lift(ScheduleKind.Lift value) {
    lift = value;
    return this;
  }

  Kind band(double limit) {
    band = new DeltaRange(BigDecimal.valueOf(-limit), BigDecimal.valueOf(limit));
    return this;
  }

  Kind free() {
    freeToQuote = true;
    return this;
  }

  Kind override(RateOverride override) {
    overrides.add(override);
    return this;
  }

  ScheduleKind build() {
    return new ScheduleKind(constant, tiers, lift, band, freeToQuote, overrides);
  }

  Design design(ModelSketch sketch) {
    Model model = sketch.build();
    Book book = model.book();
    return RebateDesigner.design(
        model.withBook(book.withRebate(book.rebate().withKind(build()))), 1);
  }
}

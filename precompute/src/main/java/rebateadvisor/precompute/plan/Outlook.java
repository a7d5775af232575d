package rebateadvisor.precompute.plan;

import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** What the schedules of some books cost and buy in a month of {@code hours} trading hours. */
public record Outlook(List<BookOutlook> books, double hours) {
  /** The sum of an hourly figure over the books, for a month. */
  public double perMonth(ToDoubleFunction<BookOutlook> perHour) {
    return hours * books.stream().mapToDouble(perHour).sum();
  }

  /** The mean of a figure over all the books' options. */
  public double perOption(ToDoubleFunction<BookOutlook> figure) {
    return books.stream()
            .mapToDouble(book -> book.planned().options() * figure.applyAsDouble(book))
            .sum()
        / options();
  }

  public int options() {
    return books.stream().mapToInt(book -> book.planned().options()).sum();
  }

  public double costPerMonth() {
    return perMonth(book -> book.planned().cost());
  }

  public double ticksSaved() {
    return perOption(book -> book.planned().ticksSaved());
  }

  /** Null if no book names one. */
  public @Nullable String currency() {
    return books.stream()
        .map(book -> book.book().currency())
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }
}

package rebateadvisor.precompute.report;

import static j2html.TagCreator.div;
import static j2html.TagCreator.each;
import static j2html.TagCreator.p;
import static j2html.TagCreator.table;
import static j2html.TagCreator.tbody;
import static j2html.TagCreator.td;
import static j2html.TagCreator.th;
import static j2html.TagCreator.thead;
import static j2html.TagCreator.tr;

import j2html.tags.DomContent;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.text.Words;

/** The page's recurring parts. Every text goes through j2html, which escapes it. */
final class Markup {
  private Markup() {}

  static DomContent panels(Stream<DomContent> figures) {
    return div().withClass("panels").with(figures);
  }

  static DomContent grid(List<String> header, List<List<String>> rows) {
    return div(table(
            thead(tr(each(header, name -> th(name)))),
            tbody(each(rows, row -> tr(each(row, cell -> td(cell)))))))
        .withClass("scroll");
  }

  /** To three digits or the whole unit, whichever says more. */
  static String amount(double value) {
    return !Double.isFinite(value)
        ? "–"
        : Math.abs(value) >= 100 ? String.format(Locale.ROOT, "%,.0f", value) : Words.number(value);
  }

  static String money(double value, @Nullable String currency) {
    return (currency == null || !Double.isFinite(value) ? "" : currency + "\u00a0") + amount(value);
  }

  static DomContent warnings(List<String> warnings) {
    return each(warnings, warning -> p("Warning: " + warning + ".").withClass("warning"));
  }
}

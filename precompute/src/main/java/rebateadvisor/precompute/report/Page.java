package rebateadvisor.precompute.report;

import static j2html.TagCreator.a;
import static j2html.TagCreator.body;
import static j2html.TagCreator.document;
import static j2html.TagCreator.each;
import static j2html.TagCreator.footer;
import static j2html.TagCreator.h1;
import static j2html.TagCreator.h2;
import static j2html.TagCreator.head;
import static j2html.TagCreator.meta;
import static j2html.TagCreator.nav;
import static j2html.TagCreator.p;
import static j2html.TagCreator.rawHtml;
import static j2html.TagCreator.script;
import static j2html.TagCreator.section;
import static j2html.TagCreator.style;
import static j2html.TagCreator.text;

import j2html.TagCreator;
import j2html.tags.DomContent;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import org.apache.commons.io.IOUtils;

/** One HTML file that loads nothing from elsewhere, and prints on A4. */
final class Page {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final String LOAD_NOTHING =
      "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

  record Section(String heading, DomContent content) {
    String id() {
      return heading.toLowerCase(Locale.ROOT).replace(' ', '-');
    }
  }

  private Page() {}

  static String of(String title, DomContent opening, List<Section> parts) {
    return document(
        TagCreator.html(
                head(
                    meta().withCharset("utf-8"),
                    meta().attr("http-equiv", "Content-Security-Policy").withContent(LOAD_NOTHING),
                    meta().withName("viewport").withContent("width=device-width, initial-scale=1"),
                    TagCreator.title(title),
                    style(resource(UPLOT + "uPlot.min.css"), resource("/report/report.css"))),
                body(
                    h1(title),
                    opening,
                    nav(
                        each(
                            parts,
                            part -> each(a(part.heading).withHref("#" + part.id()), text(" ")))),
                    each(parts, part -> section(h2(part.heading), part.content).withId(part.id())),
                    footer(
                        p(
                            "Made by Rebate Advisor, after Cohen, Drake, Guo and Reisinger,"
                                + " Liquidity Provision and Rebate Design in Option Markets. Charts"
                                + " by uPlot, © Leon Sorokin, under the MIT licence.")),
                    script(resource(UPLOT + "uPlot.iife.min.js")),
                    script(resource("/report/report.js"))))
            .withLang("en"));
  }

  private static DomContent resource(String name) {
    try {
      return rawHtml(IOUtils.resourceToString(name, StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

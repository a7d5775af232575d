import { get } from "./api.js";
import { h } from "./dom.js";
import { bookAndMaker } from "./firm-choice.js";
import { clock, dateTime, fixed } from "./format.js";
import { empty, input, link, note, panel, select, table, SPANS } from "./parts.js";
import { href } from "./route.js";
import { iso, seconds, stretchColumns } from "./view-timeline.js";

const USUAL_SECONDS = 60;

export async function explain(params, firm) {
  const { book, maker, controls } = bookAndMaker(params, firm);
  const latest = params.to ?? book?.accrued_to;
  if (!book || !latest) return panel("Explain", controls, empty("Nothing has accrued in this book yet."));
  const until = input("Until", "to", latest, "text");
  if (!/T\d\d:\d\d.*(Z|[+-]\d\d:\d\d)$/.test(latest) || !(seconds(latest) > 0)) {
    return panel("Explain", [until, controls], empty("Give a time such as 2023-10-23T14:05:00Z."));
  }
  const span = SPANS.find(([each]) => String(each) === params.span)?.[0] ?? USUAL_SECONDS;
  const end = Math.ceil(seconds(latest));
  const here = { book: book.book, maker, span: params.span, to: iso(end) };
  // The address holds the time, so that the rows stand still while they are read.
  if (!params.to) history.replaceState(null, "", href("explain", here));
  const data = await get("firm/explain", { ...here, span: null, from: iso(end - span) });
  const sum = (field) => fixed(data.stretches.reduce((total, row) => total + row[field], 0));
  const shown = { Period: `${dateTime(data.from)} to ${clock(data.to)} UTC`, Rebate: sum("rebate"), Withheld: sum("withheld") };
  return panel("Explain",
    [
      until,
      controls,
      select("Span", "span", String(span), SPANS.map(([each, text]) => [String(each), text])),
      link("Earlier", "explain", { ...here, to: iso(end - span) }),
      link("Later", "explain", { ...here, to: iso(end + span) }),
      link("Latest", "explain", { ...here, to: null }),
    ],
    data.warnings.map((text) => h("p.notice.warning", text)),
    h("dl.facts", Object.entries(shown).map(([name, value]) => h("div", h("dt", name), h("dd", value)))),
    data.stretches.length
      ? table("stretches", [{ title: "Option", kind: "name", cell: (row) => row.symbol }, ...stretchColumns(book)], data.stretches)
      : empty("None of this maker's time counts in this period."),
    note("A row is time in which nothing that decides the pay changed, or a fill. Rows of the class operator, at the end, are what the exchange excluded."));
}

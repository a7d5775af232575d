import { get } from "./api.js";
import { h } from "./dom.js";
import { bookAndMaker } from "./firm-choice.js";
import { fixed, inZone, plain } from "./format.js";
import { empty, facts, input, link, note, panel, select, table, SPANS } from "./parts.js";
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
  const here = { book: book.book, maker, symbol: params.symbol, span: params.span, to: iso(end) };
  // The address holds the time, so that the rows stand still while they are read.
  if (!params.to && location.hash === href("explain", params)) history.replaceState(null, "", href("explain", here));
  const data = await get("firm/explain", { ...here, span: null, cut: true, from: iso(end - span) });
  const local = (ts) => inZone(ts, firm.zone).slice(0, 19);
  const shown = { Period: `${local(data.from)} to ${local(data.to).slice(11)}, ${firm.zone}`, Rebate: fixed(data.rebate, 4), Withheld: fixed(data.withheld, 4) };
  return panel("Explain",
    [
      until,
      controls,
      input("Option", "symbol", params.symbol),
      select("Span", "span", String(span), SPANS.map(([each, text]) => [String(each), text])),
      link("Earlier", "explain", { ...here, to: iso(end - span) }),
      link("Later", "explain", { ...here, to: iso(end + span) }),
      link("Latest", "explain", { ...here, to: null }),
    ],
    data.warnings.map((text) => h("p.notice.warning", text)),
    seconds(book.accrued_to ?? "") < end - 1 && h("p.notice.warning", `The ledger has got to ${local(book.accrued_to)}, so this period is not complete.`),
    data.cut && h("p.notice.warning", `The totals are whole, but only the first ${plain(data.stretches.length)} rows are listed. Give an option to see all of its rows.`),
    facts(shown),
    data.stretches.length
      ? table("stretches", [{ title: "Option", kind: "name", cell: (row) => row.symbol }, ...stretchColumns(book, firm.zone)], data.stretches)
      : empty("None of this maker's time counts in this period."),
    note("A row is time in which nothing that decides the pay changed, or a fill. Rows of the class operator, at the end, are what the exchange excluded."));
}

import { get } from "./api.js";
import { h } from "./dom.js";
import { bookAndMaker } from "./firm-choice.js";
import { inZone, plain, ratesOf } from "./format.js";
import { empty, input, matches, muted, note, panel, select, table, version } from "./parts.js";
import { href, queryOf } from "./route.js";

/** A schedule can be long, and changes only with its model. */
let kept;

export async function schedule(params, firm) {
  const { book, maker, controls } = bookAndMaker(params, firm);
  if (!book) return empty("No book is in service.");
  const { models } = await get("firm/models", { book: book.book });
  const local = (ts) => inZone(ts, firm.zone).slice(0, 19);
  const shown = (models.find(({ model }) => model === params.model) ?? models[0]).model;
  const dates = ({ from, to }) => `${from ? local(from) : "the start"} to ${to ? local(to) : "now"}`;
  const next = params.model === "next" && book.next_model;
  const asked = { book: book.book, maker, model: next ? "next" : shown };
  if (kept?.book !== book.book || kept.maker !== maker || kept.model !== (next || shown)) kept = await get("firm/schedule", asked);
  const { unit, text } = ratesOf(kept.lines);
  const bound = (title, field) => ({ group: "Portfolio delta, lots", title, kind: "num", cell: (row) => (row[field] == null ? muted("any") : plain(row[field])) });
  return panel("Schedule",
    [h("a", { href: `api/firm/schedule.csv${queryOf(asked)}`, download: "" }, "Download CSV"), controls,
      select(`In force, ${firm.zone}`, "model", shown, models.map((each) => [each.model, dates(each)])), input("Option", "option", params.option)],
    book.next_model && note(`The rates change at ${local(book.next_from)}. `, next ? "These are the new ones. " : "",
      h("a", { href: href("schedule", { ...params, model: next ? undefined : "next" }) }, next ? "Show today's rates" : "Show the new rates")),
    table("schedule", [
      { title: "Option", kind: "name", cell: (row) => row.symbol },
      { title: "Side", cell: (row) => row.side },
      { title: "Spread", unit: "ticks", kind: "num", cell: (row) => row.spread_ticks },
      bound("From", "delta_from"),
      bound("To", "delta_to"),
      { group: "Terms", title: "Target", cell: (row) => h(`span.${row.target}`, row.target) },
      { group: "Terms", title: "Improve", unit, kind: "num", cell: (row) => text(row, "improve", book) },
      { group: "Terms", title: "Touch", unit, kind: "num", cell: (row) => text(row, "touch", book) },
    ], kept.lines.filter((line) => matches(params.option, line.symbol))),
    note("Model ", version(kept.model), ". A rate for an hour is for one lot, and the download has it in price points a second. A rate per contract is paid on fills, at any position. Nothing is paid per second on a side that the maker's limit closes."));
}

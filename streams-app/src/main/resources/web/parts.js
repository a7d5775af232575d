// The pieces that several views share.
import { h } from "./dom.js";
import { count, NONE, plain, words } from "./format.js";
import { href, route } from "./route.js";

const PAGE_ROWS = 200;
/** Columns of the kind `extra` need a wider window than this, and those of the kind `minor` are left out on a phone. */
const WIDE_PIXELS = 1400;
const MAKER_ALERTS = ["off_target", "near_limit", "over_limit", "presence_at_risk", "locked_own_quote", "flicker", "stamped_ahead"];
const STATE_TONES = { live: "good", closed: "info", stale: "warning", silent: "critical" };

export const chip = (text, tone = "", title) => h(`span.chip.${tone}`, { title }, text);
export const stateChip = (state) => chip(state, STATE_TONES[state]);
export const isAboutMaker = (alert) => Boolean(alert.evidence) || MAKER_ALERTS.includes(alert.kind);
export const timelineOf = ({ kind, book, subject, evidence }) =>
  kind === "presence_at_risk"
    ? href("presence", { firm: subject })
    : href("timeline", { book, maker: subject, symbol: evidence?.symbol, to: evidence?.to, span: evidence && spanOf(evidence) });
export const SPANS = [[10, "10 s"], [60, "1 min"], [300, "5 min"], [900, "15 min"], [3600, "1 h"]];
const spanOf = ({ from, to }) => (SPANS.find(([seconds]) => 1000 * seconds >= Date.parse(to) - Date.parse(from)) ?? SPANS.at(-1))[0];
export const latestMonth = (books) => books.map((book) => book.day).filter(Boolean).sort().at(-1)?.slice(0, 7);
export const facts = (shown) => h("dl.facts", Object.entries(shown).map(([name, value]) => value != null && h("div", h("dt", name), h("dd", value))));
export const alertChip = (alert) => h("a", { href: timelineOf(alert) }, chip(words(alert.kind), alert.severity, alert.message));
export const link = (text, view, params) => h("a", { href: href(view, params) }, text);
export const empty = (...text) => h("p.empty", text);
export const note = (...text) => h("p.note", text);
export const muted = (...text) => h("span.muted", text);
export const version = (id) => h("code", { title: id }, id.slice(0, 12));
export const noBooks = ({ ready }) =>
  ready ? empty("No book is in service. Start one with ", h("code", "serve --tables"), ".") : empty("The service is starting…");

export const panel = (title, controls, ...body) =>
  h("section", h("div.bar", h("h2", title), controls), body);

/** Choices are [value, text]. A change sets the parameter in the address. */
export const select = (label, param, value, choices) =>
  h("label", { "data-key": param }, label, h("select", { "data-param": param, "data-value": value ?? "" },
    choices.map(([key, text]) => h("option", { value: key, selected: key === (value ?? "") && "" }, text))));

export const input = (label, param, value, type = "search") =>
  h("label", { "data-key": param }, label, h("input", { type, step: type === "number" && "any", value: value ?? "", "data-param": param, "data-value": value ?? "" }));

export const bookSelect = (books, chosen, ...first) =>
  select("Book", "book", chosen, [...first, ...books.map(({ book }) => [book, book])]);

/** Whether any of the texts holds what was typed in a filter. */
export const matches = (typed, ...texts) => texts.some((text) => text.toLowerCase().includes((typed ?? "").toLowerCase()));

/** A bar of [share, tone] segments, from the left. */
export const meter = (...segments) =>
  h("span.meter", segments.map(([share, tone]) => h(`i.${tone}`, { style: { width: `${Math.min(1, share) * 100}%` } })));

/**
 * A table. A column has a `title` and a `cell` of a row, and may have a `unit`, a `kind` (its CSS classes) and a
 * `group` that heads it together with its neighbours. Long tables come in pages, counted by the parameter `pager`.
 */
export function table(name, columns, rows, { rowKind = () => "", pager = "page" } = {}) {
  const shown = columns.filter((column) => column && !(column.kind?.includes("extra") && innerWidth <= WIDE_PIXELS));
  const { view, params } = route();
  const pages = Math.ceil(rows.length / PAGE_ROWS);
  const page = Math.max(1, Math.min(pages, Math.floor(Number(params[pager])) || 1));
  const start = (page - 1) * PAGE_ROWS;
  const kind = (column, index) => `${column.kind ?? ""}.${index && column.group !== shown[index - 1].group ? "edge" : ""}`;
  const pageLink = (text, to) => to >= 1 && to <= pages && link(text, view, { ...params, [pager]: to });
  return [
    h(`div.scroll.${name}`, { tabindex: 0 }, h("table",
      h("thead", groupRow(shown), h("tr", shown.map((column, index) =>
        h(`th.${kind(column, index)}`, { scope: "col", "data-group": column.group?.length <= 7 && column.group }, column.title, column.unit && h("small", column.unit))))),
      h("tbody", rows.slice(start, start + PAGE_ROWS).map((row, at, onPage) =>
        h(`tr.${rowKind(row, onPage[at - 1])}`, shown.map((column, index) =>
          h(`td.${kind(column, index)}`, column.cell(row) ?? NONE))))))),
    pages > 1 && h("p.note.pager", `${plain(start + 1)} to ${plain(Math.min(rows.length, start + PAGE_ROWS))} of ${count(rows.length, "row")}`,
      pageLink("Previous", page - 1), pageLink("Next", page + 1)),
  ];
}

function groupRow(columns) {
  const groups = [];
  for (const { group } of columns) {
    if (groups.length && groups.at(-1).group === group) groups.at(-1).span++;
    else groups.push({ group, span: 1 });
  }
  return groups.length > 1 &&
    h("tr.groups", groups.map(({ group, span }, index) => h(`th.${index ? "edge" : ""}`, { colspan: span }, group)));
}

/** Says why a book's figures cannot be trusted, if so. */
export function stateWarning(state) {
  const text = {
    stale: "The feed has gone silent. These are its last prices, and all advice is withdrawn.",
    closed: "The market is closed.",
    silent: "No instance has reported on this book lately. This is its last known picture.",
  }[state];
  return text && h(`p.notice.${STATE_TONES[state]}`, text);
}

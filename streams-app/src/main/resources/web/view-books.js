import { booksAndChoice, get } from "./api.js";
import { h } from "./dom.js";
import { age, dateTime, fixed, NONE, percent, plain, price, ratesOf, signed, words } from "./format.js";
import { chip, empty, input, link, matches, meter, muted, noBooks, note, panel, select, stateChip, stateWarning, table, version } from "./parts.js";

const FLAG_TONES = { over_limit: "critical", off_target: "warning", locks_own_quote: "warning", too_wide: "warning" };

export const flags = (advice) => advice?.flags.map((flag) => [" ", chip(words(flag), FLAG_TONES[flag])]);

export async function books(params, status) {
  const { books: all, book } = await booksAndChoice(params);
  if (!book) return noBooks(status);
  const { state, snapshot } = await get("advice", { book: book.book, maker: params.maker });
  return [overview(all, book, params, status), ...(snapshot ? detail(book, state, snapshot, params) : [nothingYet(book)])];
}

function overview(all, chosen, params, status) {
  const rows = all.filter((row) => matches(params.find, row.book, row.state));
  return panel("Books", all.length > 5 && input("Filter", "find", params.find), table("books", [
    { title: "Book", kind: "name", cell: (row) => link(row.book, "books", { book: row.book, find: params.find, books: params.books }) },
    { title: "State", cell: (row) => stateChip(row.state) },
    { title: "Alerts", cell: (row) => (row.alerts ? link(chip(row.alerts, row.worst_alert), "alerts", { book: row.book }) : null) },
    { title: "Options", unit: "usable / all", kind: "num.minor", cell: (row) => (row.options ? `${row.options_quoted} / ${row.options}` : null) },
    { title: "Makers", kind: "num.minor", cell: (row) => row.makers },
    { title: "Rebate today", unit: "money", kind: "num", cell: (row) => fixed(row.rebate) },
    { title: "Drift", unit: "of threshold", kind: "num.minor", cell: driftCell },
    { title: "Model", kind: "minor", cell: (row) => [link(version(row.model), "models", { book: row.book }), row.proposal && chip("proposal waits", "warning")] },
    { title: "Model age", kind: "num.minor", cell: (row) => age(row.live_since, status.ts) },
    { title: "Last event", unit: "UTC", kind: "num.minor", cell: (row) => dateTime(row.event_time) },
  ], rows, { pager: "books", rowKind: (row) => (row === chosen && all.length > 1 ? "chosen" : "") }));
}

const wholePercent = (share) => `${fixed(100 * share, 0)}%`;

const driftCell = ({ drift_score: score }) =>
  score == null ? null : [percent(score), meter([score, score >= 1 ? "warning" : "touch"])];

const nothingYet = (book) =>
  panel(book.book, null, empty(book.state === "retired" ? ["This book is retired. It still has its ", link("models", "models", { book: book.book }), ", ", link("statements", "statement", { book: book.book }), " and ", link("timelines", "timeline", { book: book.book }), "."] : "No quote or position has come for this book yet."));

function detail(book, state, snapshot, params) {
  const makers = snapshot.makers.filter(({ maker }) => !params.maker || maker === params.maker);
  const rows = snapshot.options
    .filter((option) => matches(params.option, option.symbol))
    .flatMap((option) =>
      option.status === "ok" && makers.length
        ? makers.map((maker) => ({ book, option, maker, advice: maker.advice[option.symbol] }))
        : [{ option }]);
  const controls = [
    select("Maker", "maker", params.maker, [["", "All"], ...snapshot.makers.map(({ maker }) => [maker, maker])]),
    input("Option", "option", params.option),
  ];
  return [
    panel(`Advice in ${snapshot.book}`, controls,
      stateWarning(state),
      rows.length ? adviceTable(snapshot, rows) : empty("No option matches the filter."),
      snapshot.makers.length === 0 && note("No maker has sent a position, so there is nobody to advise."),
      snapshot.advice_cut && note("This book is too large to show every maker's advice; rebate.advice has it all."),
      note("Improve is one tick inside the best price, touch is at it. The rebate in bold is the advised regime's. ",
        "★ marks advice that the rebate has changed. The LUB is the most that the regime off target may be paid. ",
        "Where makers share one lot, Share is the part that she holds or would get by quoting now.")),
    state !== "stale" && makers.length > 0 && hedges(snapshot, makers),
  ];
}

function adviceTable(snapshot, rows) {
  const market = (title, unit, cell) => ({ group: "Market", title, unit, kind: "num.once.minor", cell: ({ option }) => cell(option) });
  return table("advice", [
    { title: "Option", kind: "name.once", cell: ({ option }) => link(option.symbol, "curve", { book: snapshot.book, symbol: option.symbol }) },
    market("Bid", "points", (option) => price(option.bid)),
    market("Ask", "points", (option) => price(option.ask)),
    market("Spread", "ticks", (option) => option.spread_ticks),
    { title: "Maker", kind: "name.wraps", cell: ({ option, maker, advice }) => maker ? [maker.maker, flags(advice)] : (option.status === "ok" ? null : option.closed ? chip("closed") : chip(words(option.status), "warning")) },
    ...sideColumns("bid", "Her bid", rows),
    ...sideColumns("ask", "Her ask", rows),
  ], rows, { rowKind: (row, above) => (row.option === above?.option ? "repeat" : "") });
}

export function sideColumns(side, group, rows) {
  const quotes = rows.flatMap(({ advice }) => (advice ? [advice.bid, advice.ask] : []));
  const { unit, text, lub } = ratesOf(quotes);
  const column = (title, unit, kind, cell) => ({ group, title, unit, kind, cell: ({ advice, book }) => (advice ? cell(advice[side], book) : null) });
  const rebate = (regime) => (quote, book) => h(quote.regime === regime ? "b" : "span.muted", text(quote, regime, book));
  return [
    column("Advice", null, "regime", (quote) => [
      h(`span.${quote.regime}`, words(quote.regime)),
      quote.regime !== quote.unpaid_regime && h("span.star", { title: `Unpaid, she would ${words(quote.unpaid_regime)}` }, " ★"),
    ]),
    column("Price", "points", "num.minor", (quote) => price(quote.price)),
    quotes.some((quote) => quote.share < 1) && column("Share", "of the lot", "num.minor", (quote) => wholePercent(quote.share)),
    column("Improve", unit, "num.rate.minor", rebate("improve")),
    column("Touch", unit, "num.rate.minor", rebate("touch")),
    column("LUB", unit, "num.rate.extra", (quote, book) => muted(lub(quote, book))),
  ].filter(Boolean);
}

function hedges(snapshot, makers) {
  const legs = ({ hedge }) => Object.entries(hedge).map(([symbol, contracts]) =>
    h("span.leg", h("b", `${contracts > 0 ? "Buy" : "Sell"} ${plain(Math.abs(contracts))}`), ` ${symbol}`));
  return panel("Hedges", null, table("hedges", [
    { title: "Maker", kind: "name", cell: (row) => row.maker },
    { title: "Delta", unit: "lots, against limit", kind: "num", cell: (row) => `${signed(row.delta)} / ±${plain(row.delta_limit)}` },
    { title: "Advised market order", unit: "contracts", kind: "text", cell: (row) => (legs(row).length ? legs(row) : muted(NONE)) },
  ], makers, { pager: "hedges" }));
}

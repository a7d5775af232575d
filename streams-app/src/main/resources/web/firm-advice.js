import { h } from "./dom.js";
import { clock, plain, signed, words } from "./format.js";
import { bookSelect, chip, empty, input, matches, note, panel, select, table } from "./parts.js";
import { route } from "./route.js";
import { flags, sideColumns } from "./view-books.js";

/** Several missed heartbeats. */
const LOST_AFTER_MILLIS = 5000;

const adviceByKey = new Map();
let stream;
let current = false;
let heardAt = 0;

/** Opens the stream, or opens it again if it has ended or gone quiet. Each opening brings all her advice afresh. */
function listen() {
  if (stream && Date.now() - heardAt < LOST_AFTER_MILLIS) return;
  stream?.close();
  current = false;
  heardAt = Date.now();
  adviceByKey.clear();
  stream = new EventSource(new URL("api/firm/advice", location.origin + location.pathname));
  const on = (name, take) => stream.addEventListener(name, ({ data }) => {
    heardAt = Date.now();
    take(data);
  });
  on("advice", (data) => {
    const row = JSON.parse(data);
    if (row.status === "retired") adviceByKey.delete(`${row.maker}|${row.symbol}`);
    else adviceByKey.set(`${row.maker}|${row.symbol}`, row);
  });
  on("current", () => (current = true));
  on("heartbeat", () => {});
  for (const name of ["end", "error"]) {
    on(name, () => {
      stream.close();
      current = false;
    });
  }
}

/** A browser allows only six connections to one server, so the stream is held only while its view is shown. */
const isShown = () => !document.hidden && ["", "advice"].includes(route().view);

function hangUpUnlessShown() {
  if (isShown()) return;
  stream?.close();
  stream = null;
  current = false;
}

addEventListener("hashchange", hangUpUnlessShown);
document.addEventListener("visibilitychange", hangUpUnlessShown);

export async function advice(params, { books, makers }) {
  if (isShown()) listen();
  const controls = [
    bookSelect(books, params.book, ["", "All"]),
    select("Maker", "maker", params.maker, [["", "All"], ...makers.map((each) => [each, each])]),
    input("Option", "option", params.option),
  ];
  if (!current) return panel("Advice", controls, empty("Connecting to the stream of advice…"));
  const rows = [...adviceByKey.values()]
    .filter((row) => (!params.book || row.book === params.book) && (!params.maker || row.maker === params.maker) && matches(params.option, row.symbol))
    .sort((a, b) => a.symbol.localeCompare(b.symbol) || a.maker.localeCompare(b.maker));
  const silent = books.filter(({ book, state }) => state === "silent" && rows.some((row) => row.book === book));
  return [
    panel("Advice", controls,
      silent.map(({ book }) => h("p.notice.critical", `The service has not reported on ${book} lately, so its advice may be old.`)),
      rows.length ? adviceTable(rows, books) : empty(adviceByKey.size ? "No advice matches." : "There is no advice until one of your makers has a position reported."),
      note("Improve is one tick inside the best price, touch is at it. The rebate in bold is the advised regime's. ★ marks advice that the rebate has changed.")),
    hedges(rows),
  ];
}

function adviceTable(records, books) {
  const rows = records.map((row) => ({ ...row, book: books.find(({ book }) => book === row.book), advice: row.status === "ok" ? row : null }));
  return table("advice", [
    { title: "Option", kind: "name", cell: (row) => row.symbol },
    { title: "Maker", kind: "name.wraps", cell: (row) => [row.maker, row.advice ? flags(row) : [" ", chip(words(row.status), "warning")]] },
    { title: "Since", unit: "UTC", kind: "minor", cell: (row) => clock(row.ts) },
    { title: "Spread", unit: "ticks", kind: "num.minor", cell: (row) => row.spread_ticks },
    // The LUB is the exchange's concern.
    ...[...sideColumns("bid", "Bid", rows), ...sideColumns("ask", "Ask", rows)].filter(({ title }) => title !== "LUB"),
  ], rows);
}

/** The hedge is the same in all of a maker's advice in a book. */
function hedges(rows) {
  const byBookAndMaker = new Map(rows.filter((row) => row.status === "ok").map((row) => [JSON.stringify([row.book, row.maker]), row]));
  const legs = ({ hedge }) => Object.entries(hedge).map(([symbol, contracts]) =>
    h("span.leg", h("b", `${contracts > 0 ? "Buy" : "Sell"} ${plain(Math.abs(contracts))}`), ` ${symbol}`));
  return byBookAndMaker.size > 0 && panel("Hedges", null, table("hedges", [
    { title: "Book", kind: "name", cell: (row) => row.book },
    { title: "Maker", kind: "name", cell: (row) => row.maker },
    { title: "Delta", unit: "lots", kind: "num", cell: (row) => signed(row.portfolio_delta) },
    { title: "Advised market order", unit: "contracts", kind: "text", cell: (row) => (legs(row).length ? legs(row) : null) },
  ], [...byBookAndMaker.values()], { pager: "hedges" }));
}

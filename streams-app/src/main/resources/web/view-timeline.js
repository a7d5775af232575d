import { booksAndChoice, get } from "./api.js";
import { chart } from "./chart.js";
import { h } from "./dom.js";
import { clock, count, dateTime, fixed, inZone, perContract, perHour, rateText, plain, price, words } from "./format.js";
import { bookSelect, chip, empty, facts, input, link, muted, noBooks, note, panel, select, SPANS, table } from "./parts.js";
import { href, route } from "./route.js";
import { EVENT_COLUMNS } from "./view-cases.js";

const USUAL_SECONDS = 60;

/** Date.parse would drop all but milliseconds, and stretches can be shorter. */
export const seconds = (ts) => Date.parse(ts.replace(/\.\d+/, "")) / 1000 + Number(ts.match(/\.\d+/)?.[0] ?? 0);
export const iso = (time) => new Date(time * 1000).toISOString().replace(".000", "");

export async function timeline(params, status) {
  const { books, book } = await booksAndChoice(params);
  if (!book) return noBooks(status);
  const { entries, symbols: listed } = await get("models", { book: book.book });
  // A retired book has no ledger, so its statement says who was in it.
  const retiredAt = book.state === "retired" ? entries.find((entry) => entry.action === "retired")?.effective_from : null;
  const makers = retiredAt
    ? (await get("statement", { book: book.book, period: (seconds(params.to ?? "") > 0 ? params.to : retiredAt).slice(0, 7) })).accounts
    : (await get("makers", { book: book.book })).makers;
  const names = [...new Set([params.maker, ...makers.map((row) => row.maker)].filter(Boolean))];
  const symbols = [...new Set([params.symbol, ...listed].filter(Boolean))];
  const latest = params.to ?? book.accrued_to ?? (retiredAt && makers.map((row) => row.through).sort().at(-1));
  if (!names.length || !symbols.length || !(seconds(latest ?? "") > 0)) {
    const why = params.to && !(seconds(params.to) > 0) ? "Give a time such as 2023-10-23T13:30:00Z." : retiredAt ? "This book is retired, and nothing accrued in that month." : "Nothing has accrued in this book yet.";
    return panel("Timeline", [bookSelect(books, book.book), input("Until, UTC", "to", params.to, "text")], empty(why));
  }
  const span = SPANS.find(([each]) => String(each) === params.span)?.[0] ?? USUAL_SECONDS;
  const end = Math.ceil(seconds(latest));
  const here = { book: book.book, maker: names[0], symbol: symbols[0], span: params.span, to: iso(end) };
  // The address holds the time, so that the picture stands still while it is read.
  if (!params.to && route().view === "timeline" && href("", route().params) === href("", params)) history.replaceState(null, "", href("timeline", here));
  const data = await get("timeline", { ...here, span: null, from: iso(end - span) });
  const options = (list) => [...list].sort().map((each) => [each, each]);
  const controls = [
    link("Earlier", "timeline", { ...here, to: iso(end - span) }),
    link("Later", "timeline", { ...here, to: iso(end + span) }),
    link("Latest", "timeline", { ...here, to: null }),
    bookSelect(books, book.book),
    input("Until, UTC", "to", params.to ?? here.to, "text"),
    select("Maker", "maker", here.maker, options(names)),
    select("Option", "symbol", here.symbol, options(symbols)),
    select("Span", "span", String(span), SPANS.map(([each, text]) => [String(each), text])),
  ];
  const title = `${here.maker}, ${dateTime(data.from)} to ${clock(data.to)} UTC`;
  const notices = [data.cut && "There is too much to show, so this ends early. Choose a shorter span.", ...data.warnings];
  return [
    panel(
      title,
      controls,
      notices.filter(Boolean).map((text) => h("p.notice.warning", text)),
      data.stretches.length ? [totals(data), charts(data)] : empty("None of her time in this option counts in this period."),
      note("Late events count here at their own time, so this is what a settlement pays, before operators' exclusions."),
    ),
    data.events.length > 0 && panel("Trades and fills", null, table("events", EVENT_COLUMNS, data.events, { pager: "events" })),
    data.stretches.length > 0 && panel("Stretches", null, table("stretches", stretchColumns(book), data.stretches)),
  ];
}

function totals({ stretches, events }) {
  const sum = (field) => stretches.reduce((total, stretch) => total + stretch[field], 0);
  const fills = events.filter((event) => event.type === "fill").length;
  const shown = { Rebate: fixed(sum("rebate")), Withheld: fixed(sum("withheld")), Trades: `${plain(events.length - fills)}, with ${count(fills, "fill")} of hers` };
  return facts(shown);
}

function charts(data) {
  const timed = data.stretches.map((stretch) => ({ ...stretch, start: seconds(stretch.from), end: seconds(stretch.to) }));
  // A chart has one value for each time, so prints that share a stamp are drawn a microsecond apart.
  let last = 0;
  const events = data.events.map((event) => ({ ...event, at: (last = Math.max(seconds(event.ts), last + 1e-6)) }));
  const x = [...new Set([seconds(data.from), seconds(data.to), ...timed.flatMap(({ start, end }) => [start, end]), ...events.map(({ at }) => at)])].sort((a, b) => a - b);
  const [bids, asks] = ["bid", "ask"].map((side) => along(x, timed.filter((stretch) => stretch.side === side && !stretch.filled)));
  const fills = along(x, timed.filter((stretch) => stretch.filled));
  const field = (held, name) => held.map((at) => at.stretch?.[name] ?? null);
  const money = (name) => x.map((_, index) => bids[index][name] + asks[index][name] + fills[index][name]);
  const prints = (type) => {
    const byTime = new Map(events.filter((event) => event.type === type).map((event) => [event.at, Number(event.price)]));
    return x.map((time) => byTime.get(time) ?? null);
  };
  const common = { x, xName: "Time", xText: (time) => clock(iso(time)), xAxis: { label: null, incrs: [1, 2, 5, 10, 15, 30, 60, 120, 300, 600] }, xLabel: "time" };
  return [
    chart("prices", {
      ...common, height: 300, yLabel: "Price", yText: price, yTick: price, fromZero: false,
      series: [
        { label: "Market bid", tone: "absent", steps: true, width: 5, values: field(bids, "market_bid") },
        { label: "Market ask", tone: "absent", steps: true, width: 5, values: field(bids, "market_ask") },
        { label: "Her bid", tone: "improve", steps: true, width: 1.5, values: field(bids, "price") },
        { label: "Her ask", tone: "accent", steps: true, width: 1.5, values: field(asks, "price") },
        { label: "Trades", tone: "warning", dots: 8, values: prints("trade") },
        { label: "Her fills", tone: "text", dots: 7, values: prints("fill") },
      ],
    }),
    chart("position", {
      ...common, height: 120, yLabel: "Position", yText: plain, yTick: plain,
      series: [
        { label: "Contracts of this option", tone: "sand", steps: true, values: field(bids, "position") },
        { label: "Portfolio delta, lots", tone: "touch", steps: true, values: field(bids, "portfolio_delta") },
      ],
    }),
    chart("money", {
      ...common, height: 150, yLabel: "Money", yText: fixed, yTick: plain,
      series: [
        { label: "Rebate", tone: "good", values: money("rebate") },
        { label: "Withheld", tone: "critical", values: money("withheld") },
      ],
    }),
  ];
}

/** At each time, one side's stretch and its money so far. */
function along(times, stretches) {
  const done = { rebate: 0, withheld: 0 };
  let next = 0;
  return times.map((time, index) => {
    for (; stretches[next]?.end <= time; next++) for (const name in done) done[name] += stretches[next][name];
    const stretch = stretches[next]?.start <= time ? stretches[next] : null;
    const part = stretch ? (time - stretch.start) / (stretch.end - stretch.start) : 0;
    // A step is drawn up to the next point, so the last stretch needs one at its end.
    const ending = index === times.length - 1 && stretches[next - 1]?.end === time ? stretches[next - 1] : null;
    return { stretch: stretch ?? ending, rebate: done.rebate + part * (stretch?.rebate ?? 0), withheld: done.withheld + part * (stretch?.withheld ?? 0) };
  });
}

/** The factors of a row's money, which multiply to its rebate and what was withheld. */
function factors(row, book) {
  if (!row.rate) return null;
  const rate = row.rate.toLocaleString("en-US", { maximumSignificantDigits: 8 });
  const contracts = `${plain(row.contracts ?? book.lot_size)} contracts`;
  return [`${rate} points`, !row.filled && `${plain(row.seconds)} s`, contracts, `${plain(book.multiplier)} a point`].filter(Boolean).join(" × ");
}

export const stretchColumns = (book, zone = "UTC") => [
  { title: "From", unit: zone, kind: "num", cell: (row) => inZone(row.from, zone).slice(11) },
  { title: "Seconds", kind: "num.extra", cell: (row) => fixed(row.seconds, 3) },
  { title: "Side", cell: (row) => row.side },
  { title: "Her quote", kind: "num.minor", cell: (row) => (row.price == null ? null : `${plain(row.size)} at ${price(row.price)}`) },
  { title: "Market", kind: "num.minor", cell: (row) => (row.market_bid == null ? null : `${price(row.market_bid)} / ${price(row.market_ask)}`) },
  { title: "Spread", unit: "ticks", kind: "num.extra", cell: (row) => plain(row.spread_ticks) },
  { title: "Delta", unit: "lots", kind: "num.minor", cell: (row) => fixed(row.portfolio_delta) },
  { title: "Class", cell: (row) => (["improve", "touch"].includes(row.class) ? h(`span.${row.class}`, row.class) : muted(row.class)) },
  { title: "Rate", unit: "money", kind: "num.extra", cell: (row) => rateText((row.filled ? perContract : perHour)(book), row.rate) },
  { title: "Worked out as", kind: "wraps.minor", cell: (row) => factors(row, book) },
  { title: "Rebate", kind: "num", cell: (row) => fixed(row.rebate, 4) },
  { title: "Withheld", kind: "num.minor", cell: (row) => (row.withheld ? fixed(row.withheld, 4) : null) },
  { title: "Why", kind: "wraps", cell: (row) => row.reason && chip(words(row.reason), row.withheld ? "critical" : "") },
];

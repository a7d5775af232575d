import { booksAndChoice, get } from "./api.js";
import { chart } from "./chart.js";
import { h } from "./dom.js";
import { clock, count, dateTime, eitherRate, fixed, plain, price, words } from "./format.js";
import { bookSelect, chip, empty, link, muted, noBooks, note, panel, select, table } from "./parts.js";
import { href } from "./route.js";

export const SPANS = [[10, "10 s"], [60, "1 min"], [300, "5 min"], [900, "15 min"], [3600, "1 h"]];
const USUAL_SECONDS = 60;

/** Date.parse would drop all but milliseconds, and stretches can be shorter. */
export const seconds = (ts) => Date.parse(ts.replace(/\.\d+/, "")) / 1000 + Number(ts.match(/\.\d+/)?.[0] ?? 0);
export const iso = (time) => new Date(time * 1000).toISOString().replace(".000", "");

export async function timeline(params) {
  const { books, book } = await booksAndChoice(params);
  if (!book) return noBooks();
  const [{ makers }, { snapshot }] = await Promise.all([get("makers", { book: book.book }), get("advice", { book: book.book })]);
  const names = [...new Set([params.maker, ...makers.map((row) => row.maker)].filter(Boolean))];
  const symbols = [...new Set([params.symbol, ...(snapshot?.options ?? []).map((option) => option.symbol)].filter(Boolean))];
  const latest = params.to ?? book.accrued_to;
  if (!names.length || !symbols.length || !(seconds(latest ?? "") > 0)) {
    return panel("Timeline", bookSelect(books, book.book), empty("Nothing has accrued in this book yet."));
  }
  const span = SPANS.find(([each]) => String(each) === params.span)?.[0] ?? USUAL_SECONDS;
  const end = Math.ceil(seconds(latest));
  const here = { book: book.book, maker: names[0], symbol: symbols[0], span: params.span, to: iso(end) };
  // The address holds the time, so that the picture stands still while it is read.
  if (!params.to) history.replaceState(null, "", href("timeline", here));
  const data = await get("timeline", { ...here, span: null, from: iso(end - span) });
  const options = (list) => [...list].sort().map((each) => [each, each]);
  const controls = [
    link("Earlier", "timeline", { ...here, to: iso(end - span) }),
    link("Later", "timeline", { ...here, to: iso(end + span) }),
    link("Latest", "timeline", { ...here, to: null }),
    bookSelect(books, book.book),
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
      data.stretches.length ? [facts(data), charts(data)] : empty("None of her time in this option counts in this period."),
      note("Late events count here at their own time, so this is what a settlement pays, before operators' exclusions."),
    ),
    data.stretches.length > 0 && panel("Stretches", null, table("stretches", STRETCH_COLUMNS, data.stretches)),
  ];
}

function facts({ stretches, events }) {
  const sum = (field) => stretches.reduce((total, stretch) => total + stretch[field], 0);
  const fills = events.filter((event) => event.type === "fill").length;
  const shown = { Rebate: fixed(sum("rebate")), Withheld: fixed(sum("withheld")), Trades: `${plain(events.length - fills)}, with ${count(fills, "fill")} of hers` };
  return h("dl.facts", Object.entries(shown).map(([name, value]) => h("div", h("dt", name), h("dd", value))));
}

function charts(data) {
  const timed = data.stretches.map((stretch) => ({ ...stretch, start: seconds(stretch.from), end: seconds(stretch.to) }));
  const events = data.events.map((event) => ({ ...event, at: seconds(event.ts) }));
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

export const STRETCH_COLUMNS = [
  { title: "From", unit: "UTC", cell: (row) => new Date(row.from).toISOString().slice(11, 23) },
  { title: "Seconds", kind: "num", cell: (row) => fixed(row.seconds, 3) },
  { title: "Side", cell: (row) => row.side },
  { title: "Her quote", kind: "num", cell: (row) => (row.price == null ? null : `${plain(row.size)} at ${price(row.price)}`) },
  { title: "Market", kind: "num", cell: (row) => (row.market_bid == null ? null : `${price(row.market_bid)} / ${price(row.market_ask)}`) },
  { title: "Spread", unit: "ticks", kind: "num", cell: (row) => plain(row.spread_ticks) },
  { title: "Delta", unit: "lots", kind: "num", cell: (row) => fixed(row.portfolio_delta) },
  { title: "Class", cell: (row) => (["improve", "touch"].includes(row.class) ? h(`span.${row.class}`, row.class) : muted(row.class)) },
  { title: "Paid on", unit: "contracts", kind: "num", cell: (row) => (row.contracts == null ? null : plain(row.contracts)) },
  { title: "Rate", unit: "points", kind: "num", cell: (row) => (row.filled ? eitherRate(0, row.rate) : eitherRate(row.rate)) },
  { title: "Rebate", kind: "num", cell: (row) => fixed(row.rebate, 4) },
  { title: "Withheld", kind: "num", cell: (row) => (row.withheld ? fixed(row.withheld, 4) : null) },
  { title: "Why", kind: "text", cell: (row) => row.reason && chip(words(row.reason), row.withheld ? "critical" : "") },
];

import { booksAndChoice, get } from "./api.js";
import { chart } from "./chart.js";
import { h } from "./dom.js";
import { count, money, perContract, perHour, plain, signed } from "./format.js";
import { bookSelect, chip, empty, input, noBooks, note, panel, select, stateWarning, table, version } from "./parts.js";

const SIDES = [["bid", "Bid"], ["ask", "Ask"]];
const ZOOMS = [1, 4, 16];

export async function curve(params, status) {
  const { books, book } = await booksAndChoice(params);
  if (!book) return noBooks(status);
  if (book.state === "retired") return panel("LUB curve", bookSelect(books, book.book), empty("This book is retired."));
  const data = { ...await get("curve", { book: book.book, profile: params.profile, symbol: params.symbol, spread_ticks: params.spread, vega: params.vega }), book };
  const spreads = Array.from({ length: data.spread_levels - 1 }, (_, index) => index + 2);
  const zoom = ZOOMS.find((each) => String(each) === params.zoom) ?? 1;
  const controls = [
    bookSelect(books, book.book),
    data.profiles.length > 0 && select("Profile", "profile", data.profile ?? "", [["", "The book's own"], ...data.profiles.map((name) => [name, name])]),
    select("Option", "symbol", data.symbol, data.symbols.map((symbol) => [symbol, symbol])),
    select("Spread", "spread", String(data.spread_ticks), spreads.map((ticks) => [String(ticks), count(ticks, "tick")])),
    select("Delta", "zoom", String(zoom), ZOOMS.map((each) => [String(each), `±${plain(data.delta_limit / each)}`])),
    data.vega != null && input("Vega", "vega", params.vega ?? "0", "number"),
  ];
  return [
    panel("LUB curve", controls, stateWarning(book.state),
      h("div.pair", SIDES.map(([side, title]) => h("div", h("h3", title), sideChart(data, side, data.delta_limit / zoom)))),
      note("The LUB is the most that the regime off target may be paid before the maker prefers it. ",
        "A curve ends where one more fill would pass her limit. Model ", version(data.model), ".",
        data.approximate && " It is solved by the averaged method, an approximation.",
        data.vega != null && ` At each delta the curve takes the reachable vega nearest to ${plain(data.vega)}; makers are marked at their own.`,
        data.thinned && ` Thinned to ${data.points.length} deltas.`)),
    panel(`Makers at a spread of ${count(data.spread_ticks, "tick")}`, null,
      data.makers.length ? makerTable(data) : empty("No maker on this schedule has sent a position.")),
  ];
}

/** The unit of a cell's rates and bounds, and the ending of its rates' fields. */
function kindOf({ points, book }) {
  const forFills = points.some((point) => SIDES.some(([side]) => point[side]?.improve_per_contract));
  return forFills ? { ...perContract(book), ending: "per_contract" } : { ...perHour(book), ending: "rebate" };
}

function sideChart(data, side, reach) {
  const { unit, ending, of } = kindOf(data);
  const inReach = ({ delta }) => Math.abs(delta) <= reach;
  const points = data.points.filter(inReach);
  const values = (field) => points.map((point) => of(point[side]?.[field]));
  return chart(side, {
    height: 360,
    x: points.map((point) => point.delta),
    xName: "Delta",
    xLabel: "Portfolio delta, lots",
    yLabel: unit,
    xText: plain,
    yText: money,
    yTick: plain,
    series: [
      { label: "LUB", tone: "accent", values: values("lub") },
      { label: "Improve rebate", tone: "improve", dash: [6, 4], values: values(`improve_${ending}`) },
      { label: "Touch rebate", tone: "sand", dash: [2, 3], values: values(`touch_${ending}`) },
    ],
    markers: data.makers.filter(({ at }) => inReach(at)).map(({ maker, at, over_limit: over }) =>
      ({ label: maker, x: at.delta, y: of(at[side]?.lub), tone: over ? "critical" : "text" })),
  });
}

function makerTable(data) {
  const { unit, ending, of } = kindOf(data);
  const rates = [["LUB", "lub"], ["MFR", "mfr"], ["Improve", `improve_${ending}`], ["Touch", `touch_${ending}`]];
  return table("markers", [
    { title: "Maker", kind: "name", cell: (row) => [row.maker, row.over_limit && chip("over limit", "critical")] },
    { title: "Delta", unit: `lots, limit ±${plain(data.delta_limit)}`, kind: "num", cell: (row) => signed(row.delta) },
    data.vega != null && { title: "Vega", unit: "lots", kind: "num", cell: (row) => signed(row.at.vega) },
    ...SIDES.flatMap(([side, group]) => [
      { group, title: "Target", kind: "regime.minor", cell: ({ at }) => (at[side] ? (at[side].free ? "free" : h(`span.${at[side].target}`, at[side].target)) : "closed") },
      ...rates.map(([title, field]) => ({ group, title, unit, kind: title === "Improve" ? "num" : "num.minor", cell: ({ at }) => money(of(at[side]?.[field])) })),
    ]),
  ], data.makers);
}

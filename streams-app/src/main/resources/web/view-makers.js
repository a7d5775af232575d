import { get } from "./api.js";
import { h } from "./dom.js";
import { fixed, percent, plain, signed } from "./format.js";
import { alertChip, bookSelect, empty, input, link, matches, meter, muted, note, panel, select, stateChip, table } from "./parts.js";

const SEVERITY_WEIGHTS = { critical: 1e6, warning: 1e3, info: 1 };
const REGIMES = ["improve", "touch", "absent"];

const eligible = ({ today }) => REGIMES.reduce((sum, regime) => sum + (today?.[`${regime}_seconds`] ?? 0), 0);
const share = (part, whole) => (whole ? (part ?? 0) / whole : null);
const onTarget = (row) => share(row.today?.on_target_seconds, eligible(row));
const limitUsed = (row) => share(Math.abs(row.delta ?? 0), row.delta_limit) ?? 0;
const alertOf = (row, ...kinds) => row.alerts.find((alert) => kinds.includes(alert.kind));

/** Each order puts the largest key first; the API's own order is by book and name. */
const ORDERS = new Map([
  ["", { text: "Name", key: () => 0 }],
  ["alerts", { text: "Alerts", key: (row) => row.alerts.reduce((sum, alert) => sum + SEVERITY_WEIGHTS[alert.severity], 0) }],
  ["target", { text: "Least on target", key: (row) => -(onTarget(row) ?? 2) }],
  ["limit", { text: "Nearest her limit", key: limitUsed }],
  ["rebate", { text: "Rebate", key: (row) => row.today?.rebate ?? 0 }],
]);

export async function makers(params) {
  const [{ books }, { makers: all }] = await Promise.all([get("books"), get("makers", { book: params.book })]);
  const { key } = ORDERS.get(params.order) ?? ORDERS.get("");
  const rows = all.filter((row) => matches(params.find, row.maker)).sort((a, b) => key(b) - key(a));
  const days = [...new Set(rows.map((row) => row.day).filter(Boolean))].sort();
  const controls = [
    bookSelect(books, params.book, ["", "All"]),
    select("Order", "order", params.order, [...ORDERS].map(([value, { text }]) => [value, text])),
    input("Maker", "find", params.find),
  ];
  if (!rows.length) {
    return panel("Makers", controls, empty(all.length ? "No maker matches the filter." : "No maker has sent a position or a quote yet."));
  }
  return panel("Makers", controls, table("makers", columns(rows, days), rows),
    note("Shares are of the time not excluded, over every option and side: ",
      REGIMES.map((regime) => [h(`i.swatch.${regime}`), `${regime} `]),
      ". Figures are the ledger's, before operators' corrections; a statement has the final ones."));
}

function columns(rows, days) {
  const day = days.length === 1 ? `Trading day ${days[0]}` : "Latest trading day";
  const today = (title, unit, kind, cell) => ({ group: day, title, unit, kind, cell: (row) => (row.today ? cell(row.today, row) : null) });
  return [
    { title: "Maker", kind: "name", cell: (row) => link(h("b", row.maker), "timeline", { book: row.book, maker: row.maker }) },
    { title: "Book", kind: "name.minor", cell: (row) => [link(row.book, "books", { book: row.book, maker: row.delta == null ? null : row.maker }), row.book_state !== "live" && stateChip(row.book_state)] },
    today("On target", "of time", "num", targetCell),
    today("Quoting", "improve / touch / absent", "num.minor", quotingCell),
    rows.some((row) => row.today?.lot_seconds) && today("Held the lot", "of time", "num.extra", (tally, row) => percent(share(tally.lot_seconds, eligible(row)))),
    today("Two-sided", "of time due", "num.minor", (tally) => percent(share(tally.two_sided_seconds, tally.two_sided_due_seconds))),
    today("Filled", "contracts", "num.extra", (tally) => plain(tally.filled_contracts ?? 0)),
    today("Rebate", "money", "num", (tally) => h("b", fixed(tally.rebate))),
    rows.some((row) => row.today?.withheld) && today("Withheld", "money", "num.minor", (tally) => (tally.withheld ? fixed(tally.withheld) : null)),
    { group: "Risk now", title: "Delta", unit: "lots, against limit", kind: "num.minor", cell: (row) => gauge(row, row.delta, row.delta_limit) },
    rows.some((row) => row.vega != null) &&
      { group: "Risk now", title: "Vega", unit: "lots, against limit", kind: "num.minor", cell: (row) => gauge(row, row.vega, row.vega_limit) },
    { title: "Alerts", kind: "text", cell: (row) => (row.alerts.length ? row.alerts.map(alertChip) : muted("none")) },
  ];
}

function targetCell(_, row) {
  const part = onTarget(row);
  const tone = alertOf(row, "off_target") ? "warning" : "good";
  return part == null ? null : [h("b", percent(part)), meter([part, tone])];
}

function quotingCell(tally, row) {
  const shares = REGIMES.map((regime) => [share(tally[`${regime}_seconds`], eligible(row)), regime]);
  return eligible(row) ? [muted(`${shares.map(([part]) => fixed(part * 100, 0)).join(" / ")}%`), meter(...shares)] : null;
}

/** A bar from the middle: left is short, right is long, and each end is the limit. */
function gauge(row, value, limit) {
  if (value == null) return null;
  const half = Math.min(1, Math.abs(value) / limit) * 50;
  const tone = Math.abs(value) > limit ? "critical" : alertOf(row, "near_limit") ? "warning" : "touch";
  return [
    signed(value), muted(` / ±${plain(limit)}`),
    h("span.meter.centred", h(`i.${tone}`, { style: { marginLeft: `${value < 0 ? 50 - half : 50}%`, width: `${half}%` } })),
  ];
}

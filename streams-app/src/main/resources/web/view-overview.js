// What needs attention now, and the presence behind it.
import { get, Refusal } from "./api.js";
import { h } from "./dom.js";
import { count, duration, fixed, percent } from "./format.js";
import { chip, empty, facts, input, latestMonth, link, meter, noBooks, note, panel, select, stateChip, table } from "./parts.js";
import { caseTable, needsAttention } from "./view-cases.js";

/** As in the alert presence_at_risk. */
const CUSHION = 0.02;

const isShort = (share, least) => least != null && share != null && share < least + Math.min(CUSHION, (1 - least) / 4);

export async function overview(_, status) {
  const [{ books }, { cases }, { standing }] = await Promise.all([get("books"), get("cases"), get("alerts")]);
  if (!books.length) return noBooks(status);
  const month = latestMonth(books);
  // The month may take a while to add up, and the rest must not wait for it.
  const data = month && await get("presence", { period: month }).catch((error) => (error instanceof Refusal ? { problem: error } : Promise.reject(error)));
  const unsettled = Object.entries(status.unsettled_days);
  const open = cases.filter(needsAttention).reverse();
  const stalled = books.filter((book) => ["stale", "silent"].includes(book.state) || standing.some((alert) => alert.book === book.book && alert.severity === "critical"));
  const waiting = !data ? empty("Nothing has accrued yet.") : data.problem && empty(data.problem.status === 202 ? "Adding up the month…" : `Cannot show this: ${data.problem.message}.`);
  const atRisk = data?.firms?.filter((firm) => firm.met === false || isShort(firm.presence, data.min_presence) || standing.some((alert) => alert.kind === "presence_at_risk" && alert.subject === firm.firm));
  return [
    panel("Open cases", null, open.length ? caseTable(open, status.ts) : empty("No case is open.")),
    panel("Firms at risk", link("All firms", "presence"), waiting || (atRisk.length ? firmTable(atRisk, data) : empty(data.min_presence == null ? "The config sets no obligation." : "Every firm is meeting its obligation."))),
    panel(`Spend${month ? ` in ${month}` : ""}`, link("Statement", "statement", { period: month, by: "firm" }), waiting || spend(data, standing)),
    unsettled.length > 0 && panel("Days that are not settled", null, table("unsettled", [
      { title: "Book", kind: "name", cell: ([book]) => book },
      { title: "Days", kind: "wraps", cell: ([, days]) => days.join(", ") },
      { title: "Why", kind: "text", cell: ([book]) => standing.find((alert) => alert.kind === "day_unsettled" && [book, ""].includes(alert.book))?.message ?? "It is being settled." },
    ], unsettled)),
    panel("Books that need attention", link("All books", "books"), stalled.length
      ? table("stalled", [
          { title: "Book", kind: "name", cell: (book) => link(book.book, "books", { book: book.book }) },
          { title: "State", cell: (book) => stateChip(book.state) },
          { title: "Why", kind: "text", cell: (book) => standing.find((alert) => alert.book === book.book && alert.severity === "critical")?.message },
        ], stalled)
      : empty(`No trouble in ${count(books.filter((book) => book.state !== "retired").length, "book")}.`)),
  ];
}

function spend({ earned, budget_per_month: budget, firms }, standing) {
  const heading = standing.find((alert) => alert.kind === "month_over_budget");
  const held = firms.reduce((sum, firm) => sum + firm.held, 0);
  return [
    facts({
      "Earned so far": fixed(earned), Held: held ? fixed(held) : null, Budget: budget == null ? "none is set" : fixed(budget),
      Used: budget == null ? null : [percent(earned / budget), meter([earned / budget, heading ? "warning" : "good"])],
    }),
    heading && h("p.notice.warning", heading.message),
  ];
}

const shareCell = (share, least) => share != null && [percent(share), meter([share, isShort(share, least) ? "warning" : "good"])];

const firmTable = (firms, data, period) =>
  table("firms", [
    { title: "Firm", kind: "name", cell: (firm) => [link(firm.firm, "presence", { firm: firm.firm, period }), firm.met === false && chip("short", "critical")] },
    { title: "Two-sided", unit: "of time due", kind: "num", cell: (firm) => shareCell(firm.presence, data.min_presence) },
    data.series_share != null && { title: "Series", unit: "that reach it", kind: "num.minor", cell: (firm) => percent(firm.series_share) },
    { title: "Worst series", kind: "text", cell: ({ series: [worst] }) => worst && `${worst.symbol}, ${percent(worst.presence)}` },
    { title: "Rebate", unit: "money", kind: "num.minor", cell: (firm) => fixed(firm.rebate) },
    { title: "Payable", unit: "money", kind: "num", cell: (firm) => [firm.held > 0 && chip("held", "critical"), fixed(firm.payable)] },
  ], firms, { pager: "firms" });

export async function presence(params) {
  const { books } = await get("books");
  const period = params.period ?? latestMonth(books);
  const periodField = input("Day or month", "period", period, "text");
  if (!/^\d{4}-\d\d(-\d\d)?$/.test(period ?? "")) return panel("Presence", periodField, empty("Give a day such as 2023-10-23, or a month such as 2023-10."));
  const data = await get("presence", { period });
  const firm = data.firms.find((each) => each.firm === params.firm || each.makers.includes(params.firm)) ?? data.firms[0];
  if (!firm) return panel("Presence", periodField, empty("No accrual is for this period."));
  return [
    panel("Presence", periodField, firmTable(data.firms, data, params.period),
      data.min_presence != null && note(`The obligation is ${percent(data.min_presence)}${data.series_share == null ? "" : `, in ${percent(data.series_share)} of the series`}. The worst firm is first.`)),
    panel(`Series of ${firm.firm}, worst first`, select("Firm", "firm", firm.firm, data.firms.map((each) => [each.firm, each.firm])),
      table("series", [
        { title: "Option", kind: "name", cell: (row) => (row.book ? link(row.symbol, "timeline", { book: row.book, symbol: row.symbol, maker: firm.makers[0] }) : row.symbol) },
        { title: "Two-sided", unit: "of time due", kind: "num", cell: (row) => shareCell(row.presence, data.min_presence) },
        { title: "Due", kind: "num", cell: (row) => duration(row.due_seconds) },
        { title: "Book", kind: "name.minor", cell: (row) => row.book },
      ], firm.series),
      firm.series_due > firm.series.length && note(`These are the worst ${firm.series.length} of ${firm.series_due}.`)),
  ];
}

import { get } from "./api.js";
import { h } from "./dom.js";
import { dateTime, fixed, percent, plain, words } from "./format.js";
import { bookSelect, chip, empty, facts, input, link, muted, note, panel, select, table } from "./parts.js";
import { queryOf } from "./route.js";

export async function statement(params) {
  const { books } = await get("books");
  return statementPanel(params, books, { route: "statement", makerView: "timeline", withReasons: true });
}

/** The source gives the API's route, the view that a maker's name opens, and whether corrections come with reasons. */
export async function statementPanel(params, books, source) {
  const period = params.period ?? books.map((book) => book.day).filter(Boolean).sort().at(-1);
  const asked = { period, book: params.book, by: params.by };
  const controls = [
    bookSelect(books, params.book, ["", "All"]),
    select("By", "by", params.by, [["", "Maker"], ["firm", "Firm"]]),
    input("Day or month", "period", period, "text"),
  ];
  if (!/^\d{4}-\d\d(-\d\d)?$/.test(period ?? "")) {
    return panel("Statement", controls, empty("Give a day such as 2023-10-23, or a month such as 2023-10."));
  }
  const data = await get(source.route, asked);
  return panel(
    "Statement",
    [
      data.closed ? chip(`closed ${dateTime(data.closed)} UTC`, "good") : chip("open: figures may yet change"),
      h("a", { href: `api/${source.route}.csv${queryOf(asked)}`, download: "" }, "Download CSV"),
      controls,
    ],
    !data.closed && Object.entries(data.ledger_reached).filter(([, time]) => !(Date.parse(time) >= Date.parse(data.to))).slice(0, 3).map(([book, time]) =>
      h("p.notice.warning", `The ledger of ${book} has ${time ? `got to ${dateTime(time)}` : "not begun"}, so this period is not complete.`)),
    data.accounts.length ? [totals(data), table("statement", columns(params.by === "firm", source, data), data.accounts)] : empty("No accrual is for this period."),
    data.note && note(`Note: ${data.note}.`),
    note(`From ${data.from} to ${data.to} (${data.zone}). Corrections are included. Figures here are rounded; the download has exact sums.`),
  );
}

function totals({ accounts, ledger_reached: reached, closed, decimals }) {
  const sum = (field) => accounts.reduce((total, row) => total + row[field], 0);
  const least = Object.values(reached).filter(Boolean).sort((a, b) => Date.parse(a) - Date.parse(b))[0];
  return facts({
    "Total rebate": fixed(sum("rebate"), decimals),
    "Total payable": accounts.every((row) => row.payable != null) ? fixed(sum("payable"), decimals) : "see the month, by firm",
    "The slowest ledger has reached": closed || !least ? null : dateTime(least),
  });
}

function columns(byFirm, { makerView, withReasons }, { accounts, payable_because: because, decimals }) {
  const money = (title, field) => accounts.some((row) => row[field]) && ({ group: "In the rebate, or left out of it", title, kind: "num.minor", cell: (row) => (row[field] ? fixed(row[field], decimals) : null) });
  return [
    byFirm
      ? { title: "Firm", kind: "name", cell: (row) => [h("b", row.firm), row.makers.join() !== row.firm && muted(` ${row.makers.join(", ")}`)] }
      : { title: "Maker", kind: "name", cell: (row) => link(row.maker, makerView, { book: row.book, maker: row.maker, to: row.through }) },
    !byFirm && { title: "Book", kind: "name.minor", cell: (row) => row.book },
    { title: "Two-sided", unit: "of time due", kind: "num.minor", cell: (row) => [row.presence_met === false && chip("missed", "warning"), percent(row.presence)] },
    byFirm && { title: "Series", unit: "that reach it", kind: "num.minor", cell: (row) => percent(row.series_share) },
    { title: "On target", unit: "of time", kind: "num.extra", cell: (row) => percent(row.on_target_share) },
    { title: "Fills", kind: "num.extra", cell: (row) => plain(row.fills) },
    { title: "Rebate", unit: "money", kind: "num", cell: (row) => fixed(row.rebate, decimals) },
    { title: "Payable", unit: "money", kind: "num", cell: (row) => h("b", fixed(row.payable, decimals)) },
    { title: "Because", kind: "wraps", cell: (row) => because[row.firm ?? row.maker]?.map((reason) => chip(words(reason), "warning")) },
    byFirm && money("Held", "held"),
    byFirm && money("Forfeited", "forfeited"),
    byFirm && money("Brought forward", "brought_forward"),
    byFirm && money("By hand", "manual"),
    money("For fills", "fill_rebate"),
    money("Charges", "charges"),
    money("Corrected", "corrected"),
    money("Closed months", "adjustments"),
    money("Withheld", "withheld"),
    withReasons && { title: "Corrections", kind: "text.minor", cell: (row) => row.corrections.join("; ") || muted("none") },
  ];
}

import { booksAndChoice, get } from "./api.js";
import { chart } from "./chart.js";
import { h } from "./dom.js";
import { age, clock, dateTime, fixed, percent, plain, words } from "./format.js";
import { bookSelect, chip, empty, noBooks, note, panel, stateChip, table, version } from "./parts.js";

const ACTION_TONES = { live: "good", proposed: "warning", scheduled: "warning" };
const TICK_SECONDS = [5, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21600, 86400];

export async function models(params, status) {
  const { books, book } = await booksAndChoice(params);
  if (!book) return noBooks();
  const { entries, drift } = await get("models", { book: book.book });
  const fact = (label, value) => h("div", h("dt", label), h("dd", value));
  return [
    panel("Drift", bookSelect(books, book.book),
      h("dl.facts",
        fact("Book", stateChip(book.state)),
        fact("Drift, of its threshold", percent(book.drift_score)),
        fact("Live model", version(book.model)),
        fact("Live for", age(book.live_since, status.ts)),
        fact("Mode", book.mode),
        fact("Waiting for approval", book.proposal ? version(book.proposal) : "nothing")),
      drift.length > 1 ? driftChart(drift) : empty("The chart starts once the ledger has reported on this book twice."),
      note("The strongest drift statistic as a share of its threshold. From 100%, the market has moved from the model.")),
    panel("Model history", null, table("history", [
      { title: "Written", unit: "UTC", cell: (entry) => dateTime(entry.ts) },
      { title: "Action", cell: (entry) => chip(entry.action, ACTION_TONES[entry.action]) },
      { title: "Model", cell: (entry) => version(entry.model) },
      { title: "Source", cell: (entry) => entry.source && words(entry.source) },
      { title: "Mode", cell: (entry) => entry.mode },
      { title: "In force from", unit: "event time, UTC", cell: (entry) => (entry.effective_from?.startsWith("1970") ? "the start" : dateTime(entry.effective_from)) },
      { title: "Old model's loss", unit: "money/hour", kind: "num", cell: (entry) => loss(entry.evidence?.verdict) },
      { title: "Reason", kind: "text", cell: (entry) => entry.reason },
    ], entries)),
  ];
}

const loss = (verdict) => verdict && fixed(verdict.deviation_gain_per_hour + verdict.overpaid_per_hour);

const driftChart = (drift) =>
  chart("drift", {
    height: 240,
    x: drift.map(({ ts }) => Date.parse(ts) / 1000),
    xName: "Time",
    xLabel: "Wall clock, UTC",
    yLabel: "Share of threshold",
    xAxis: { incrs: TICK_SECONDS },
    xText: (seconds) => clock(new Date(seconds * 1000).toISOString()),
    yText: percent,
    yTick: (share) => `${plain(share * 100)}%`,
    series: [
      { label: "Drift", tone: "accent", values: drift.map(({ score }) => score) },
      { label: "Threshold", tone: "warning", dash: [6, 4], values: drift.map(() => 1) },
    ],
  });

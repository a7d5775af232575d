import { booksAndChoice, get } from "./api.js";
import { chart } from "./chart.js";
import { h } from "./dom.js";
import { age, clock, dateTime, fixed, money, percent, plain, words } from "./format.js";
import { bookSelect, chip, empty, facts, noBooks, note, panel, stateChip, table, version } from "./parts.js";

const ACTION_TONES = { live: "good", proposed: "warning", scheduled: "warning" };
const TICK_SECONDS = [5, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21600, 86400];

export async function models(params, status) {
  const { books, book } = await booksAndChoice(params);
  if (!book) return noBooks(status);
  const { entries, drift } = await get("models", { book: book.book });
  const before = (entry) => entries.slice(entries.indexOf(entry) + 1).find((each) => each.action === "live")?.evidence?.pays;
  const change = (title, unit, field, kind) => entries.some((entry) => entry.evidence?.pays?.[field]) && {
    title, unit, kind,
    cell: (entry) => entry.evidence?.pays && [before(entry) && `${money(before(entry)[field])} → `, h("b", money(entry.evidence.pays[field]))],
  };
  return [
    panel("Drift", bookSelect(books, book.book),
      facts({
        Book: stateChip(book.state), "Drift, of its threshold": percent(book.drift_score), "Live model": version(book.model),
        "Live for": age(book.live_since, status.ts), Mode: book.mode, "Waiting for approval": book.proposal ? version(book.proposal) : "nothing",
      }),
      drift.length > 1 ? driftChart(drift) : empty("The chart starts once the ledger has reported on this book twice."),
      note("The strongest drift statistic as a share of its threshold. From 100%, the market has moved from the model.")),
    panel("Model history", null, table("history", [
      { title: "Written", unit: "UTC", kind: "minor", cell: (entry) => dateTime(entry.ts) },
      { title: "Action", cell: (entry) => chip(entry.action, ACTION_TONES[entry.action]) },
      { title: "Model", kind: "minor", cell: (entry) => [version(entry.model), h("div.muted", [entry.source && words(entry.source), entry.mode].filter(Boolean).join(", "))] },
      { title: "In force from", unit: "event time, UTC", kind: "minor", cell: (entry) => (entry.effective_from?.startsWith("1970") ? "the start" : dateTime(entry.effective_from)) },
      change("Cost", "money/hour", "cost_per_hour", "num"),
      change("Top rebate", "money/hour", "highest_per_hour", "num.minor"),
      change("Top rebate", "money/contract", "highest_per_contract", "num.minor"),
      { title: "Old model's loss", unit: "money/hour", kind: "num.extra", cell: (entry) => loss(entry.evidence?.verdict) },
      { title: "Reason", kind: "text", cell: (entry) => entry.reason },
    ], entries), note("The cost is what one maker earns who is flat and improves every option. The figure before an arrow is that of the model that was live.")),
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

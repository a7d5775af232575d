import { get } from "./api.js";
import { h } from "./dom.js";
import { age, dateTime, fixed, words } from "./format.js";
import { bookSelect, chip, empty, input, isAboutMaker, link, matches, muted, panel, table, timelineOf } from "./parts.js";

const ABOUT = [
  { title: "Alert", cell: (alert) => words(alert.kind) },
  { title: "Book", kind: "name.minor", cell: (alert) => (alert.book ? link(alert.book, "books", { book: alert.book }) : null) },
  { title: "Subject", kind: "name", cell: subject },
  { title: "Message", kind: "text", cell: (alert) => [alert.message, alert.evidence && muted(`. Money at stake: ${fixed(alert.evidence.money_at_stake)}.`)] },
];

function subject(alert) {
  return isAboutMaker(alert) ? h("a", { href: timelineOf(alert), title: "Her timeline" }, alert.subject) : alert.subject || null;
}

export async function alerts(params, status) {
  const [{ books }, lists] = await Promise.all([get("books"), get("alerts")]);
  const [standing, recent] = [lists.standing, lists.recent].map((list) =>
    list.filter((alert) =>
      (!params.book || alert.book === params.book) &&
      matches(params.find, words(alert.kind), alert.severity, alert.subject, alert.message)));
  const hidden = lists.standing.length - standing.length;
  return [
    panel("Standing alerts",
      [hidden > 0 && chip(`${hidden} hidden by the filter`, "warning"), bookSelect(books, params.book, ["", "All"]), input("Filter", "find", params.find)],
      standing.length
        ? table("standing", [
            { title: "Severity", kind: "minor", cell: (alert) => chip(alert.severity, alert.severity) },
            { title: "Standing for", kind: "num.minor", cell: (alert) => age(alert.ts, status.ts) },
            ...ABOUT,
          ], standing)
        : empty(hidden ? "No standing alert matches the filter." : "No alert stands.")),
    panel("Recent", null,
      recent.length
        ? table("recent", [
            { title: "Time", unit: "UTC", kind: "minor", cell: (alert) => dateTime(alert.ts) },
            { title: "Change", cell: (alert) => (alert.state === "raised" ? chip("raised", alert.severity) : muted("cleared")) },
            ...ABOUT,
          ], recent, { pager: "recent", rowKind: (alert) => (alert.state === "cleared" ? "muted" : "") })
        : empty("Nothing has been raised or cleared lately.")),
  ];
}

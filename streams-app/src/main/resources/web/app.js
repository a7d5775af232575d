// The operators' page.
import { get } from "./api.js";
import { h } from "./dom.js";
import { count } from "./format.js";
import { chip } from "./parts.js";
import { run } from "./shell.js";
import { alerts } from "./view-alerts.js";
import { books } from "./view-books.js";
import { audit, cases } from "./view-cases.js";
import { curve } from "./view-curve.js";
import { makers } from "./view-makers.js";
import { models } from "./view-models.js";
import { overview, presence } from "./view-overview.js";
import { statement } from "./view-statement.js";
import { timeline } from "./view-timeline.js";

const VIEWS = new Map([
  ["overview", { title: "Overview", render: overview }],
  ["cases", { title: "Cases", render: cases }],
  ["alerts", { title: "Alerts", render: alerts }],
  ["presence", { title: "Presence", render: presence }],
  ["books", { title: "Books", render: books }],
  ["makers", { title: "Makers", render: makers }],
  ["curve", { title: "LUB curve", render: curve }],
  ["models", { title: "Models", render: models }],
  ["timeline", { title: "Timeline", render: timeline }],
  ["statement", { title: "Statement", render: statement }],
  ["audit", { title: "Audit", render: audit }],
]);

function badge(view, { alerts: counts }) {
  const severity = ["critical", "warning", "info"].find((each) => counts[each]);
  return view === "alerts" && severity && chip(Object.values(counts).reduce((sum, each) => sum + each, 0), severity);
}

function notices(status) {
  const named = (list) => list.slice(0, 5).join(", ") + (list.length > 5 ? ", …" : "");
  const { silent_books: silent, stale_books: stale } = status;
  return [
    !status.ready && h("p.notice.warning", `This instance is not ready: ${status.not_ready_because}. The figures may be old.`),
    ...status.ledger_stalls.map((message) => h("p.notice.critical", message)),
    silent.length > 0 && h("p.notice.critical", `No recent report on ${count(silent.length, "book")}: ${named(silent)}`),
    stale.length > 0 && h("p.notice.warning", `Feed stale and advice withdrawn in ${count(stale.length, "book")}: ${named(stale)}`),
  ];
}

let session = {};
get("session").then((answer) => (session = answer), () => {});

run({
  views: VIEWS,
  statusRoute: "status",
  badge,
  notices,
  signedIn: () => session.signed_in,
  heading: () => session.user && h("span.muted", ` · ${session.user}, ${session.role}`),
});

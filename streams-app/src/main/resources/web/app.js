// Polls the API for the view in the address, and says plainly when what is on screen is old.
import { get, Refusal } from "./api.js";
import { drawCharts } from "./chart.js";
import { h, patch } from "./dom.js";
import { clock, count, duration } from "./format.js";
import { chip, empty, link } from "./parts.js";
import { choose, href, route } from "./route.js";
import { alerts } from "./view-alerts.js";
import { books } from "./view-books.js";
import { curve } from "./view-curve.js";
import { makers } from "./view-makers.js";
import { models } from "./view-models.js";
import { statement } from "./view-statement.js";
import { timeline } from "./view-timeline.js";

const POLL_MILLIS = 1000;
const VIEWS = new Map([
  ["books", { title: "Books", render: books }],
  ["makers", { title: "Makers", render: makers }],
  ["curve", { title: "LUB curve", render: curve }],
  ["models", { title: "Drift and models", render: models }],
  ["timeline", { title: "Timeline", render: timeline }],
  ["statement", { title: "Statement", render: statement }],
  ["alerts", { title: "Alerts", render: alerts }],
]);

const main = document.getElementById("view");
let status;
let answeredAt;
let timer;
let latestTurn = 0;

async function refresh() {
  clearTimeout(timer);
  const turn = ++latestTurn;
  const { view, params } = route();
  const name = VIEWS.has(view) ? view : "books";
  let failure;
  try {
    const fresh = await get("status");
    const content = await VIEWS.get(name).render(params, fresh).catch((error) => explain(error, name));
    if (turn !== latestTurn) return;
    status = fresh;
    answeredAt = Date.now();
    patch(main, h("div", { "data-key": name }, content));
    drawCharts();
  } catch (error) {
    if (turn !== latestTurn) return;
    failure = error;
  }
  showFrame(name, params, failure);
  timer = setTimeout(refresh, POLL_MILLIS);
}

function explain(error, name) {
  if (!(error instanceof Refusal)) throw error;
  if (error.status === 202) return empty("Reading the topics…");
  return empty(`Cannot show this: ${error.message}. `, link("Start over", name));
}

function showFrame(name, params, failure) {
  const severity = ["critical", "warning", "info"].find((each) => status?.alerts[each]);
  const standing = Object.values(status?.alerts ?? {}).reduce((sum, each) => sum + each, 0);
  const [health, tone] = failure ? ["Disconnected", "critical"] : status.ready ? ["Connected", "good"] : ["Not ready", "warning"];
  document.title = `${tone === "good" ? VIEWS.get(name).title : health} · Rebate Advisor`;
  main.classList.toggle("old", Boolean(failure));
  patch(document.getElementById("header"), [
    h("h1", "Rebate Advisor"),
    h("nav", [...VIEWS].map(([key, { title }]) =>
      h("a", { href: href(key, { book: params.book }), "aria-current": key === name && "page" },
        title, key === "alerts" && severity && chip(standing, severity)))),
    h("div.health", chip(health, tone), status && h("span.muted", `${clock(status.ts)} UTC`)),
  ]);
  patch(document.getElementById("notices"), failure ? lostNotice(failure) : notices());
}

function lostNotice(failure) {
  const cause = failure instanceof Refusal ? `The service refuses: ${failure.message}.` : "Connection lost.";
  const shown = status && ` The figures below are from ${clock(status.ts)} UTC, ${duration((Date.now() - answeredAt) / 1000)} ago.`;
  return h("p.notice.critical", cause, shown, " Retrying.");
}

function notices() {
  const named = (list) => list.slice(0, 5).join(", ") + (list.length > 5 ? ", …" : "");
  const { silent_books: silent, stale_books: stale } = status;
  return [
    !status.ready && h("p.notice.warning", `This instance is not ready: ${status.not_ready_because}. The figures may be old.`),
    ...status.ledger_stalls.map((message) => h("p.notice.critical", message)),
    silent.length > 0 && h("p.notice.critical", `No recent report on ${count(silent.length, "book")}: ${named(silent)}`),
    stale.length > 0 && h("p.notice.warning", `Feed stale and advice withdrawn in ${count(stale.length, "book")}: ${named(stale)}`),
  ];
}

for (const type of ["input", "change"]) main.addEventListener(type, ({ target }) => choose(target.dataset.param, target.value));
addEventListener("hashchange", refresh);
addEventListener("resize", drawCharts);
// Browsers slow the timers of a hidden tab.
document.addEventListener("visibilitychange", refresh);
refresh();

// Polls the API for the view in the address, and says plainly when what is on screen is old.
import { get, Refusal, signOut } from "./api.js";
import { drawCharts } from "./chart.js";
import { h, patch } from "./dom.js";
import { clock, duration } from "./format.js";
import { chip, empty, link } from "./parts.js";
import { choose, href, route } from "./route.js";

const POLL_MILLIS = 1000;

const main = document.getElementById("view");
let page;
let status;
let answeredAt;
let timer;
let latestTurn = 0;

/**
 * Runs a page. It has `views` by name, the first being its home, and the `statusRoute` that is read before each.
 * From that status come its `notices`, whether it is `signedIn` and, if it has them, its `heading` and a view's `badge`.
 */
export function run(given) {
  page = given;
  for (const type of ["input", "change"]) main.addEventListener(type, ({ target }) => target.dataset.param && choose(target.dataset.param, target.value));
  document.getElementById("header").addEventListener("click", ({ target }) => target.id === "sign-out" && signOut());
  addEventListener("hashchange", refresh);
  addEventListener("resize", drawCharts);
  // Browsers slow the timers of a hidden tab.
  document.addEventListener("visibilitychange", refresh);
  refresh();
}

export async function refresh() {
  clearTimeout(timer);
  const turn = ++latestTurn;
  const { view, params } = route();
  const name = page.views.has(view) ? view : [...page.views.keys()][0];
  let failure;
  try {
    const fresh = await get(page.statusRoute);
    const content = await page.views.get(name).render(params, fresh).catch((error) => explain(error, name, params));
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

/** The view's controls stay, so that what is being typed can be finished or mended. */
function explain(error, name, params) {
  if (!(error instanceof Refusal)) throw error;
  const bar = main.firstElementChild?.dataset.key === name && main.querySelector("section > .bar")?.cloneNode(true);
  if (bar) for (const field of bar.querySelectorAll("[data-param]")) field.dataset.value = params[field.dataset.param] ?? field.dataset.value;
  const message = error.status === 202 ? empty("Reading the topics…") : empty(`Cannot show this: ${error.message}. `, link("Start over", name));
  return h("section", bar, message);
}

function showFrame(name, params, failure) {
  const [health, tone] = failure ? ["Disconnected", "critical"] : status.ready ? ["Connected", "good"] : ["Not ready", "warning"];
  document.title = `${tone === "good" ? page.views.get(name).title : health} · Rebate Advisor`;
  main.classList.toggle("old", Boolean(failure));
  patch(document.getElementById("header"), [
    h("h1", "Rebate Advisor", status && page.heading?.(status)),
    h("nav", [...page.views].map(([key, { title }]) =>
      h("a", { href: href(key, { book: params.book }), "aria-current": key === name && "page" },
        title, status && page.badge?.(key, status)))),
    h("div.health", chip(health, tone), status && h("span.muted", `${clock(status.ts)} UTC`),
      status && page.signedIn(status) && h("button", { id: "sign-out", "data-key": "sign-out" }, "Sign out")),
  ]);
  patch(document.getElementById("notices"), failure ? lostNotice(failure) : page.notices(status));
}

function lostNotice(failure) {
  const cause = failure instanceof Refusal ? `The service refuses: ${failure.message}.` : "Connection lost.";
  const shown = status && ` The figures below are from ${clock(status.ts)} UTC, ${duration((Date.now() - answeredAt) / 1000)} ago.`;
  return h("p.notice.critical", cause, shown, " Retrying.");
}

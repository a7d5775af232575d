import { get, post } from "./api.js";
import { h } from "./dom.js";
import { age, dateTime, fixed, plain, price, words } from "./format.js";
import { chip, empty, facts, input, latestMonth, link, matches, muted, note, panel, select, table, timelineOf } from "./parts.js";
import { href } from "./route.js";
import { refresh } from "./shell.js";

const OUTCOMES = ["no_action", "warning", "referred"];

/** Why the last action was refused, by case. */
const problems = new Map();

const payChip = ({ pay, asked_by: asker }) => [pay && chip(`pay ${pay}`, pay === "released" ? "" : "critical"), asker && chip("waits for approval", "warning")];

export const caseTable = (rows, now) =>
  table("cases", [
    { title: "Case", cell: (row) => link(`Case ${row.id}`, "cases", { id: row.id }) },
    { title: "Subject", kind: "name", cell: (row) => row.subject },
    { title: "State", cell: (row) => [chip(row.outcome ? words(row.outcome) : row.state, row.state === "open" ? "warning" : ""), payChip(row)] },
    { title: "About", kind: "text", cell: (row) => row.request ?? row.kinds.map(words).join(", ") },
    { title: "Assigned to", kind: "minor", cell: (row) => row.assignee },
    { title: "Age", kind: "num.minor", cell: (row) => age(row.opened, now) },
  ], rows);

export const needsAttention = (row) => row.state === "open" || row.pay === "held";

export async function cases(params, status) {
  const session = await get("session");
  if (params.id) return oneCase(await get(`cases/${encodeURIComponent(params.id)}`), session);
  const rows = (await get("cases")).cases.reverse()
    .filter((row) => (params.show === "all" || needsAttention(row)) && matches(params.find, row.subject, row.assignee ?? "", ...row.makers));
  return [
    panel("Cases", [select("Show", "show", params.show, [["", "Open, or holding pay"], ["all", "All"]]), input("Filter", "find", params.find)],
      rows.length ? caseTable(rows, status.ts) : empty("No case matches.")),
    mayAct(session) && panel("Open a case", null, form("", [h("label", "Firm or maker", h("input", { name: "subject" })), button("open", "Open")])),
  ];
}

const mayAct = ({ role }) => role === "analyst" || role === "approver";
const button = (action, text) => h("button", { name: "action", value: action, "data-key": action }, text);
const choice = (label, name, values, text = String) =>
  h("label", { "data-key": name }, label, h("select", { name }, values.map((value) => h("option", { value }, text(value)))));

const form = (id, controls) =>
  h("form.actions", { "data-key": `case ${id}`, "data-case": id },
    h("label.reason", { "data-key": "text" }, "Note or reason", h("textarea", { name: "text", rows: 2, maxlength: 4000 })),
    h("div.bar", { "data-key": "buttons" }, controls),
    problems.has(id) && h("p.notice.critical", { role: "alert" }, problems.get(id)));

addEventListener("submit", async (event) => {
  event.preventDefault();
  const { target, submitter } = event;
  const id = target.dataset.case;
  try {
    const file = await post(id ? `cases/${id}` : "cases", { ...Object.fromEntries(new FormData(target)), action: submitter.value });
    problems.delete(id);
    target.elements.text.value = "";
    location.hash = href("cases", { id: file.id });
  } catch (error) {
    problems.set(id, `Not done: ${error.message}.`);
  }
  refresh();
});

function actions(file, session) {
  const open = file.state === "open";
  const held = file.pay === "held";
  return form(file.id, [
    button("note", "Add the note"),
    !held && !file.request && button("hold", "Hold the pay"),
    held && button("release", "Release the pay"),
    held && !file.asked_by && button("forfeit", "Ask to forfeit"),
    file.asked_by && file.asked_by !== session.user && session.role === "approver" && button("approve", file.request ? "Approve the change" : "Approve the forfeit"),
    open && [choice("To", "user", [...new Set([session.user, ...session.staff])]), button("assign", "Assign")],
    open && [choice("Outcome", "outcome", OUTCOMES, words), button("close", "Close the case")],
  ]);
}

/** What is held in the ledger's month and, until it is closed, the month before. */
async function heldSums(file) {
  const month = latestMonth((await get("books")).books);
  if (!month || file.pay !== "held") return null;
  const before = new Date(Date.parse(`${month}-01`) - 1).toISOString().slice(0, 7);
  const sums = await Promise.all([before, month].map((period) => get("presence", { period }).then(
    ({ closed, firms }) => firms.filter((firm) => !closed && firm.held && (firm.firm === file.subject || firm.makers.some((maker) => file.makers.includes(maker))))
      .map((firm) => `${fixed(firm.held)} of ${firm.firm} in ${period}`),
    () => [`${period} is being added up`])));
  return sums.flat().join("; ") || "nothing yet";
}

async function oneCase(file, session) {
  const standing = (await get("alerts")).standing.filter((alert) => alert.evidence && file.state === "open" && file.makers.includes(alert.subject));
  return [
    panel(`Case ${file.id}: ${file.subject}`, [payChip(file), h("a", { href: `api/cases/${file.id}/export`, download: "" }, "Export for an auditor")],
      facts({
        State: file.state, Outcome: file.outcome && words(file.outcome), Opened: `${dateTime(file.opened)} UTC`, "Assigned to": file.assignee ?? "nobody",
        Makers: file.makers.join(", ") || null, Held: await heldSums(file), "Approval asked by": file.asked_by,
        Statement: file.request ? null : link("This month", "presence", { firm: file.subject }),
      }),
      file.request && h("p.notice.warning", file.request),
      mayAct(session) ? actions(file, session) : note("Only an analyst or an approver, signed in by name, can act on a case.")),
    standing.length > 0 && panel("Standing now", null, standing.map(evidence)),
    file.alerts.length > 0 && panel("Evidence, as each alert was raised", null, file.alerts.slice(-20).reverse().map(evidence),
      file.alerts.length > 20 && note("These are the latest 20. The export has them all.")),
    panel("History", null, table("history", [
      { title: "Time", unit: "UTC", cell: (step) => dateTime(step.ts) },
      { title: "Who", cell: (step) => step.user },
      { title: "Action", cell: (step) => words([step.action, step.outcome, step.assignee && `to ${step.assignee}`].filter(Boolean).join(" ")) },
      { title: "Text", kind: "text.lines", cell: (step) => step.text },
    ], file.history.reverse())),
  ];
}

const quoted = (event, side) => (event[side] == null ? "none" : `${plain(event[`${side}_size`])} at ${price(Number(event[side]))}`);

export const EVENT_COLUMNS = [
  { title: "Time", unit: "UTC", cell: (event) => event.ts.slice(11).replace("Z", "") },
  { title: "Event", cell: (event) => words(event.type) },
  { title: "Option", kind: "name", cell: (event) => event.symbol },
  {
    title: "Detail", kind: "text",
    cell: (event) => (event.price != null ? [event.side ?? event.aggressor, `${plain(event.size)} at ${price(Number(event.price))}`, event.counterparty && `with ${event.counterparty}`].filter(Boolean).join(" ")
      : event.quantity != null ? plain(event.quantity) : `bid ${quoted(event, "bid")}, ask ${quoted(event, "ask")}`),
  },
];

function evidence(alert) {
  const { from, to, events, money_at_stake: money, false_alarm_rate: rate } = alert.evidence;
  return h("article.evidence",
    h("p", chip(words(alert.kind), alert.severity), " ", alert.message, ". ", h("a", { href: timelineOf(alert) }, "Open the timeline")),
    h("p", muted(`${alert.book}, ${dateTime(from)} to ${dateTime(to)} UTC. Money at stake: ${fixed(money)}. `, rate && `False alarms: ${rate}.`)),
    events.length > 0 && table("events", EVENT_COLUMNS, events, { pager: "events" }));
}

export async function audit(params) {
  const rows = (await get("audit")).entries.reverse().filter((row) => matches(params.find, row.user, words(row.action), row.about, row.text));
  return panel("Audit trail", input("Filter", "find", params.find), rows.length
    ? table("audit", [
        { title: "Time", unit: "UTC", cell: (row) => dateTime(row.ts) },
        { title: "Who", cell: (row) => row.user },
        { title: "Action", cell: (row) => words(row.action) },
        { title: "About", kind: "name.minor", cell: (row) => row.about },
        { title: "Why", kind: "text.lines", cell: (row) => row.text },
      ], rows)
    : empty("Nothing matches."));
}

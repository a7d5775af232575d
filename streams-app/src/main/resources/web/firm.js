// A firm's own page. It reads only the routes of api/firm.
import { h } from "./dom.js";
import { advice } from "./firm-advice.js";
import { explain } from "./firm-explain.js";
import { schedule } from "./firm-schedule.js";
import { muted } from "./parts.js";
import { run } from "./shell.js";
import { statementPanel } from "./view-statement.js";

const statement = (params, { books }) => statementPanel(params, books, { route: "firm/statement", makerView: "explain" });

run({
  views: new Map([
    ["advice", { title: "Advice", render: advice }],
    ["statement", { title: "Statement", render: statement }],
    ["explain", { title: "Explain", render: explain }],
    ["schedule", { title: "Schedule", render: schedule }],
  ]),
  statusRoute: "firm",
  heading: ({ firm }) => muted(` · ${firm}`),
  signedIn: () => true,
  notices: ({ ready, pay_held: held }) => [held && h("p.notice.warning", "The exchange is holding your pay. It goes on accruing."), !ready && h("p.notice.warning", "The service is not ready. The figures may be old.")],
});

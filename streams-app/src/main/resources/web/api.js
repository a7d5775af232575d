import { queryOf } from "./route.js";

const TIMEOUT_MILLIS = 5000;

/** The service answered, but with an error. */
export class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

async function ask(name, params, request) {
  const url = new URL(`api/${name}${queryOf(params)}`, location.origin + location.pathname);
  const headers = { "X-Rebate-Page": "1", ...(request.body && { "Content-Type": "application/json" }) };
  const response = await fetch(url, { ...request, headers });
  if (response.status === 200) return response.json();
  if (response.status === 401) toSignIn("Your session has ended, or its token was revoked.");
  const body = await response.json().catch(() => ({}));
  throw new Refusal(response.status, body.error ?? `the service answered ${response.status}`);
}

export const get = (name, params = {}) => ask(name, params, { signal: AbortSignal.timeout(TIMEOUT_MILLIS) });
export const post = (name, body) => ask(name, {}, { method: "POST", body: JSON.stringify(body) });

export async function signOut() {
  await ask("session", {}, { method: "DELETE", body: "{}" });
  toSignIn("You have signed out.");
}

/** Without a session the same address gives the sign-in page, which leaves no figure on the screen. */
function toSignIn(because) {
  sessionStorage.setItem("signedOutBecause", because);
  location.reload();
}

/** Every book, and the one that the address names, or else the first still in service. */
export async function booksAndChoice(params) {
  const { books } = await get("books");
  const book = params.book
    ? books.find((each) => each.book === params.book)
    : (books.find((each) => each.state !== "retired") ?? books[0]);
  if (params.book && !book) throw new Refusal(404, `there is no book ${params.book}`);
  return { books, book };
}

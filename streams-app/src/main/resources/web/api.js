import { queryOf } from "./route.js";

const TIMEOUT_MILLIS = 5000;

/** The service answered, but with an error. */
export class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export async function get(name, params = {}) {
  const url = new URL(`api/${name}${queryOf(params)}`, location.origin + location.pathname);
  const response = await fetch(url, { signal: AbortSignal.timeout(TIMEOUT_MILLIS) });
  if (response.status === 200) return response.json();
  const body = await response.json().catch(() => ({}));
  throw new Refusal(response.status, body.error ?? `the service answered ${response.status}`);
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

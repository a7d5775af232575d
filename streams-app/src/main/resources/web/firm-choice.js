import { Refusal } from "./api.js";
import { bookSelect, select } from "./parts.js";

/** The book and maker that the address names, or else the first of each, and the controls that change them. */
export function bookAndMaker(params, { books, makers }) {
  const book = params.book
    ? books.find((each) => each.book === params.book)
    : (books.find((each) => each.state !== "retired") ?? books[0]);
  if (params.book && !book) throw new Refusal(404, `there is no book ${params.book}`);
  const maker = params.maker ?? makers[0];
  return { book, maker, controls: [bookSelect(books, book?.book), select("Maker", "maker", maker, makers.map((each) => [each, each]))] };
}

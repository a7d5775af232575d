// The view and its choices live in the address, so that any screen can be bookmarked.

export function route() {
  const [view, query] = location.hash.slice(1).split("?");
  return { view, params: Object.fromEntries(new URLSearchParams(query)) };
}

export function queryOf(params) {
  const query = new URLSearchParams(Object.entries(params).filter(([, value]) => value != null && value !== ""));
  return query.size ? `?${query}` : "";
}

export const href = (view, params = {}) => `#${view}${queryOf(params)}`;

/** Another book has other options and makers, so choosing one drops the other choices. */
export function choose(name, value) {
  const { view, params } = route();
  location.replace(href(view, name === "book" ? { book: value } : { ...params, [name]: value }));
}

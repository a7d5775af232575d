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

/** Another book has other options, so choosing one drops the option. Every other choice stays. */
export function choose(name, value) {
  const { view, params } = route();
  location.replace(href(view, { ...params, ...(name === "book" && { symbol: null }), [name]: value }));
}

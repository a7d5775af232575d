// Builds and updates elements. Strings only ever become text nodes, so no name can become markup.

/** An element from "tag.class.class", optional attributes, and children; null and false are left out. */
export function h(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes.filter(Boolean));
  if (children[0]?.constructor === Object) {
    for (const [name, value] of Object.entries(children.shift())) {
      if (name === "style") Object.assign(element.style, value);
      else if (value != null && value !== false) element.setAttribute(name, value);
    }
  }
  element.append(...present(children));
  return element;
}

const present = (children) => children.flat(Infinity).filter((child) => child != null && child !== false);

/** Makes the parent's children match these, in place, so that focus, scrolling and selection survive. */
export function patch(parent, children) {
  const wanted = present([children]);
  wanted.forEach((next, index) => {
    const rest = [...parent.childNodes].slice(index);
    const at = next.dataset?.key ? rest.findIndex((old) => isSame(old, next)) : rest[0] && isSame(rest[0], next) ? 0 : -1;
    if (at < 0) {
      // A keyed neighbour may be wanted further on, and would lose the focus if it were replaced or moved.
      if (rest[0] && !rest[0].dataset?.key) rest[0].replaceWith(next);
      else parent.insertBefore(next, rest[0] ?? null);
      return;
    }
    rest.slice(0, at).forEach((old) => old.remove());
    update(rest[at], next);
  });
  while (parent.childNodes.length > wanted.length) parent.lastChild.remove();
}

const isSame = (old, next) => old.nodeName === next.nodeName && old.dataset?.key === next.dataset?.key;

function update(old, next) {
  if (old.nodeType === Node.TEXT_NODE) {
    if (old.data !== next.data) old.data = next.data;
    return;
  }
  if (next.chart) {
    old.chart = next.chart;
    return;
  }
  for (const name of old.getAttributeNames()) {
    if (!next.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of next.attributes) {
    if (old.getAttribute(name) === value) continue;
    // The content security policy forbids the style attribute, but not the style object.
    if (name === "style") old.style.cssText = value;
    else old.setAttribute(name, value);
  }
  patch(old, [...next.childNodes]);
  if (old !== document.activeElement && old.dataset.param) old.value = old.dataset.value;
}

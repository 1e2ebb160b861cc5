export const byId = (id) => document.getElementById(id);

/** An element. Children are nodes or text, never markup, so what users wrote stays text. */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter((child) => child || child === 0));
  return element;
}

export const button = (label, onclick) => make("button", { type: "button", className: "small", onclick }, label);

export const counted = (count, noun) => `${count.toLocaleString("en-GB")} ${noun}${count === 1 ? "" : "s"}`;

export function debounced(action, milliseconds) {
  let timer;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, milliseconds);
  };
}

export const range = (first, last) => Array.from({ length: last - first + 1 }, (_, step) => first + step);

// What the other scripts share. model.py describes the model.
"use strict";

const model = JSON.parse(document.getElementById("model").textContent);
const COLOURS = ["#0b62a4", "#c85200", "#00805e", "#a3478f"];
const INK = "#1f2328";
const GREY = "#57606a";

const byId = (id) => document.getElementById(id);
const sum = (numbers) => numbers.reduce((total, x) => total + x, 0);

// Rounding twice keeps two sums that differ in the last bit from being shown differently.
const shown = (x, digits = 6) => String(Number(Number(x.toPrecision(11)).toPrecision(digits)));

// A form has a coefficient for each symbol, and its constant under the name "".
function evaluate(form, values) {
  return sum(Object.entries(form).map(([symbol, x]) => (symbol ? x * values[symbol] : x)));
}

function pairOf(x, y) {
  const pair = model.pairs[[Math.min(x, y), Math.max(x, y)]];
  if (x < y) return pair;
  const backwards = (edges) => [...edges].reverse();
  const summed = model.rooted ? pair.summed : backwards(pair.summed);
  return { ...pair, path: backwards(pair.path), summed };
}

// A string among the children becomes text, so no name is ever read as markup.
function filled(element, attributes = {}, ...children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

const html = (tag, ...rest) => filled(document.createElement(tag), ...rest);
const svg = (tag, ...rest) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), ...rest);

// An edge is named by the taxa beyond it, or on an unrooted tree by its smaller side.
function edgeName(edge) {
  const others = [...model.taxa.keys()].filter((taxon) => !edge.beyond.includes(taxon));
  const side = model.rooted || edge.beyond.length <= others.length ? edge.beyond : others;
  const names = side.map((taxon) => model.taxa[taxon].short);
  if (names.length <= 3 || names.join().length < 16) return `to ${names.join(", ")}`;
  return `to ${names.slice(0, 2).join(", ")} and ${names.length - 2} more`;
}

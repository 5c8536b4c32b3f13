// The two sides of the theorem, term by term. Neither looks at the other's numbers.

// Fills in the table of weights, and returns the distance that they give.
function showWeights({ pair, chosen, values, colours }, onPoint) {
  // As in the library, an edge of length 0 resolves nothing.
  const edges = pair.summed
    .map((i) => ({ ...model.edges[i], colour: colours.get(i) }))
    .filter((edge) => values[edge.symbol] > 0);
  const has = (term, edge) => edge.symbol in term.weight;
  const place = (term) => {
    const covered = edges.map((edge) => has(term, edge));
    return covered.indexOf(true) * edges.length + covered.lastIndexOf(true);
  };
  const terms = pair.terms
    .map((k) => model.terms[k])
    .filter((term) => evaluate(term.weight, values) > 0)
    .sort((a, b) => place(a) - place(b));
  const whole = sum(edges.map((edge) => values[edge.symbol]));
  const piece = (term, edge) => {
    const colour = has(term, edge) ? edge.colour : "transparent";
    return html("span", { style: `flex: ${values[edge.symbol] / whole}; --colour: ${colour}` });
  };
  const weights = terms.map((term) => evaluate(term.weight, values));
  const rows = terms.map((term, k) => {
    const bar = html("div", { class: "bar" }, ...edges.map((edge) => piece(term, edge)));
    const row = tableRow({}, termName(term, chosen), bar, shown(weights[k]));
    row.addEventListener("pointerenter", () => onPoint(term));
    row.addEventListener("pointerleave", () => onPoint(null));
    return row;
  });
  byId("terms").replaceChildren(...rows);

  const counts = edges.map((edge) => {
    const bars = terms.filter((term) => has(term, edge)).length;
    return html("span", { class: "count", style: `--colour: ${edge.colour}` }, bars);
  });
  byId("bar-counts").replaceChildren(...(counts.length ? ["Bars for each edge:", ...counts] : []));
  const [x, y] = chosen.map((taxon) => model.taxa[taxon].short);
  const which = model.rooted ? "Triples that pair" : "Quartets that separate";
  byId("term-count").textContent = `${which} ${x} and ${y}: ${terms.length || "none"}.`;

  const total = sum(weights);
  const distance = model.rooted ? 2 * (values.M - total) : 2 + total;
  const worked = model.rooted ? `2 × (${shown(values.M)} − ${shown(total)})` : `2 + ${shown(total)}`;
  byId("weights-total").textContent = `${worked} = ${shown(distance)}`;
  return distance;
}

// Fills in the table of the path, and returns its length on the remetrized tree.
function showPath({ pair, values, colours }) {
  const lengths = pair.path.map((i) => evaluate(model.edges[i].remetrized, values));
  const rows = pair.path.map((i, k) => {
    const edge = model.edges[i];
    const pendant = model.rooted ? "the rest of the height" : "always 1";
    const factor = edge.remetrized[edge.symbol];
    const how = edge.symbol ? `${factor} × ${shown(values[edge.symbol])}` : pendant;
    return tableRow({ style: `--colour: ${colours.get(i)}` }, edgeName(edge), how, shown(lengths[k]));
  });
  byId("steps").replaceChildren(...rows);
  byId("path-total").textContent = `Together: ${shown(sum(lengths))}`;
  return sum(lengths);
}

function termName({ groups }, chosen) {
  const name = (taxon) => {
    const { name, short } = model.taxa[taxon];
    return html(chosen.includes(taxon) ? "b" : "span", { title: name }, html("bdi", {}, short));
  };
  const group = ([first, ...rest]) =>
    html("span", { class: "group" }, name(first), ...rest.flatMap((taxon) => [",", name(taxon)]));
  const [near, far] = groups[0].includes(chosen[0]) ? groups : [groups[1], groups[0]];
  return html("span", {}, group(near), " | ", group(far));
}

function tableRow(attributes, ...cells) {
  return html("tr", attributes, ...cells.map((cell) => html("td", {}, cell)));
}

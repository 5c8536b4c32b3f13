// What the student can change, and the controls that change it.

const LARGEST = 1e9;
const TYPICAL = sum(Object.values(model.lengths)) / Object.keys(model.lengths).length || 1;
const STEP = 10 ** Math.round(Math.log10(TYPICAL) - 1);
const KEY_STEPS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1, PageUp: 10, PageDown: -10 };

const tree = new TreeView(byId("tree"));
const remetrized = new TreeView(byId("remetrized"));
const controls = model.edges.flatMap((edge, i) => (edge.symbol ? [lengthControl(edge, i)] : []));
let state;

function startAgain() {
  state = { chosen: [...model.chosen], lengths: { ...model.lengths }, height: model.height };
  byId("height").value = model.height ?? "";
  update();
}

function update() {
  const { chosen, lengths, dragging } = state;
  const pair = pairOf(...chosen);
  const values = { ...lengths, M: model.rooted ? height() : 0 };
  const colours = new Map([
    ...pair.path.map((i) => [i, INK]),
    ...pair.summed.map((i, k) => [i, COLOURS[k % COLOURS.length]]),
  ]);
  tree.draw(model.edges.map((edge) => lengths[edge.symbol] ?? TYPICAL), colours, chosen, dragging);
  remetrized.draw(model.edges.map((edge) => evaluate(edge.remetrized, values)), colours, chosen);
  controls.forEach((show) => show(colours));
  tree.names.forEach((name, taxon) => name.setAttribute("aria-pressed", chosen.includes(taxon)));
  [byId("x").value, byId("y").value] = chosen;

  const view = { pair, chosen, values, colours };
  const [fromWeights, onTree] = [showWeights(view, pointAt), showPath(view)];
  const rounding = 1e-10 * Math.max(onTree, values.M);
  byId("from-weights").textContent = shown(fromWeights);
  byId("on-tree").textContent = shown(onTree);
  byId("relation").textContent = Math.abs(fromWeights - onTree) <= rounding ? "=" : "≠";
  pointAt(null);
}

// The height must exceed the depth of every inner node, or a pendant edge would be negative.
function height() {
  const pendants = model.edges.filter((edge) => !edge.symbol);
  const depths = pendants.map((edge) => -evaluate(edge.remetrized, { ...state.lengths, M: 0 }));
  const deepest = Math.max(0, ...depths);
  const usable = state.height !== null && state.height > deepest && state.height <= LARGEST;
  const rule = `Any height above ${shown(deepest)}, the depth of the deepest fork, will do.`;
  const instead = state.height === null ? "" : `The height ${shown(state.height)} cannot be used. `;
  const fallback = `${instead}${rule} The page takes ${shown(deepest + 1)}.`;
  byId("height-note").textContent = usable ? rule : fallback;
  filled(byId("height"), { placeholder: shown(deepest + 1), "aria-invalid": !usable && !!instead });
  return usable ? state.height : deepest + 1;
}

// Lights up the quartet or triple under the pointer, as the paths from one of its taxa.
function pointAt(term) {
  const [first, ...rest] = term ? term.groups.flat() : [];
  tree.glow(new Set(rest.flatMap((taxon) => pairOf(first, taxon).path)));
}

// The last two taxa to be clicked are the pair.
function click(taxon) {
  if (taxon !== state.chosen[1]) state.chosen = [state.chosen[1], taxon];
  update();
}

function setLength(symbol, length) {
  state.lengths[symbol] = Math.min(Math.max(Number(shown(length, 10)), 0), LARGEST);
  update();
}

// A dot on the edge and a field below the tree. Returns the function that shows the length in both.
function lengthControl(edge, i) {
  const { symbol } = edge;
  const name = `Length of the edge ${edgeName(edge)}`;
  const reach = svg("circle", { class: "reach" }); // for a finger; it never covers another dot
  const handle = svg(
    "g",
    { class: "handle", tabindex: 0, role: "slider", "aria-label": name, "aria-valuemax": LARGEST },
    svg("title", {}, name),
    reach,
    svg("circle", { class: "dot", r: 6 }),
  );
  tree.sheet.append(handle);
  makeDraggable(handle, symbol, tree.direction(i));
  handle.addEventListener("keydown", (event) => {
    if (!(event.key in KEY_STEPS || event.key === "Home") || event.altKey || event.metaKey) return;
    event.preventDefault();
    setLength(symbol, event.key === "Home" ? 0 : state.lengths[symbol] + STEP * KEY_STEPS[event.key]);
  });

  const field = html("input", { type: "number", min: 0, max: LARGEST, step: "any", required: "" });
  byId("lengths").append(html("label", {}, name, field));
  field.addEventListener("input", () => {
    if (field.checkValidity()) setLength(symbol, field.valueAsNumber);
    field.setAttribute("aria-invalid", !field.checkValidity());
  });
  field.addEventListener("blur", update);

  return (colours) => {
    const [length, style] = [state.lengths[symbol], `--colour: ${colours.get(i) ?? GREY}`];
    filled(handle, { transform: `translate(${tree.middles[i]})`, "aria-valuenow": length, style });
    reach.setAttribute("r", Math.min(16, tree.nearestOther(i, tree.middles[i]) / 2));
    if (field === document.activeElement) return;
    field.value = length;
    field.removeAttribute("aria-invalid");
  };
}

function makeDraggable(handle, symbol, [dx, dy]) {
  const along = (event) => {
    const toSheet = tree.sheet.getScreenCTM().inverse();
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(toSheet);
    return (x * dx + y * dy) / tree.scale;
  };
  let start = null;
  // A finger on the dot must not scroll the page, and not every browser heeds the style for that.
  handle.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
  handle.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    handle.setPointerCapture(event.pointerId);
    start = { at: along(event), length: state.lengths[symbol] };
    state.dragging = true;
  });
  handle.addEventListener("pointermove", (event) => {
    if (!start) return;
    const change = 2 * (along(event) - start.at); // the dot is halfway along its edge
    setLength(symbol, start.length + (Math.round((10 * change) / STEP) * STEP) / 10);
  });
  handle.addEventListener("lostpointercapture", () => {
    start = null;
    state.dragging = false;
    update();
  });
}

model.taxa.forEach(({ name }, taxon) => {
  for (const id of ["x", "y"]) byId(id).append(html("option", { value: taxon }, name));
  for (const view of [tree, remetrized]) {
    view.names[taxon].addEventListener("click", () => click(taxon));
  }
  filled(tree.names[taxon], { tabindex: 0, role: "button" }).addEventListener("keydown", (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    click(taxon);
  });
});
["x", "y"].forEach((id, end) => {
  byId(id).addEventListener("change", () => {
    const taxon = Number(byId(id).value);
    if (taxon === state.chosen[1 - end]) state.chosen.reverse();
    state.chosen[end] = taxon;
    update();
  });
});
byId("height").addEventListener("input", ({ target }) => {
  state.height = target.value === "" ? null : target.valueAsNumber;
  update();
});
byId("reset").addEventListener("click", startAgain);
window.addEventListener("resize", update);
startAgain();

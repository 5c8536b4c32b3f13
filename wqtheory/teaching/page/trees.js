// A drawing of the tree that follows the lengths. Each edge keeps the direction that it was given.

const ROW = 26;
const NAME_HEIGHT = 22;

class TreeView {
  constructor(sheet) {
    const each = (make) => model.edges.map(make);
    this.sheet = sheet;
    this.glows = each(() => svg("polyline"));
    this.lines = each(() => svg("polyline"));
    this.leaders = each(() => svg("polyline", { class: "leader" }));
    this.labels = each(() => svg("text", { class: "length", "aria-hidden": true }));
    this.root = svg("polyline");
    this.rule = svg("polyline");
    this.ruleLabel = svg("text", { class: "length", style: `--colour: ${GREY}` });
    this.names = model.taxa.map(({ name, short }) =>
      svg("g", { class: "taxon" }, svg("title", {}, name), svg("rect"), svg("text", {}, short)),
    );
    sheet.append(...this.glows, ...this.leaders, ...this.lines, ...this.labels, ...this.names);
    sheet.append(this.root, this.rule, this.ruleLabel);
    this.widths = this.names.map(({ children: [, box, text] }) => {
      const width = Math.max(text.getComputedTextLength() + 12, NAME_HEIGHT + 2);
      filled(box, { x: -width / 2, y: -NAME_HEIGHT / 2, width, height: NAME_HEIGHT, rx: 8 });
      return width;
    });
    this.upright = sum(this.widths) > 700; // many long names have more room beside a tall tree
  }

  // While an edge is dragged the view is `steady`: it keeps its scale, and the dot its pointer.
  draw(lengths, colours, chosen, steady = false) {
    const { corners, names } = steady ? this.layOut(lengths, this.scale) : this.fit(lengths);
    this.corners = corners;
    const [, rootRow] = corners[0][0];
    if (model.rooted) filled(this.root, { points: `-8,${rootRow} 0,${rootRow}` });
    this.middles = corners.map((points) => halfway(...points.slice(-2)));
    const taken = [...names, ...this.middles.filter((_, i) => model.edges[i].symbol).map(dotBox)];
    model.edges.forEach((edge, i) => {
      const style = `--colour: ${colours.get(i) ?? GREY}`;
      filled(this.lines[i], { points: corners[i].join(" "), class: colours.has(i) ? "lit" : "", style });
      if (edge.symbol) {
        this.label(i, shown(lengths[i], 3), style, taken);
        return;
      }
      const { at } = names[edge.taxon];
      filled(this.leaders[i], { points: [corners[i].at(-1), at].join(" ") });
      filled(this.names[edge.taxon], { transform: `translate(${at})` });
      this.names[edge.taxon].classList.toggle("chosen", chosen.includes(edge.taxon));
    });
  }

  // A length stands beside the middle of its edge, or is left out if it could pass for another's.
  label(i, text, style, taken) {
    const [dx, dy] = this.direction(i);
    const [x, y] = this.middles[i];
    const width = 7 * text.length;
    const away = (dx < 0 ? -1 : 1) * (16 + (Math.abs(dy) * width) / 2);
    const box = [away, -away]
      .map((d) => ({ at: [x + d * dy, y - d * dx], width, height: 12 }))
      .filter((box) => this.nearestOther(i, box.at) > Math.abs(away))
      .find((box) => isFree(box, taken, this.corners));
    this.labels[i].textContent = box ? text : "";
    if (!box) return;
    taken.push(box);
    filled(this.labels[i], { x: box.at[0], y: box.at[1], style });
  }

  // How far a point is from the middle of any internal edge but this one.
  nearestOther(i, [x, y]) {
    const others = this.middles.filter((_, k) => k !== i && model.edges[k].symbol);
    return Math.min(...others.map((middle) => Math.hypot(middle[0] - x, middle[1] - y)));
  }

  direction(i) {
    const [dx, dy] = model.edges[i].direction;
    return model.rooted ? [1, 0] : this.upright ? [dy, dx] : [dx, dy];
  }

  glow(edges) {
    this.glows.forEach((line, i) => {
      filled(line, { class: "pointed-at", points: edges.has(i) ? this.corners[i].join(" ") : "" });
    });
  }

  layOut(lengths, scale) {
    const corners = [];
    model.edges.forEach((edge, i) => {
      const [x, y] = edge.parent === null ? [0, 0] : corners[edge.parent].at(-1);
      const [dx, dy] = this.direction(i).map((d) => d * lengths[i] * scale);
      const [from, to] = edge.rows.map((row) => row * ROW);
      corners.push(model.rooted ? [[x, from], [x, to], [x + dx, to]] : [[x, y], [x + dx, y + dy]]);
    });
    const names = [];
    model.edges.forEach(({ taxon }, i) => {
      if (taxon === null) return;
      const [[x, y], [dx, dy], width] = [corners[i].at(-1), this.direction(i), this.widths[taxon]];
      const aside = Math.max(-1, Math.min(1, 2.5 * dx)) * (width / 2 - NAME_HEIGHT / 2);
      for (let out = 17; !names[taxon]; out += 4) {
        const box = { at: [x + out * dx + aside, y + out * dy], width, height: NAME_HEIGHT };
        if (isFree(box, names, corners)) names[taxon] = box;
      }
    });
    return { corners, names };
  }

  // The largest scale at which the tree and its names fit. Failing that, all of it shrinks.
  fit(lengths) {
    const width = Math.max(this.sheet.clientWidth, 200); // a hidden page has no width
    const taxa = model.taxa.length;
    const tallest = model.rooted ? ROW * taxa + 40 : this.upright ? 160 + 22 * taxa : 200 + 14 * taxa;
    let height = width === this.width ? this.height : tallest;
    const bare = extent(this.layOut(lengths, 1).corners.flat());
    const largest = Math.min(width / bare.width, model.rooted ? Infinity : height / bare.height);
    let layout, box;
    for (let share = 0.95; share > 0.35; share -= 0.025) {
      this.scale = share * largest;
      layout = this.layOut(lengths, this.scale);
      box = extent([...layout.corners.flat(), ...layout.names.flatMap(boxCorners)]);
      if (box.width + 16 <= width && box.height + 40 <= height) break;
    }
    // The height is settled once for each width, so that the page does not jump under the pointer.
    if (width !== this.width) height = Math.min(height, Math.max(box.height + 60, 200));
    Object.assign(this, { width, height });
    const zoom = Math.max(1, (box.width + 16) / width, (box.height + 40) / height);
    const [left, top] = [box.at[0] - (zoom * width) / 2, box.at[1] - (zoom * height) / 2 + 10];
    filled(this.sheet, { height, viewBox: [left, top, zoom * width, zoom * height].join(" ") });
    this.drawRule(left + 4, top + zoom * height - 10);
    return layout;
  }

  drawRule(x, y) {
    const power = 10 ** Math.floor(Math.log10(70 / this.scale));
    const length = power * ([5, 2].find((k) => k * power * this.scale <= 70) ?? 1);
    const end = x + length * this.scale;
    const tick = (at) => `${at},${y} ${at},${y - 3} ${at},${y + 3} ${at},${y}`;
    filled(this.rule, { points: `${tick(x)} ${tick(end)}` });
    filled(this.ruleLabel, { x: end + 6 + 4 * shown(length).length, y });
    this.ruleLabel.textContent = shown(length);
  }
}

const halfway = (a, b) => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];

// A box is its centre `at`, its width and its height.
const dotBox = (at) => ({ at, width: 10, height: 10 });

function boxCorners({ at: [x, y], width, height }) {
  return [[x - width / 2, y - height / 2], [x + width / 2, y + height / 2]];
}

function extent(points) {
  const ends = (pick) => [0, 1].map((axis) => pick(...points.map((point) => point[axis])));
  const [low, high] = [ends(Math.min), ends(Math.max)];
  return { at: halfway(low, high), width: high[0] - low[0], height: high[1] - low[1] };
}

function overlap(a, b) {
  const apart = (axis) => 2 * Math.abs(a.at[axis] - b.at[axis]) - 2;
  return apart(0) < a.width + b.width && apart(1) < a.height + b.height;
}

function crosses(box, a, b) {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  const offLine = Math.abs(dx * (box.at[1] - a[1]) - dy * (box.at[0] - a[0]));
  const reach = (Math.abs(dx) * box.height + Math.abs(dy) * box.width) / 2;
  return offLine < reach && overlap(box, extent([a, b]));
}

function isFree(box, boxes, lines) {
  const hits = (points) => points.slice(1).some((point, k) => crosses(box, points[k], point));
  return !boxes.some((other) => overlap(box, other)) && !lines.some(hits);
}

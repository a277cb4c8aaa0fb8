"use strict";
// Draws the boxes and lines in the element #data. Names reach the page only as text nodes and canvas text.

const INK = "#333";
const MARKER_RADIUS = 4.5;
const LINE_WIDTH = 1.8;
// The opacity of the boxes that a line runs through.
const FAINT = 0.2;
// More visible boxes than this are painted as the area that they cover, which costs the same however they overlap.
const MAX_OUTLINED = 4000;
const MAX_ROWS = 1000;
const MAX_COLUMNS = 30;

const element = (id) => document.getElementById(id);
const { settings, bounds } = JSON.parse(element("data").textContent);
const { variables, extents } = settings;
const stride = 2 * variables.length;
const layers = settings.layers.map((layer, k) => {
  const count = bounds[k].length / stride;
  // `edges` and `visible` hold the pixels and the index of each box that the last frame showed.
  const frame = { edges: new Float32Array(4 * count), visible: new Uint32Array(count), shown: 0 };
  return { ...layer, ...frame, bounds: Float64Array.from(bounds[k]), count, enabled: true };
});
bounds.length = 0;

const canvas = element("plot");
const context = canvas.getContext("2d");
const scratch = document.createElement("canvas");
const view = { across: settings.axes[0], up: settings.axes[1], x: [0, 1], y: [0, 1] };
let area, raster, isDirty;

function create(tag, text = "", parent = null) {
  const node = document.createElement(tag);
  node.textContent = text;
  parent?.append(node);
  return node;
}

const span = ([lo, hi]) => hi - lo;
const scaled = (range, centre, factor) => range.map((end) => centre + (end - centre) * factor);

function ticks(range, count) {
  const rough = span(range) / count;
  const exponent = Math.floor(Math.log10(rough));
  const decimal = (digits) => Number(`${digits}e${exponent}`);
  const multiple = [1, 2, 5].find((digit) => decimal(digit) >= rough) ?? 10;
  const [first, last] = [Math.ceil(range[0] / decimal(multiple)), Math.floor(range[1] / decimal(multiple))];
  const size = Math.max(-range[0], range[1]);
  return Array.from({ length: last - first + 1 }, (_, k) => decimal((first + k) * multiple)).map((value) => ({
    value,
    text: value === 0 || (size >= 1e-3 && size < 1e6) ? String(value) : value.toExponential(),
  }));
}

const widest = (marks) => Math.max(0, ...marks.map(({ text }) => context.measureText(text).width));

function measure() {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  const pixels = [width, height].map((side) => Math.round(side * devicePixelRatio));
  if (canvas.width !== pixels[0] || canvas.height !== pixels[1]) [canvas.width, canvas.height] = pixels;
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.font = "13px system-ui, sans-serif";
  const left = Math.max(56, Math.ceil(widest(ticks(view.y, 8))) + 16);
  area = { left, top: 24, width: Math.max(1, width - left - 24), height: Math.max(1, height - 70) };
}

function showAll() {
  canvas.classList.toggle("line", view.up === null);
  view.x = extents[view.across];
  view.y = view.up === null ? [-2, 2] : extents[view.up];
  measure();
  // Where the two scales are alike, making them equal keeps a circle round.
  const ratio = span(view.x) / area.width / (span(view.y) / area.height);
  const widen = (range, factor) => scaled(range, (range[0] + range[1]) / 2, Math.max(1, factor));
  if (view.up !== null && ratio > 0.3 && ratio < 3) [view.x, view.y] = [widen(view.x, 1 / ratio), widen(view.y, ratio)];
  redraw();
}

function redraw() {
  if (!isDirty) requestAnimationFrame(draw);
  isDirty = true;
}

// Finds the boxes of a layer that are in view, and their edges in pixels from the corner of the area.
function project(layer) {
  const { bounds, edges, visible } = layer;
  const { width, height } = area;
  const [x0, y1, xScale, yScale] = [view.x[0], view.y[1], width / span(view.x), height / span(view.y)];
  const [across, up, isLine] = [2 * view.across, 2 * view.up, view.up === null];
  let shown = 0;
  for (let box = 0, count = layer.enabled ? layer.count : 0; box < count; box++) {
    const left = (bounds[box * stride + across] - x0) * xScale;
    const right = (bounds[box * stride + across + 1] - x0) * xScale;
    const top = (y1 - (isLine ? 1 : bounds[box * stride + up + 1])) * yScale;
    const bottom = (y1 - (isLine ? -1 : bounds[box * stride + up])) * yScale;
    if (right < 0 || left >= width || bottom < 0 || top >= height) continue;
    edges[4 * shown] = Math.max(left, -1);
    edges[4 * shown + 1] = Math.max(top, -1);
    edges[4 * shown + 2] = Math.min(right, width + 1);
    edges[4 * shown + 3] = Math.min(bottom, height + 1);
    visible[shown++] = box;
  }
  layer.shown = shown;
}

function paintOutlined({ edges, shown, colour }) {
  const outlines = new Path2D();
  context.fillStyle = colour;
  for (let k = 0; k < 4 * shown; k += 4) {
    const [left, top] = [Math.floor(edges[k]), Math.floor(edges[k + 1])];
    const [width, height] = [Math.ceil(edges[k + 2]) - left || 1, Math.ceil(edges[k + 3]) - top || 1];
    context.fillRect(left, top, width, height);
    if (Math.min(width, height) > 5) outlines.rect(left + 0.5, top + 0.5, width - 1, height - 1);
  }
  context.strokeStyle = "#0003";
  context.stroke(outlines);
}

// Each box marks only its corners. Summing down and across then counts the boxes over a pixel.
function paintCovered({ edges, shown, colour }) {
  const { width, height } = area;
  if (raster?.image.width !== width || raster.image.height !== height) {
    raster = { image: new ImageData(width, height), corners: new Int32Array((width + 2) * (height + 2)) };
    [scratch.width, scratch.height] = [width, height];
  }
  const [corners, pitch] = [raster.corners.fill(0), width + 2];
  for (let k = 0; k < 4 * shown; k += 4) {
    const left = edges[k] < 0 ? 0 : edges[k] | 0;
    const top = edges[k + 1] < 0 ? 0 : edges[k + 1] | 0;
    const right = Math.max(left + 1, Math.ceil(edges[k + 2]));
    const bottom = Math.max(top + 1, Math.ceil(edges[k + 3]));
    corners[top * pitch + left]++;
    corners[top * pitch + right]--;
    corners[bottom * pitch + left]--;
    corners[bottom * pitch + right]++;
  }
  const channels = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  const [paint] = new Int32Array(Uint8Array.of(...channels, 255).buffer);
  const [pixels, columns] = [new Int32Array(raster.image.data.buffer), new Int32Array(width)];
  for (let row = 0; row < height; row++) {
    for (let column = 0, depth = 0; column < width; column++) {
      depth += columns[column] += corners[row * pitch + column];
      pixels[row * width + column] = depth > 0 ? paint : 0;
    }
  }
  scratch.getContext("2d").putImageData(raster.image, 0, 0);
  context.drawImage(scratch, 0, 0);
}

function paintMarkers({ edges, shown, colour, marker }) {
  const r = MARKER_RADIUS;
  const diamond = `M${-r - 1.5} 0L0 ${r + 1.5}L${r + 1.5} 0L0 ${-r - 1.5}z`;
  const shape = new Path2D(marker === "diamond" ? diamond : "");
  if (marker === "circle") shape.arc(0, 0, r, 0, 2 * Math.PI);
  if (marker === "square") shape.rect(-r, -r, 2 * r, 2 * r);
  [context.fillStyle, context.strokeStyle] = [colour, INK];
  for (let k = 0; k < 4 * shown; k += 4) {
    const [x, y] = [(edges[k] + edges[k + 2]) / 2, (edges[k + 1] + edges[k + 3]) / 2];
    context.translate(x, y);
    context.fill(shape);
    context.stroke(shape);
    context.translate(-x, -y);
  }
}

function paintLines({ lines, colour }) {
  // A canvas drops a path with a point that is very far off it.
  const near = (pixels) => Math.max(-1e7, Math.min(1e7, pixels));
  const place = (point) => [
    near(((point[view.across] - view.x[0]) / span(view.x)) * area.width),
    near(((view.y[1] - (view.up === null ? 0 : point[view.up])) / span(view.y)) * area.height),
  ];
  context.save();
  Object.assign(context, { strokeStyle: colour, lineWidth: LINE_WIDTH, lineCap: "round", lineJoin: "round" });
  context.beginPath();
  for (const line of lines) {
    context.moveTo(...place(line[0]));
    for (const point of line) context.lineTo(...place(point));
  }
  context.stroke();
  context.restore();
}

function paintAxes() {
  const { width, height } = area;
  const write = (text, x, y, align) => {
    Object.assign(context, { fillStyle: INK, textAlign: align, textBaseline: "middle" });
    context.fillText(text, x, y);
    context.fillStyle = "#e8e8e8";
  };
  for (const { value, text } of ticks(view.x, Math.min(10, width / (widest(ticks(view.x, 10)) + 30)))) {
    const x = Math.round(((value - view.x[0]) / span(view.x)) * width);
    write(text, x, height + 14, "center");
    context.fillRect(x, 0, 1, height);
  }
  write(variables[view.across], width / 2, height + 35, "center");
  if (view.up !== null) {
    write(variables[view.up], -8, -13, "left");
    for (const { value, text } of ticks(view.y, 8)) {
      const y = Math.round(((view.y[1] - value) / span(view.y)) * height);
      write(text, -8, y, "right");
      context.fillRect(0, y, width, 1);
    }
  }
  context.strokeStyle = INK;
  context.strokeRect(-0.5, -0.5, width + 1, height + 1);
}

function draw() {
  isDirty = false;
  measure();
  context.clearRect(0, 0, canvas.clientWidth, canvas.clientHeight);
  context.save();
  context.translate(area.left, area.top);
  paintAxes();
  context.beginPath();
  context.rect(0, 0, area.width, area.height);
  context.clip();
  for (const layer of layers) {
    project(layer);
    context.globalAlpha = layer.lines.length > 0 ? FAINT : 1;
    (layer.shown > MAX_OUTLINED ? paintCovered : paintOutlined)(layer);
    context.globalAlpha = 1;
    if (layer.enabled) paintLines(layer);
    if (layer.marker && layer.shown <= MAX_OUTLINED) paintMarkers(layer);
  }
  context.restore();
}

// The shortest text that reads back as the same double, as in a JSON result.
const ends = (layer, box, variable) =>
  [0, 1].map((end) => String(layer.bounds[box * stride + 2 * variable + end]).replace("Infinity", "inf"));

// The box nearest to a point, if one is near enough. The front layers win a tie.
function boxAt(x, y) {
  let best = { distance: 3 };
  for (const layer of layers) {
    const [edges, reach] = [layer.edges, layer.marker ? MARKER_RADIUS : 0];
    for (let k = 0; k < 4 * layer.shown; k += 4) {
      const distance = Math.max(edges[k] - x, x - edges[k + 2], edges[k + 1] - y, y - edges[k + 3], 0) - reach;
      if (distance <= best.distance) best = { distance, layer, box: layer.visible[k / 4] };
    }
  }
  return best;
}

function hover(event) {
  const [tip, x, y] = [element("tip"), event.offsetX - area.left, event.offsetY - area.top];
  const { layer, box } = x < 0 || y < 0 || x > area.width || y > area.height ? {} : boxAt(x, y);
  tip.hidden = !layer;
  if (!layer) return;
  const listed = [...variables.keys()].filter((k) => k < 12 || k === view.across || k === view.up);
  const lines = listed.map((k) => `${variables[k]} in [${ends(layer, box, k).join(", ")}]`);
  if (listed.length < variables.length) lines.push("…");
  tip.textContent = [`${layer.kind} box ${box + 1}`, ...lines].join("\n");
  tip.style.left = `${Math.max(0, Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 20))}px`;
  tip.style.top = `${Math.max(0, Math.min(event.clientY + 14, innerHeight - tip.offsetHeight))}px`;
}

// Takes new ranges, unless doubles could no longer tell their pixels apart.
function move(x, y) {
  const fits = (range) => span(range) > Math.max(1e-300, 1e-13 * Math.max(-range[0], range[1])) && span(range) < 1e305;
  if (!fits(x) || !fits(y)) return;
  [view.x, view.y] = [x, view.up === null ? view.y : y];
  element("tip").hidden = true;
  redraw();
}

function pan(right, down) {
  const shifted = (range, share) => range.map((end) => end + share * span(range));
  move(shifted(view.x, -right / area.width), shifted(view.y, down / area.height));
}

function zoom(factor, x = area.width / 2, y = area.height / 2) {
  const centre = [view.x[0] + (x / area.width) * span(view.x), view.y[1] - (y / area.height) * span(view.y)];
  move(scaled(view.x, centre[0], factor), scaled(view.y, centre[1], factor));
}

function listen() {
  let grip = null;
  canvas.onpointerdown = (event) => {
    canvas.setPointerCapture(event.pointerId);
    grip = event;
    hover(event);
  };
  canvas.onpointermove = (event) => {
    if (grip?.pointerId !== event.pointerId) return hover(event);
    pan(event.clientX - grip.clientX, event.clientY - grip.clientY);
    grip = event;
  };
  canvas.onpointerup = canvas.onpointercancel = () => (grip = null);
  canvas.onpointerleave = () => (element("tip").hidden = true);
  canvas.ondblclick = (event) => zoom(0.5, event.offsetX - area.left, event.offsetY - area.top);
  canvas.onwheel = (event) => {
    event.preventDefault();
    zoom(Math.exp(event.deltaY * (event.deltaMode ? 0.06 : 0.002)), event.offsetX - area.left, event.offsetY - area.top);
  };
  canvas.onkeydown = (event) => {
    const step = { ArrowLeft: [40, 0], ArrowRight: [-40, 0], ArrowUp: [0, 40], ArrowDown: [0, -40] }[event.key];
    const factor = { "+": 0.8, "=": 0.8, "-": 1.25 }[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey || !(step || factor)) return;
    event.preventDefault();
    if (step) pan(...step);
    else zoom(factor);
  };
  element("reset").onclick = showAll;
  new ResizeObserver(redraw).observe(canvas);
}

function buildControls() {
  for (const axis of ["across", "up"]) {
    const select = element(axis);
    variables.forEach((name) => create("option", name, select));
    if (axis === "up") create("option", "(none)", select);
    select.selectedIndex = view[axis] ?? variables.length;
    select.onchange = () => {
      view[axis] = select.selectedIndex < variables.length ? select.selectedIndex : null;
      showAll();
    };
  }
  for (const layer of [...layers].reverse()) {
    const label = create("label", "", element("legend"));
    const toggle = Object.assign(create("input", "", label), { type: "checkbox", checked: true });
    toggle.onchange = () => {
      layer.enabled = toggle.checked;
      redraw();
    };
    const swatch = Object.assign(create("span", "", label), { className: `swatch ${layer.marker ?? ""}` });
    swatch.style.background = layer.colour;
    label.append(`${layer.kind} (${layer.total})`);
  }
  if (layers.length === 0) element("legend").append("no solution");
}

function buildTable() {
  const [section, columns] = [element("roots"), [...variables.keys()].slice(0, MAX_COLUMNS)];
  const [table, marked] = [section.querySelector("table"), layers.filter((layer) => layer.marker).reverse()];
  const addRow = (tag, cells) => {
    const row = create("tr", "", table);
    cells.forEach((text) => create(tag, text, row));
  };
  addRow("th", ["Box", ...columns.map((k) => variables[k])]);
  for (const layer of marked) {
    for (let box = 0; box < Math.min(layer.count, MAX_ROWS); box++) {
      addRow("td", [`${layer.kind} ${box + 1}`, ...columns.map((k) => `[${ends(layer, box, k).join(",\n ")}]`)]);
    }
  }
  section.hidden = marked.length === 0;
  if (columns.length < variables.length || marked.some((layer) => layer.count > MAX_ROWS)) {
    section.querySelector("p").textContent = `Up to ${MAX_ROWS} boxes of a kind and ${MAX_COLUMNS} variables are listed.`;
  }
}

buildControls();
buildTable();
showAll();
listen();

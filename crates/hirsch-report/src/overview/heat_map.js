// A large heat map: a picture of the whole, and a table of one part at a time.

const HIT_FIELDS = 7;
const PAGE_ROWS = 300;
// The pixels that the table needs for the samples' names, and for each column.
const NAMES_WIDTH = 290;
const COLUMN_WIDTH = 19;
const MAX_PICTURE_HEIGHT = 300;

const byId = (id) => document.getElementById(id);
const grouped = (number) => number.toLocaleString("en-US");

// Strings among the children become text nodes, so no name is ever read as markup.
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

function forEachHit({ hits }, visit) {
  for (let at = 0; at < hits.length; at += HIT_FIELDS) visit(hits[at], at);
}

const data = JSON.parse(byId("heat-data").textContent);
const queries = data.queries.map(([name, description], index) => ({ name, description, index, samples: 0 }));
for (const sample of data.samples) forEachHit(sample, (query) => queries[query].samples++);
const header = ({ name, description }) => (description ? `${name} ${description}` : name);

// Each axis has the items that pass its filter, and the part of them that the table shows.
const columns = { items: [], first: 0, page: 0, noun: "Queries", pager: byId("columns-pager") };
const rows = { items: [], first: 0, page: PAGE_ROWS, noun: "Samples", pager: byId("rows-pager") };
const shownPart = ({ items, first, page }) => items.slice(first, first + page);

// For each query, its place in a list, or -1.
function placesIn(list) {
  const places = new Int32Array(queries.length).fill(-1);
  list.forEach((query, place) => (places[query.index] = place));
  return places;
}

// Where several cells share a pixel it takes the darkest, so that no hit disappears.
function drawWhole() {
  const canvas = byId("whole").firstChild;
  const width = (canvas.width = Math.max(1, Math.min(columns.items.length, byId("whole").clientWidth)));
  const height = (canvas.height = Math.max(1, Math.min(rows.items.length, MAX_PICTURE_HEIGHT)));
  canvas.style.height = `${height * Math.min(8, Math.floor(MAX_PICTURE_HEIGHT / height))}px`;
  const places = placesIn(columns.items);
  const shades = new Int8Array(width * height).fill(-1);
  rows.items.forEach((sample, row) => {
    const line = width * Math.floor((row * height) / rows.items.length);
    forEachHit(sample, (query, at) => {
      if (places[query] < 0) return;
      const pixel = line + Math.floor((places[query] * width) / columns.items.length);
      shades[pixel] = Math.max(shades[pixel], sample.hits[at + 1]);
    });
  });
  const keys = document.querySelectorAll(".legend [class^='key s']");
  const colours = Array.from(keys, (key) => [...getComputedStyle(key).backgroundColor.match(/\d+/g), 255].map(Number));
  const image = new ImageData(width, height);
  shades.forEach((shade, pixel) => shade >= 0 && image.data.set(colours[shade], 4 * pixel));
  canvas.getContext("2d").putImageData(image, 0, 0);
}

function sampleRow(sample, shown, places) {
  const name = sample.link ? element("a", { href: sample.link }, sample.name) : sample.name;
  const heading = element("th", { scope: "row", title: sample.name }, name);
  if (!sample.link) {
    return element("tr", {}, heading, element("td", { className: "failed", colSpan: shown.length }, "failed"));
  }
  const cells = shown.map(() => document.createElement("td"));
  forEachHit(sample, (query, at) => {
    if (places[query] < 0) return;
    const [, shade, copies, target, score, identity, coverage] = sample.hits.slice(at, at + HIT_FIELDS);
    let title = `${queries[query].name} in ${sample.targets[target]}: score ${score}`;
    if (identity !== null) title += `, identity ${identity.toFixed(1)}%, coverage ${coverage.toFixed(1)}%`;
    if (copies > 1) title += `, best of ${copies} copies`;
    const broken = sample.broken[query];
    if (broken) title += `, ${broken}`;
    const className = broken ? `s${shade} broken` : `s${shade}`;
    Object.assign(cells[places[query]], { className, title, textContent: copies > 1 ? copies : "" });
  });
  return element("tr", {}, heading, ...cells);
}

function drawPart() {
  const shown = shownPart(columns);
  const places = placesIn(shown);
  const heading = (query) => {
    const description = element("small", {}, ` ${query.description}`);
    return element("th", { scope: "col", title: header(query) }, element("span", {}, query.name, description));
  };
  byId("part").tHead.replaceChildren(element("tr", {}, element("td", {}), ...shown.map(heading)));
  byId("part").tBodies[0].replaceChildren(...shownPart(rows).map((sample) => sampleRow(sample, shown, places)));

  for (const [axis, start, size] of [[columns, "left", "width"], [rows, "top", "height"]]) {
    const [previous, next, status] = axis.pager.children;
    const [count, total] = [shownPart(axis).length, axis.items.length];
    previous.disabled = axis.first === 0;
    next.disabled = axis.first + count >= total;
    status.textContent = count
      ? `${axis.noun} ${grouped(axis.first + 1)}–${grouped(axis.first + count)} of ${grouped(total)}`
      : `No ${axis.noun.toLowerCase()} pass the filter`;
    byId("window").style[start] = `${(100 * axis.first) / Math.max(1, total)}%`;
    byId("window").style[size] = `${(100 * count) / Math.max(1, total)}%`;
  }
}

function moveTo(axis, first) {
  axis.first = Math.max(0, Math.min(Math.round(first), axis.items.length - axis.page));
}

function select() {
  const passing = (items, id) => {
    const text = byId(id).value.trim().toLowerCase();
    return items.filter((item) => header(item).toLowerCase().includes(text));
  };
  columns.items = passing(queries, "query-filter");
  if (byId("order").value) columns.items.sort((a, b) => b.samples - a.samples);
  rows.items = passing(data.samples, "sample-filter");
  columns.page = Math.max(10, Math.floor((byId("whole").clientWidth - NAMES_WIDTH) / COLUMN_WIDTH));
  columns.first = rows.first = 0;
  drawWhole();
  drawPart();
}

for (const axis of [columns, rows]) {
  [-1, 1].forEach((direction, button) =>
    axis.pager.children[button].addEventListener("click", () => {
      moveTo(axis, axis.first + direction * axis.page);
      drawPart();
    }),
  );
}
byId("whole").firstChild.addEventListener("click", ({ offsetX, offsetY, target }) => {
  const row = Math.floor((offsetY / target.clientHeight) * rows.items.length);
  moveTo(columns, (offsetX / target.clientWidth) * columns.items.length - columns.page / 2);
  moveTo(rows, row - rows.page / 2);
  drawPart();
  const [clicked, frame] = [byId("part").tBodies[0].rows[row - rows.first], byId("part").parentNode];
  if (clicked) frame.scrollTop = clicked.offsetTop - frame.clientHeight / 2;
});
byId("filters").addEventListener("input", select);
byId("filters").addEventListener("submit", (event) => event.preventDefault());
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", drawWhole);
select();

// The table of hits: sorting, filtering, and a page of rows at a time.

const PAGE_ROWS = 50;
const byId = (id) => document.getElementById(id);

const hits = JSON.parse(byId("hit-data").textContent).map(([fields, letters]) => {
  const { start, end, length } = fields.query;
  const coverage = length ? (100 * (end - start)) / length : 0;
  const frame = fields.query.frame ?? fields.target.frame;
  return { ...fields, letters, coverage, frame, strand: fields.reverse ? "-" : "+" };
});
const hasEvalues = hits.some((hit) => hit.evalue !== null);
const hasStrands = hits.some((hit) => hit.reverse);
const hasFrames = hits.some((hit) => hit.frame);

const header = ({ name, description }) => (description ? `${name} ${description}` : name);

function nameColumn(title, side) {
  const key = (hit) => hit[side].name;
  const cell = (hit) => {
    const { name, description } = hit[side];
    const below = description ? [element("small", { className: "description" }, description)] : [];
    return element("td", { className: "name", title: header(hit[side]) }, name, ...below);
  };
  return { title, key, cell, firstOrder: 1 };
}

function numberColumn(title, key, show, firstOrder = -1) {
  const cell = (hit) => element("td", { className: "number" }, key(hit) === null ? "NA" : show(key(hit)));
  return { title, key, cell, firstOrder, className: "number" };
}

// The whole sequence as a track, with the aligned part filled in.
function placeColumn(title, side) {
  const cell = (hit) => {
    const { start, end, length } = hit[side];
    const track = element("div", { className: "track" });
    if (end > start) {
      const part = element("i", { className: hit.reverse ? "reverse" : "forward" });
      part.style.marginLeft = `min(${(100 * start) / length}%, 100% - 2px)`;
      part.style.width = `${(100 * (end - start)) / length}%`;
      track.append(part);
    }
    const range = end > start ? `${grouped(start + 1)}–${grouped(end)}` : "none";
    return element("td", { className: "place" }, track, `${range} of ${grouped(length)}`);
  };
  return { title, key: (hit) => hit[side].start, cell, firstOrder: 1 };
}

function showEvalue(value) {
  if (value === 0) return "0";
  return value < 0.001 ? value.toExponential(1) : String(Number(value.toPrecision(2)));
}

// Only the whole query is 100%.
const showCoverage = (value) => `${(value < 100 ? Math.min(value, 99.9) : value).toFixed(1)}%`;

const columns = [
  nameColumn("Query", "query"),
  nameColumn("Target", "target"),
  hasFrames && numberColumn("Frame", (hit) => hit.frame, signed),
  hasStrands && !hasFrames && numberColumn("Strand", (hit) => +hit.reverse, (minus) => (minus ? "−" : "+")),
  numberColumn("Score", (hit) => hit.score, grouped),
  hasEvalues && numberColumn("Bits", (hit) => hit.bits, (bits) => bits.toFixed(1)),
  hasEvalues && numberColumn("E-value", (hit) => hit.evalue, showEvalue, 1),
  numberColumn("Identity", (hit) => Number(hit.identity), (value) => `${value.toFixed(2)}%`),
  numberColumn("Coverage", (hit) => hit.coverage, showCoverage),
  placeColumn("On query", "query"),
  placeColumn("On target", "target"),
].filter(Boolean);

// A mapper's first read is of no more interest than the rest, and can be very long.
const opened = byId("proofs") ? [] : hits.slice(0, 1).filter((hit) => hit.letters);
const view = { column: null, order: 1, first: 0, open: new Set(opened) };
const collator = new Intl.Collator("en", { numeric: true });

function selectedHits() {
  const name = byId("name").value.trim().toLowerCase();
  const strand = byId("strand").value;
  // An empty field is NaN, which no comparison below excludes a hit by.
  const limit = (id) => byId(id).valueAsNumber;
  const [identity, coverage, evalue] = ["identity", "coverage", "evalue"].map(limit);
  const selected = hits.filter(
    (hit) =>
      [hit.query, hit.target].some((side) => header(side).toLowerCase().includes(name)) &&
      (!strand || hit.strand === strand) &&
      !(Number(hit.identity) < identity || hit.coverage < coverage || hit.evalue > evalue),
  );
  if (!view.column) return selected;
  const { key } = view.column;
  const compare = (a, b) => (typeof a === "string" ? collator.compare(a, b) : a - b);
  return selected.sort((a, b) => view.order * compare(key(a), key(b)));
}

function hitRows(hit) {
  const button = element("button", { type: "button", ariaLabel: "Show the alignment" });
  const cells = columns.map((column) => column.cell(hit));
  const row = element("tr", { className: "hit" }, element("td", {}, button), ...cells);
  const cell = element("td", { colSpan: columns.length + 1 });
  const detail = element("tr", { className: "detail" }, cell);
  const update = () => {
    const isOpen = view.open.has(hit);
    if (isOpen && !cell.firstChild) cell.append(...alignmentView(hit));
    detail.hidden = !isOpen;
    button.setAttribute("aria-expanded", isOpen);
  };
  row.addEventListener("click", () => {
    if (!view.open.delete(hit)) view.open.add(hit);
    update();
  });
  update();
  return [row, detail];
}

function showFrom(first) {
  const selected = selectedHits();
  const page = selected.slice(first, first + PAGE_ROWS);
  view.first = first;
  document.querySelector("#hits tbody").replaceChildren(...page.flatMap(hitRows));
  byId("count").textContent = page.length
    ? `${grouped(first + 1)}–${grouped(first + page.length)} of ${grouped(selected.length)}`
    : "No alignment passes these filters";
  byId("previous").disabled = first === 0;
  byId("next").disabled = first + PAGE_ROWS >= selected.length;
}

function heading(column) {
  const button = element("button", { type: "button" }, column.title);
  const cell = element("th", { scope: "col", className: column.className ?? "" }, button);
  button.addEventListener("click", () => {
    view.order = view.column === column ? -view.order : column.firstOrder;
    view.column = column;
    document.querySelector("th[aria-sort]")?.removeAttribute("aria-sort");
    cell.setAttribute("aria-sort", view.order > 0 ? "ascending" : "descending");
    showFrom(0);
  });
  return cell;
}

document.querySelector("#hits thead tr").append(element("td", {}), ...columns.map(heading));
byId("filters").hidden = hits.length === 1;
byId("evalue").parentNode.hidden = !hasEvalues;
byId("strand").parentNode.hidden = !hasStrands;
byId("filters").addEventListener("input", () => showFrom(0));
byId("strand").addEventListener("change", () => showFrom(0));
byId("filters").addEventListener("submit", (event) => event.preventDefault());
byId("previous").addEventListener("click", () => showFrom(view.first - PAGE_ROWS));
byId("next").addEventListener("click", () => showFrom(view.first + PAGE_ROWS));
showFrom(0);

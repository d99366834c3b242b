// One alignment as coloured blocks of text.

const BLOCK_COLUMNS = 100;
const MARK_CLASSES = { ":": "similar", ".": "mismatch", I: "gap", D: "gap" };

// Strings among the children become text nodes, so no name is ever read as markup.
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

const grouped = (number) => number.toLocaleString("en-US");
const signed = (frame) => (frame < 0 ? `−${-frame}` : `+${frame}`);

function colouredLetters(letters, marks) {
  return Array.from(marks.matchAll(/(.)\1*/g), ({ 0: run, 1: mark, index }) => {
    const text = letters.slice(index, index + run.length).join("");
    return mark === "|" ? text : element("span", { className: MARK_CLASSES[mark] }, text);
  });
}

// Gives the line of each block in turn. `gap` marks the columns in which the row has no letter.
// A row with a frame is amino acids, and its positions count nucleotides.
function rowWriter(label, text, { start, end, frame }, { gap, reverse, digits }) {
  const letters = Array.from(text);
  const step = frame ? 3 : 1;
  const position = (count) => String(reverse ? end + 1 - count : start + count);
  let before = 0;
  return (column, marks) => {
    const count = marks.replaceAll(gap, "").length * step;
    const [first, last] = count ? [position(before + 1), position(before + count)] : ["", ""];
    before += count;
    const coloured = colouredLetters(letters.slice(column, column + marks.length), marks);
    return [`${label} ${first.padStart(digits)} `, ...coloured, ` ${last}\n`];
  };
}

function blocks({ query, target, reverse, letters }) {
  const digits = String(Math.max(query.end, target.end)).length;
  const upper = rowWriter("Query ", letters.query, query, { gap: "D", reverse: reverse && !target.frame, digits });
  const lower = rowWriter("Target", letters.target, target, { gap: "I", reverse: target.frame < 0, digits });
  const result = [];
  for (let column = 0; column < letters.marks.length; column += BLOCK_COLUMNS) {
    const marks = letters.marks.slice(column, column + BLOCK_COLUMNS);
    const between = `${" ".repeat(digits + 8)}${marks.replace(/[ID]/g, " ")}\n`;
    result.push(element("pre", {}, ...upper(column, marks), between, ...lower(column, marks)));
  }
  return result;
}

function alignmentView(hit) {
  const { query, target, letters, columns } = hit;
  const strand = hit.reverse && !hit.frame ? " (reverse complement)" : "";
  const label = ({ name, frame }) => (frame ? `${name} (frame ${signed(frame)})` : name);
  const counts = { columns, mismatches: hit.mismatches, "gap columns": hit.gaps };
  const figures = Object.entries(counts).map(([label, count]) => `${label}: ${grouped(count)}`);
  const heading = element("p", {}, `${label(query)}${strand} on ${label(target)}; ${figures.join(", ")}`);
  const describe = ({ name, description }) => element("p", { className: "faint" }, `${name}: ${description}`);
  const headings = [heading, ...[query, target].filter((side) => side.description).map(describe)];
  const notice = (text) => element("p", { className: "notice" }, text);
  if (!letters) return [...headings, notice("To stay quick, this page leaves out these letters.")];

  for (const [mark, label] of [[":", "similar"], [".", "mismatch"], ["ID", "gap"]]) {
    if (new RegExp(`[${mark}]`).test(letters.marks)) {
      heading.append(element("i", { className: `key ${label}` }), label);
    }
  }
  const shown = letters.marks.length;
  const cut = `To stay quick, this page has the first ${grouped(shown)} of ${grouped(columns)} columns.`;
  return [...headings, ...(shown < columns ? [notice(cut)] : []), ...blocks(hit)];
}


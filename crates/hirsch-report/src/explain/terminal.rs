//! An explanation as text for a terminal. Whatever colour shows is also shown by a symbol.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::path::{Column, Path};
use super::{ExplanationReport, LEGEND, Layer, RECURRENCE};

/// The characters in a line of output. A wider table is cut into panels.
const WIDTH: usize = 120;
/// The width of the margin left of a table's cells, which holds the row's letter.
const MARGIN: usize = 4;
const STEP_WIDTH: usize = "replace a with b  ".len();

pub(super) fn write(report: &ExplanationReport<'_>, out: &mut impl Write) -> io::Result<()> {
    for (label, value) in &report.settings {
        writeln!(out, "{}{value}", left(&format!("{label}:"), 10))?;
    }
    writeln!(out, "\n{RECURRENCE}")?;
    report.recurrence().try_for_each(|line| writeln!(out, "  {line}"))?;

    let path = report.path(&report.first);
    for &layer in report.layers() {
        write!(out, "\n{}.", layer.title())?;
        if layer == Layer::H {
            write!(out, " {LEGEND} The traceback is in brackets.")?;
        }
        table(report, layer, &path, out)?;
    }

    writeln!(out, "\nAlignment, {}", path.place())?;
    alignment(&path, out)?;
    writeln!(out, "\nEdits")?;
    for (edit, result) in path.steps() {
        writeln!(out, "{}", format!("  {}{result}", left(&edit, STEP_WIDTH)).trim_end())?;
    }
    let (quantity, (count, noun)) = (report.explanation.quantity(), report.count());
    writeln!(out, "\nThe {quantity} is {}, with {count} {noun}.", report.score())?;

    if report.listed > 0 {
        writeln!(out, "\n{}", report.list_title(report.listed))?;
    }
    for (number, found) in (1..=report.listed).zip(report.explanation.optimal().iter()) {
        let path = report.path(&found);
        writeln!(out, "\n{number}, {}", path.place())?;
        alignment(&path, out)?;
    }
    Ok(())
}

fn table(
    report: &ExplanationReport<'_>,
    layer: Layer,
    path: &Path,
    out: &mut impl Write,
) -> io::Result<()> {
    let text = |row, column| {
        let cell = report.explanation.cell(row, column);
        let value = report.value(layer, cell);
        let text = layer.arrows(cell).collect::<String>() + &value;
        let is_marked = path.passes((row, column), layer, report.explanation.is_affine());
        if is_marked { format!("[{text}]") } else { format!("{text} ") }
    };
    let columns: Vec<_> = (0..=report.target.len()).collect();
    let cells: Vec<Vec<String>> = (0..=report.query.len())
        .map(|row| columns.iter().map(|&column| text(row, column)).collect())
        .collect();
    let width = 1 + cells.iter().flatten().map(|cell| cell.width()).max().unwrap_or(0);
    let letter =
        |letters: &[char], index: usize| index.checked_sub(1).map_or(' ', |before| letters[before]);

    for panel in columns.chunks((WIDTH - MARGIN) / width) {
        let head = |&column: &usize| right(&format!("{} ", letter(&report.target, column)), width);
        let head = " ".repeat(MARGIN) + &panel.iter().map(head).collect::<String>();
        writeln!(out, "\n{}", head.trim_end())?;
        for (row, cells) in cells.iter().enumerate() {
            let mut line = left(&format!("  {}", letter(&report.query, row)), MARGIN);
            for cell in panel.iter().map(|&column| &cells[column]) {
                line += &match right(cell, width) {
                    padded if report.colour && cell.ends_with(']') => {
                        format!("\x1b[1;32m{padded}\x1b[0m")
                    }
                    padded => padded,
                };
            }
            writeln!(out, "{}", line.trim_end())?;
        }
    }
    Ok(())
}

/// The two gapped rows, with the transcript between them.
fn alignment(path: &Path, out: &mut impl Write) -> io::Result<()> {
    let rows: [fn(Column) -> char; 3] =
        [|column| column.letters[0], Column::transcript, |column| column.letters[1]];
    for (name, letter) in ['q', ' ', 't'].into_iter().zip(rows) {
        let cell = |&column: &Column| {
            let width = column
                .letters
                .map(|letter| letter.to_string().width())
                .into_iter()
                .fold(1, usize::max);
            left(&letter(column).to_string(), width)
        };
        let line = format!("  {name}  {}", path.columns.iter().map(cell).collect::<String>());
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}

fn left(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}

fn right(text: &str, width: usize) -> String {
    format!("{}{text}", " ".repeat(width.saturating_sub(text.width())))
}

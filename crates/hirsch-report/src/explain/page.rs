//! An explanation as a page, which has no script.

use hirsch_align::Op;

use super::path::{Column, Path};
use super::{ExplanationReport, LEGEND, Layer, RECURRENCE};
use crate::html::markup::{Escaped, document};

/// The most alignments that a page lists. More would make it slow to load.
const MAX_LISTED: usize = 1000;

pub(super) fn render(report: &ExplanationReport<'_>) -> String {
    let (path, (count, noun)) = (report.path(&report.first), report.count());
    let summary = format!(
        "<ul class=\"figures\">\n<li><b>{}</b> {}</li>\n<li><b>{count}</b> {noun}</li>\n</ul>\n\
         <dl>\n{}</dl>\n",
        report.score(),
        report.explanation.quantity(),
        terms(report.settings.iter().cloned()),
    );
    let recurrence: String =
        report.recurrence().map(|line| format!("{}\n", Escaped(&line))).collect();
    let mut body = side_by_side([
        section("summary", "Summary", &summary),
        section("recurrence", RECURRENCE, &format!("<pre>{recurrence}</pre>\n")),
    ]);
    for &layer in report.layers() {
        body += &section(&format!("table-{layer:?}"), layer.title(), &table(report, layer, &path));
    }
    body += &side_by_side([
        section("alignment", "Alignment", &alignment(&path)),
        section("edits", "Edits", &format!("<dl>\n{}</dl>\n", terms(path.steps()))),
    ]);
    let listed = report.listed.min(MAX_LISTED);
    if listed > 0 {
        let found = report.explanation.optimal().iter().take(listed);
        let items: String = found
            .map(|optimal| format!("<li>{}</li>\n", alignment(&report.path(&optimal))))
            .collect();
        body += &section("all", &report.list_title(listed), &format!("<ol>\n{items}</ol>\n"));
    }
    document("An alignment, explained", &body, include_str!("page.css"), "")
}

fn section(id: &str, title: &str, content: &str) -> String {
    format!("<section id=\"{id}\">\n<h2>{title}</h2>\n{content}</section>\n")
}

fn side_by_side(sections: [String; 2]) -> String {
    format!("<div class=\"columns\">\n{}</div>\n", sections.concat())
}

fn terms(terms: impl Iterator<Item = (String, String)>) -> String {
    terms
        .map(|(term, text)| format!("<dt>{}</dt><dd>{}</dd>\n", Escaped(&term), Escaped(&text)))
        .collect()
}

fn table(report: &ExplanationReport<'_>, layer: Layer, path: &Path) -> String {
    let head = |letter: &char| format!("<th>{}</th>", Escaped(&letter.to_string()));
    let heads: String = report.target.iter().map(head).collect();
    let mut table = format!("<div class=\"grid\"><table>\n<tr><th></th><th></th>{heads}</tr>\n");
    for (row, letter) in [' '].iter().chain(&report.query).enumerate() {
        table += &format!("<tr>{}", head(letter));
        for column in 0..=report.target.len() {
            let cell = report.explanation.cell(row, column);
            let is_marked = path.passes((row, column), layer, report.explanation.is_affine());
            table += if is_marked { "<td class=\"path\">" } else { "<td>" };
            for arrow in layer.arrows(cell) {
                table += &format!("<i class=\"{arrow}\">{arrow}</i>");
            }
            table += &report.value(layer, cell);
            table += "</td>";
        }
        table += "</tr>\n";
    }
    let legend = if layer == Layer::H { LEGEND } else { "" };
    format!("{table}</table></div>\n<p class=\"faint\">{legend} The traceback is shaded.</p>\n")
}

/// The two gapped rows, with the transcript between them.
fn alignment(path: &Path) -> String {
    let column = |&column: &Column| {
        let class = match column.op {
            Op::Match => "match",
            Op::Mismatch => "mismatch",
            Op::Insertion | Op::Deletion => "gap",
        };
        let [above, below] = column.letters.map(|letter| Escaped(&letter.to_string()).to_string());
        format!("<span class=\"{class}\">{above}\n<i>{}</i>\n{below}</span>", column.transcript())
    };
    let columns: String = path.columns.iter().map(column).collect();
    format!("<div class=\"letters\">{columns}</div>\n<p class=\"faint\">{}</p>\n", path.place())
}

//! The NCBI text format of substitution matrices.

use super::{Decimal, MAX_SCORE};
use crate::Error;

/// The letter of the row and column that hold gap scores.
pub(crate) const GAP: u8 = b'-';

/// What the numbers of a table are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Entries {
    /// Scores. A gap's score may not be positive.
    Scores,
    /// Whole costs, none of them negative. The table must have a row and a column for gaps.
    Costs,
}

/// Parses a table into its letters, in upper case, and its entries row by row in their order.
pub(super) fn parse(bytes: &[u8], entries: Entries) -> Result<(Vec<u8>, Vec<Decimal>), Error> {
    let text = decode(bytes).replace("\r\n", "\n");
    let mut lines = (1..).zip(text.split(['\n', '\r']).map(fields));
    let mut lines = lines.by_ref().filter(|(_, fields)| !fields.is_empty());
    let at = |line| move |cause| Error::Matrix { line, cause };

    let (header_line, header) = lines.next().ok_or_else(|| at(1)("the matrix is empty".into()))?;
    let letters = parse_header(&header).map_err(at(header_line))?;
    if entries == Entries::Costs && !letters.contains(&GAP) {
        return Err(at(header_line)(
            "costs need a column '-' to delete, and a row to insert".into(),
        ));
    }
    let mut rows = vec![None; letters.len()];
    for (line, fields) in lines {
        let (index, scores) = parse_row(&fields, &letters, entries).map_err(at(line))?;
        if rows[index].replace(scores).is_some() {
            return Err(at(line)(format!("a second row for '{}'", fields[0])));
        }
    }
    if let Some(missing) = rows.iter().position(Option::is_none) {
        let letter = char::from(letters[missing]);
        return Err(at(header_line)(format!("the column '{letter}' has no row")));
    }
    Ok((letters, rows.into_iter().flatten().flatten().collect()))
}

/// Decodes a file as editors save it: as UTF-8, or as UTF-16 if it has that byte-order mark.
fn decode(bytes: &[u8]) -> String {
    let utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = rest.as_chunks().0.iter().copied().map(unit).collect();
        String::from_utf16_lossy(&units)
    };
    match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => String::from_utf8_lossy(rest).into_owned(),
    }
}

/// Splits a line into fields at blanks, semicolons or commas. Commas count only if the line has no
/// other separator, so that a decimal comma is refused and not read as two scores.
fn fields(line: &str) -> Vec<&str> {
    let line = line.split(['#', '\x1a']).next().unwrap_or_default().trim();
    let is_list = !line.contains(';')
        && line.split(',').all(|field| !field.trim().contains(char::is_whitespace));
    let parts =
        |character: char| character.is_whitespace() || character == if is_list { ',' } else { ';' };
    line.split(parts)
        .map(|field| field.trim_matches('"'))
        .filter(|field| !field.is_empty())
        .collect()
}

fn parse_header(fields: &[&str]) -> Result<Vec<u8>, String> {
    let mut letters = Vec::new();
    for field in fields {
        let letter = parse_letter(field)?;
        if letters.contains(&letter) {
            return Err(format!("a second column for '{field}'"));
        }
        letters.push(letter);
    }
    if letters == [GAP] {
        return Err("the matrix has no letters".into());
    }
    Ok(letters)
}

fn parse_row(
    fields: &[&str],
    letters: &[u8],
    entries: Entries,
) -> Result<(usize, Vec<Decimal>), String> {
    let (name, fields) = (fields[0], &fields[1..]);
    let row = parse_letter(name)?;
    let index = letters.iter().position(|&letter| letter == row);
    let index = index.ok_or_else(|| format!("the row '{name}' has no column"))?;
    if fields.len() != letters.len() {
        let (found, expected) = (fields.len(), letters.len());
        return Err(format!("the row '{name}' has {found} scores for {expected} columns"));
    }
    let zero = Decimal::default();
    let score = |(field, &column): (&&str, &u8)| match parse_score(field, entries)? {
        cost if cost < zero && entries == Entries::Costs => {
            Err(format!("the cost {cost} is negative"))
        }
        score if score > zero && entries == Entries::Scores && (row == GAP) != (column == GAP) => {
            Err(format!("the gap score {score} is positive; write a penalty as -{score}"))
        }
        score => Ok(score),
    };
    Ok((index, fields.iter().zip(letters).map(score).collect::<Result<_, _>>()?))
}

fn parse_letter(field: &str) -> Result<u8, String> {
    match *field.as_bytes() {
        [letter] if letter.is_ascii_alphabetic() || letter == b'*' || letter == GAP => {
            Ok(letter.to_ascii_uppercase())
        }
        _ => Err(format!("expected a letter, '*' or '-', and found {}", quoted(field))),
    }
}

/// Reads any notation of floating-point numbers, since programs write tables as `5.000e-01` too.
fn parse_score(field: &str, entries: Entries) -> Result<Decimal, String> {
    let refuse = |fault: &str| Err(format!("the score {} {fault}", quoted(field)));
    let parsed = field.replace('\u{2212}', "-").parse::<f64>();
    let Some(score) = parsed.ok().filter(|score| !score.is_nan()) else {
        let expected = if entries == Entries::Costs { "a whole number" } else { "a number" };
        return Err(format!("expected {expected}, and found {}", quoted(field)));
    };
    let nearest = Decimal::from_hundredths((100.0 * score).round() as i64);
    if score.abs() > MAX_SCORE.into() {
        refuse("is beyond the limit of ±10,000")
    } else if entries == Entries::Costs && score.fract() != 0.0 {
        refuse("is a fraction; multiply all scores and penalties to whole numbers")
    } else if nearest.to_f64() != score {
        refuse("has more than two decimals")
    } else {
        Ok(nearest)
    }
}

/// A field for an error message: quoted, cut to 20 characters, and with control characters escaped.
fn quoted(field: &str) -> String {
    format!("'{}'", field.chars().take(20).flat_map(char::escape_debug).collect::<String>())
}

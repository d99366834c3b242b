//! The coding sequences in the feature table of GenBank and EMBL, whose lines are alike but for
//! EMBL's leading `FT`.

use std::ops::Range;

/// A feature's key starts in the sixth column, and all else in the twenty-second.
const QUALIFIER_COLUMN: usize = 21;

/// A location nests no deeper than this, which bounds the parser's stack.
const MAX_DEPTH: usize = 8;

/// A `CDS` feature.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct CodingSequence {
    /// Its `/gene`, or else `/locus_tag`, `/protein_id` or `/product`, or else its location.
    pub name: String,
    /// Its parts from the N-terminus on, each as 0-based positions and whether it is on the reverse
    /// strand. There are none if the location cannot be read, or is not within the entry.
    pub parts: Vec<(Range<usize>, bool)>,
    /// The bases before its first whole codon.
    pub phase: usize,
    /// NCBI's number of its genetic code.
    pub genetic_code: u32,
}

/// Gathers the coding sequences of one entry from its lines.
#[derive(Default)]
pub(crate) struct FeatureTable {
    /// For each, its location and then each qualifier.
    features: Vec<Vec<String>>,
    is_in_table: bool,
    is_in_coding: bool,
    is_in_quotes: bool,
}

impl FeatureTable {
    pub(crate) fn add(&mut self, line: &[u8]) {
        let is_embl = line.starts_with(b"FT ");
        if !is_embl && line.first().is_some_and(u8::is_ascii_alphabetic) {
            self.is_in_table = line.starts_with(b"FEATURES");
            return;
        }
        let rest = if is_embl { &line[2..] } else { line };
        let (text, column) = (rest.trim_ascii(), line.len() - rest.trim_ascii_start().len());
        if !(is_embl || self.is_in_table) || text.is_empty() {
            return;
        }
        let text = String::from_utf8_lossy(text);
        if column < QUALIFIER_COLUMN / 2 {
            let (key, location) = text.split_once(char::is_whitespace).unwrap_or((&text, ""));
            (self.is_in_coding, self.is_in_quotes) = (key == "CDS", false);
            self.features.extend(self.is_in_coding.then(|| vec![location.to_owned()]));
        } else if let Some(fields) = self.features.last_mut().filter(|_| self.is_in_coding) {
            match fields.last_mut().filter(|_| self.is_in_quotes || !text.starts_with('/')) {
                Some(field) if field.starts_with("/translation") => {}
                Some(field) => field.extend([" ", &text]),
                None => fields.push(text.to_string()),
            }
            self.is_in_quotes ^= text.matches('"').count() % 2 == 1;
        }
    }

    /// The coding sequences of an entry of so many letters.
    pub(crate) fn finish(self, length: usize) -> Vec<CodingSequence> {
        let coding_sequence = |fields: Vec<String>| {
            let value = |key: &str| {
                let mut pairs = fields[1..].iter().filter_map(|field| field[1..].split_once('='));
                pairs.find(|pair| pair.0 == key).map(|pair| pair.1.trim_matches('"'))
            };
            let location = fields[0].replace(char::is_whitespace, "");
            let parts = parts(&location, MAX_DEPTH);
            let parts = parts.filter(|parts| parts.iter().all(|part| part.0.end <= length));
            let name = ["gene", "locus_tag", "protein_id", "product"].into_iter().find_map(value);
            CodingSequence {
                name: name.unwrap_or(&location).to_owned(),
                parts: parts.unwrap_or_default(),
                phase: match value("codon_start") {
                    Some("2") => 1,
                    Some("3") => 2,
                    _ => 0,
                },
                genetic_code: value("transl_table").map_or(1, |number| number.parse().unwrap_or(0)),
            }
        };
        self.features.into_iter().map(coding_sequence).collect()
    }
}

fn parts(location: &str, depth: usize) -> Option<Vec<(Range<usize>, bool)>> {
    let Some((operator, inner)) = location.strip_suffix(')').and_then(|all| all.split_once('('))
    else {
        let (first, last) = location.split_once("..").unwrap_or((location, location));
        let number = |text: &str| text.trim_start_matches(['<', '>']).parse::<usize>().ok();
        let range = number(first)?.checked_sub(1)?..number(last)?;
        return (!range.is_empty()).then(|| vec![(range, false)]);
    };
    let mut open = 0;
    let operands = inner.split(|character| {
        open += i32::from(character == '(') - i32::from(character == ')');
        character == ',' && open == 0
    });
    let operands = operands.map(|operand| parts(operand, depth.checked_sub(1)?));
    let all = operands.collect::<Option<Vec<_>>>()?.concat();
    match operator {
        "join" | "order" => Some(all),
        "complement" => Some(all.into_iter().rev().map(|(range, is)| (range, !is)).collect()),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Vec<CodingSequence> {
        let mut table = FeatureTable::default();
        text.lines().for_each(|line| table.add(line.as_bytes()));
        table.finish(100)
    }

    #[test]
    fn genbank_and_embl_give_the_same_genes() {
        let lines = [
            "     gene            1..90",
            "                     /gene=\"not coding\"",
            "     CDS             complement(join(<1..10,",
            "                     20..>30))",
            "                     /note=\"a line that starts like",
            "                     /gene=a qualifier\"",
            "                     /locus_tag=\"b1\"",
            "                     /codon_start=3",
            "                     /transl_table=4",
            "     CDS             join(complement(95..100),7)",
        ];
        let genes = read(&format!("COMMENT\n     CDS 1..3\nFEATURES\n{}", lines.join("\n")));
        assert_eq!(genes, read(&lines.map(|line| format!("FT{}", &line[2..])).join("\n")));
        let [first, second] = &genes[..] else { panic!("{genes:?}") };
        assert_eq!((&*first.name, first.phase, first.genetic_code), ("b1", 2, 4));
        assert_eq!(first.parts, [(19..30, true), (0..10, true)]);
        assert_eq!(second.parts, [(94..100, true), (6..7, false)]);
    }

    #[test]
    fn a_location_that_is_broken_or_elsewhere_has_no_parts() {
        let has_parts =
            |location: &str| !read(&format!("FT   CDS  {location}"))[0].parts.is_empty();
        let nested = |depth| format!("{}1..3{}", "join(".repeat(depth), ")".repeat(depth));
        assert!(has_parts("1..100") && has_parts(&nested(MAX_DEPTH)));
        for location in ["1..101", "0..3", "9..3", "", "join(1..3,X1.1:4..6)", "3^4", "join(1..3"] {
            assert!(!has_parts(location), "{location}");
        }
        assert!(!has_parts(&nested(MAX_DEPTH + 1)));
    }
}

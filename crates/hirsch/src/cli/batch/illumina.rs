//! The names that Illumina's converters give FASTQ files, such as `liver_S1_L001_R1_001.fastq.gz`.

use std::path::Path;

use super::extensions::split;

#[derive(Debug, PartialEq, Eq)]
pub(super) struct IlluminaName {
    pub sample: String,
    /// Such as `S1`: the sample's row in the run's sheet. Older converters leave it out.
    pub number: Option<String>,
    /// Such as `L001`. It is left out if the lanes were joined.
    pub lane: Option<String>,
    /// `R1`, `R2` and so on, or for index reads `I1` or `I2`.
    pub read: String,
    /// `001`, unless a lane is cut into several files.
    pub part: String,
}

impl IlluminaName {
    pub(super) fn of(file: &Path) -> Option<Self> {
        let stem = split(file).0;
        let mut rest = stem.as_str();
        let mut take = |letters: &[&str], digits: Option<usize>| {
            let (before, field) = rest.rsplit_once('_')?;
            let number = letters.iter().find_map(|letter| field.strip_prefix(letter))?;
            let is_number = !number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit());
            (is_number && digits.is_none_or(|digits| digits == number.len())).then(|| {
                rest = before;
                field.to_owned()
            })
        };
        let (part, read) = (take(&[""], Some(3))?, take(&["R", "I"], Some(1))?);
        let (lane, number) = (take(&["L"], Some(3)), take(&["S"], None));
        let is_known = lane.is_some() || number.is_some();
        is_known.then(|| Self { sample: rest.to_owned(), number, lane, read, part })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fields_are_taken_from_the_end() {
        let fields = |name: &str| {
            let IlluminaName { sample, number, lane, read, part } =
                IlluminaName::of(name.as_ref())?;
            let [number, lane] = [number, lane].map(Option::unwrap_or_default);
            Some([sample, number, lane, read, part].join("|"))
        };
        for (name, expected) in [
            ("a/liver_S1_L001_R1_001.fastq.gz", Some("liver|S1|L001|R1|001")),
            ("x_S2_R1_S12_I2_001.fq", Some("x_S2_R1|S12||I2|001")),
            ("x_ATCACG_L008_R2_017.fastq", Some("x_ATCACG||L008|R2|017")),
            ("S1_L001_R1_001.fq", Some("S1||L001|R1|001")),
            ("x_R1_001.fq", None),
            ("x_S1_L001_R1.fq", None),
            ("x_S1_L001_R1_001.trimmed.fq", None),
        ] {
            assert_eq!(fields(name).as_deref(), expected, "{name}");
        }
    }
}

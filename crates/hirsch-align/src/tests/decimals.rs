//! Scores with decimals: how they are read, scaled and limited.

use crate::{Aligner, Alphabet, Decimal, Matrix, Mode, Preset, Scoring, ScoringBuilder};

fn number(text: &str) -> Decimal {
    text.parse().unwrap()
}

/// Match, mismatch, gap open and gap, with blanks between them.
fn dna(values: &str) -> ScoringBuilder {
    let values: Vec<_> = values.split(' ').map(number).collect();
    let builder = Scoring::builder(Alphabet::Dna).decimal_match_score(values[0]);
    builder.decimal_mismatch(values[1]).decimal_gap_open(values[2]).decimal_gap(values[3])
}

fn matrix(entry: &str) -> Result<Matrix, String> {
    let text = format!("  A C\nA {entry} -1\nC -1 1\n");
    Matrix::parse("own", text.as_bytes()).map_err(|error| error.to_string())
}

#[test]
fn a_number_is_read_exactly_and_printed_without_trailing_zeros() {
    let cases = [
        ("0.07", "0.07"),
        ("-.5", "-0.5"),
        ("+010.", "10"),
        ("-0.00", "0"),
        ("1.2500", "1.25"),
        ("1e1", "10"),
        ("1250E-3", "1.25"),
        ("0.001e+1", "0.01"),
        ("9223372036854775807", "9223372036854775807"),
        ("-9223372036854775808", "-9223372036854775808"),
    ];
    for (text, printed) in cases {
        assert_eq!(number(text).to_string(), printed);
    }
}

#[test]
fn anything_else_is_refused_with_its_cause() {
    let cases: [(&str, &[&str]); 3] = [
        ("more than two decimals", &["0.001", "1.255", "1e-3", "1e-2147483648"]),
        ("too large", &["9223372036854775807.01", "-9223372036854775809", "1e37", "1e2147483647"]),
        ("not a number", &["", ".", "-", "--1", "1,5", "1.2.3", "e1", "1e", "nan", "inf", "½"]),
    ];
    for (cause, texts) in cases {
        for text in texts {
            assert!(text.parse::<Decimal>().unwrap_err().to_string().contains(cause), "{text}");
        }
    }
}

#[test]
fn the_scale_is_the_smallest_that_makes_all_values_whole() {
    let cases = [
        ("2.00 4 0 5", 1),
        ("2 4 9.5 0.5", 2),
        ("2 4.75 0 0.5", 4),
        ("0.2 4 0 5", 5),
        ("0.2 4 0 0.5", 10),
        ("0.2 4 0.25 5", 20),
        ("2 4 0 0.04", 25),
        ("2 0.02 0 5", 50),
        ("2 4 0 0.07", 100),
    ];
    for (values, scale) in cases {
        assert_eq!(dna(values).build().unwrap().scale().get(), scale, "{values}");
    }
}

#[test]
fn a_minimum_is_rounded_up_to_a_score() {
    let scale = dna("2 4 0 0.5").build().unwrap().scale();
    let least = |text| scale.ceil(number(text));
    assert_eq!(["1.5", "1.51", "-1.5", "-1.49", "-1.51"].map(least), [3, 4, -3, -2, -3]);
    assert_eq!(["9e18", "-9e18"].map(least), [i64::MAX, i64::MIN]);
}

#[test]
fn the_limit_holds_after_scaling() {
    let cases = [
        ("10000 4 0 1", "10001 4 0 1", "±10,000"),
        ("2 -5000 0 0.5", "2 -5000.5 0 0.5", "±5000, the limit for scores in steps of 0.5"),
        ("2 4 100 0.01", "2 4 100.01 0.01", "±100, the limit for scores in steps of 0.01"),
    ];
    for (within, beyond, limit) in cases {
        assert!(dna(within).build().is_ok(), "{within}");
        assert!(dna(beyond).build().unwrap_err().to_string().contains(limit), "{beyond}");
    }
    let build = |entry| {
        let builder = Scoring::builder(Alphabet::Dna).matrix(matrix(entry).unwrap());
        builder.decimal_gap(number("0.1")).build()
    };
    assert_eq!(build("1000").unwrap().pair_score('A', 'A'), Some(10_000));
    assert!(build("1000.1").unwrap_err().to_string().contains("entry 1000.1 is beyond ±1000,"));
}

#[test]
fn a_matrix_takes_two_decimals_and_the_scale_of_its_scoring() {
    for entry in ["1.1", "1.100000000000000089e+00"] {
        let matrix = matrix(entry).unwrap();
        assert_eq!((matrix.scale().get(), matrix.score(b'A', b'A')), (10, Some(11)));
    }
    assert!(matrix("1.125").unwrap_err().contains("more than two decimals"));

    let builder = Scoring::builder(Alphabet::Dna).matrix(matrix("1.2").unwrap());
    let scoring = builder.decimal_gap(number("0.25")).build().unwrap();
    assert_eq!((scoring.pair_score('A', 'A'), scoring.gap()), (Some(24), Some(5)));
    let reused = Scoring::builder(Alphabet::Dna).matrix(scoring.matrix().unwrap().clone());
    let reused = reused.build().unwrap();
    assert_eq!((reused.pair_score('A', 'A'), reused.gap()), (Some(6), Some(25)));
}

#[test]
fn evalues_are_those_of_any_multiple_of_the_scoring() {
    let significance = |values| {
        let aligner = Aligner::new(dna(values).build().unwrap(), Mode::Local);
        let letters = b"GATTACAGGCTTAACG";
        let query = aligner.scoring().encode(letters).unwrap();
        let score = aligner.score(letters, letters).unwrap();
        format!("{:.9?}", aligner.significance(score, &query, 1_000_000, 1).unwrap())
    };
    for values in ["1 1.5 2.5 1", "0.06 0.09 0.15 0.06"] {
        assert_eq!(significance(values), significance("2 3 5 2"));
    }
}

#[test]
fn the_emboss_preset_follows_the_alphabet_and_yields_to_settings() {
    let emboss = |alphabet| Scoring::builder(alphabet).preset(Preset::Emboss);
    let cases = [
        (emboss(Alphabet::Dna), "EDNAFULL, gap open 9.5, gap 0.5", 2),
        (emboss(Alphabet::Protein), "BLOSUM62, gap open 9.5, gap 0.5", 2),
        (emboss(Alphabet::Dna).gap_open(9).gap(1), "EDNAFULL, gap open 9, gap 1", 1),
        (emboss(Alphabet::Dna).mismatch(3), "match 5, mismatch 3, gap open 9.5, gap 0.5", 2),
        (
            emboss(Alphabet::Protein).matrix(Matrix::named("PAM30").unwrap()),
            "PAM30, gap open 9.5, gap 0.5",
            2,
        ),
    ];
    for (builder, scores, scale) in cases {
        let scoring = builder.build().unwrap();
        assert_eq!(scoring.to_string(), format!("preset emboss: {scores}"));
        assert_eq!(scoring.scale().get(), scale);
    }
    assert!(emboss(Alphabet::Text).build().is_err());
}

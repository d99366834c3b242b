//! Records that are written in any layout are read back.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::outcome::Outcome;

/// Each letter with its quality.
fn reads() -> impl Strategy<Value = Vec<Vec<(u8, u8)>>> {
    vec(vec((select(&b"ACGTNacgtz*"[..]), select(&b"@+>;!I~"[..])), 0..100), 1..6)
}

proptest! {
    #[test]
    fn any_width_and_line_end(
        reads in reads(),
        is_fastq: bool,
        widths in vec(1..150usize, 6),
        line_end in select(&["\n", "\r\n", "\r"][..]),
    ) {
        let (mut lines, mut expected) = (Vec::<Vec<u8>>::new(), Vec::new());
        for (read, width) in reads.into_iter().zip(widths) {
            let (letters, quality): (Vec<u8>, Vec<u8>) = read.into_iter().unzip();
            lines.push(if is_fastq { b"@r x".into() } else { b">r x".into() });
            let first = lines.len() + 1;
            let places: Vec<_> = (0..letters.len()).map(|at| (first + at / width) as u64).collect();
            lines.extend(letters.chunks(width).map(Vec::from));
            if is_fastq {
                lines.push(b"+".into());
                lines.extend(quality.chunks(width).map(Vec::from));
            }
            expected.push((letters, is_fastq.then_some(quality), places));
        }
        let outcome = Outcome::of(lines.join(line_end.as_bytes()));
        let found = outcome.records.iter().map(|record| {
            let places = (0..).map_while(|index| record.line_of(index)).collect();
            (record.sequence().to_vec(), record.quality().map(Vec::from), places)
        });
        prop_assert_eq!(found.collect::<Vec<_>>(), expected);
        prop_assert_eq!((outcome.error.as_str(), outcome.repairs.len()), ("", 0));
    }
}

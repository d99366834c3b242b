//! Any bytes are refused as a reference, or `diff` names the variants in its genes without a panic.
//! Give the corpus a short GenBank and EMBL entry, with joined and reverse features.

#![no_main]

use std::io::Cursor;

use hirsch::fastx::Reader;
use hirsch::report::DiffFormat;
use hirsch::{DiffJob, Differ, ReferenceSource, Result, Runner, Source};

fn compare(bytes: &[u8]) -> Result<()> {
    let runner = Runner::new();
    let reader = Reader::new("in", Cursor::new(bytes.to_vec()))?.with_genes();
    let reference = ReferenceSource::from(Source::from_reader(reader, &runner)?).load(&runner)?;
    let differ = Differ::new(reference, &runner)?;
    // A relative with substitutions and a frameshift.
    let mut letters = differ.reference().letters(0).to_vec();
    letters.iter_mut().skip(20).step_by(31).for_each(|letter| *letter = b'A');
    letters.insert(letters.len() / 2, b'C');
    let sample = Source::from_sequences("sample", [("contig", letters)]);
    DiffJob::new(&differ).with_sample("sample", sample).write(
        Vec::new(),
        DiffFormat::Vcf,
        &runner,
    )?;
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = compare(bytes);
});

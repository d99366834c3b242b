//! A table of samples, as a spreadsheet saves it.

use std::io::Read;
use std::path::Path;

use encoding_rs_io::DecodeReaderBytesBuilder;

use super::extensions::is_sequence_file;
use super::lanes::Lane;

/// The largest sheet that is read, which is room for half a million samples.
const MAX_BYTES: u64 = 64 << 20;

/// The accepted headings for the columns of the sample, the path, the mates' path and the lane, in
/// lower case and without blanks or punctuation.
const HEADINGS: [&[&str]; 4] = [
    &["sample", "samplename", "sampleid", "name", "id"],
    &[
        "path", "file", "reads", "fasta", "fastq", "fastq1", "read1", "r1", "fq1", "fq", "reads1",
        "file1", "path1", "mate1", "forward", "bam",
    ],
    &[
        "mate", "mates", "matepath", "fastq2", "read2", "r2", "fq2", "reads2", "file2", "path2",
        "mate2", "reverse",
    ],
    &["lane"],
];

/// Cells that mark the sample sheet of an Illumina or a nanopore instrument.
const INSTRUMENT_CELLS: [&str; 4] = ["[Header]", "[Data]", "flow_cell_id", "position_id"];

struct Row {
    /// The row's line number, counted from 1 as in a spreadsheet.
    line: u64,
    cells: Vec<String>,
}

/// One row of the sheet.
pub(super) struct Entry {
    pub line: u64,
    pub sample: String,
    pub lane: Lane,
}

/// The rows, with paths that start from `folder`, or what is wrong with the sheet.
pub(super) fn read(sheet: impl Read, folder: &Path) -> Result<Vec<Entry>, String> {
    parse(&decode(sheet)?, folder)
}

fn decode(sheet: impl Read) -> Result<String, String> {
    let mut decoder = DecodeReaderBytesBuilder::new();
    decoder.utf8_passthru(true).strip_bom(true);
    let mut bytes = Vec::new();
    decoder
        .build(sheet)
        .take(MAX_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| error.to_string())?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err("over 64 MiB, which is too large for a sheet".to_owned());
    }
    let text = String::from_utf8(bytes).ok().filter(|text| !text.contains('\0'));
    let text = text.ok_or("it is not text in UTF-8 or marked UTF-16; save it as 'CSV UTF-8'")?;
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

fn parse(text: &str, folder: &Path) -> Result<Vec<Entry>, String> {
    // The delimiter is the one that splits the most rows. A tie goes to the later delimiter in this
    // list, which is less likely to be part of a name.
    let readings = [b',', b';', b'\t'].map(|delimiter| rows(text, delimiter));
    let split = |rows: &&Vec<Row>| rows.iter().filter(|row| row.cells.len() > 1).count();
    let rows = readings.iter().max_by_key(split).map_or(&[][..], Vec::as_slice);
    if rows.iter().flat_map(|row| &row.cells).any(|cell| INSTRUMENT_CELLS.contains(&&**cell))
        && rows.iter().all(|row| columns(row).is_none())
    {
        return Err("it is an instrument's sheet, which names no files; give the run's folder \
                    with --run, or a sheet with the columns sample and path"
            .to_owned());
    }
    // The header may follow a title, but not a row that names a sequence file.
    let names_file = |row: &Row| row.cells.iter().any(|cell| is_sequence_file(cell.as_ref()));
    let mut top = rows.iter().take_while(|row| row.cells.len() == 1 || !names_file(row)).zip(1..);
    let header = top.find_map(|(row, next)| Some((columns(row)?, next)));
    let ((name, path, [mate, lane]), start) = header.unwrap_or_else(|| {
        // With no known headings, the first row is a header if it has no path and the second row
        // has one.
        let is_path = |cell: &String| cell.contains(['.', '/']) || folder.join(cell).exists();
        let has_path = |row: &Row| row.cells.iter().skip(1).any(is_path);
        let is_header = matches!(rows, [first, second, ..]
            if first.cells.len() > 1 && !has_path(first) && has_path(second));
        ((0, 1, [Some(2), None]), usize::from(is_header))
    });

    let mut samples = Vec::new();
    for Row { line, cells } in &rows[start..] {
        if cells.len() == 1 && cells[0].starts_with('#') {
            continue;
        }
        let cell = |column: usize| cells.get(column).filter(|cell| !cell.is_empty());
        let (Some(sample), Some(first)) = (cell(name), cell(path)) else {
            return Err(format!("line {line}: expected a sample's name and a path"));
        };
        let is_stray = |&column: &usize| {
            ![Some(name), Some(path), mate].contains(&Some(column))
                && is_sequence_file(cells[column].as_ref())
        };
        if let Some(column) = (0..cells.len()).find(is_stray) {
            let stray = cells[column].escape_debug();
            return Err(format!(
                "line {line}: '{stray}' is in no column named sample, path or mate"
            ));
        }
        let files = [Some(first), mate.and_then(cell)].into_iter().flatten();
        if files.clone().any(|file| file.contains('\n')) {
            return Err(format!("line {line}: a path runs over several lines; is a quote open?"));
        }
        let files = files.map(|file| folder.join(file)).collect();
        let lane = Lane { name: lane.and_then(cell).cloned(), files };
        samples.push(Entry { line: *line, sample: sample.clone(), lane });
    }
    if samples.is_empty() { Err("it lists no samples".to_owned()) } else { Ok(samples) }
}

/// The rows that are not blank, without their empty last cells.
fn rows(text: &str, delimiter: u8) -> Vec<Row> {
    let mut reader = csv::ReaderBuilder::new();
    reader.delimiter(delimiter).has_headers(false).flexible(true).trim(csv::Trim::All);
    let rows = reader.from_reader(text.as_bytes()).into_records().map(|record| {
        let record = record.expect("text in memory, with rows of any length, cannot fail");
        // The CSV reader places a record at the start of any blank lines before it, so those lines
        // are added.
        let line = record.position().map_or(0, |position| {
            let blanks = text.as_bytes()[position.byte() as usize..]
                .iter()
                .take_while(|&&byte| byte == b'\n');
            position.line() + blanks.count() as u64
        });
        let mut cells: Vec<_> = record.iter().map(str::to_owned).collect();
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        Row { line, cells }
    });
    rows.filter(|row| !row.cells.is_empty()).collect()
}

/// The columns of the sample, the path, the mates' path and the lane, if the row is a header.
fn columns(row: &Row) -> Option<(usize, usize, [Option<usize>; 2])> {
    let plain =
        |cell: &String| cell.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "");
    let cells: Vec<_> = row.cells.iter().map(plain).collect();
    let [name, path, mate, lane] = HEADINGS.map(|headings| {
        headings.iter().find_map(|heading| cells.iter().position(|cell| cell == heading))
    });
    Some((name?, path?, [mate, lane]))
}

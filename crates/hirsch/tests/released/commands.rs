//! The released command lines, and their output.

use std::fs::{self, File};
use std::io;

use flate2::read::MultiGzDecoder;
use noodles_sam::alignment::io::Write;

use crate::folder::{Folder, released_columns, without_program};

#[test]
fn command_lines_give_the_bytes_of_0_1_0() {
    replay(include_str!("commands-0.1.0.txt"));
}

#[test]
fn command_lines_give_the_bytes_of_0_2_0() {
    replay(include_str!("commands-0.2.0.txt"));
}

fn replay(transcript: &str) {
    let folder = Folder::new();
    let mut steps: Vec<(&str, String)> = Vec::new();
    for line in transcript.split_inclusive('\n').skip_while(|line| line.starts_with('#')) {
        match line.strip_prefix("$ ") {
            Some(command) => steps.push((command.trim_end(), String::new())),
            None => steps.last_mut().unwrap().1.push_str(line),
        }
    }
    let mut changes = String::new();
    for (command, released) in &steps {
        let now = without_program(&run(&folder, command));
        if now != *released {
            changes += &format!("\n$ {command}\n-- released:\n{released}-- now:\n{now}");
        }
    }
    assert!(!steps.is_empty() && changes.is_empty(), "{changes}");
}

/// What a shell would print, for the few forms that the transcript has. No word holds a space.
fn run(folder: &Folder, line: &str) -> String {
    let words: Vec<_> = line.split(' ').map(|word| word.trim_matches('\'')).collect();
    let open = |file| File::open(folder.path(file)).unwrap_or_else(|it| panic!("{line}: {it}"));
    match words[..] {
        ["hirsch", ref arguments @ .., "<", file] => hirsch(folder, arguments, folder.read(file)),
        ["hirsch", ref arguments @ .., ">", file] => {
            fs::write(folder.path(file), hirsch(folder, arguments, String::new())).unwrap();
            String::new()
        }
        ["hirsch", ref arguments @ ..] => hirsch(folder, arguments, String::new()),
        ["cat", file] if file.ends_with("summary.tsv") => released_columns(&folder.read(file)),
        ["cat", file] => folder.read(file),
        ["zcat", file] => io::read_to_string(MultiGzDecoder::new(open(file))).unwrap(),
        ["samtools", "view", "-h", file] => bam_as_sam(open(file)).unwrap(),
        ["grep", "-q", word, file] if folder.read(file).contains(word) => String::new(),
        ["grep", "-q", _, _] => "[status 1]\n".to_owned(),
        _ => panic!("unknown command: {line}"),
    }
}

fn hirsch(folder: &Folder, arguments: &[&str], input: String) -> String {
    let output = folder.hirsch(arguments).write_stdin(input).output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    match output.status.code().expect("no signal") {
        0 => text,
        status => {
            eprint!("{}", String::from_utf8_lossy(&output.stderr));
            format!("{text}[status {status}]\n")
        }
    }
}

fn bam_as_sam(file: File) -> io::Result<String> {
    let mut reader = noodles_bam::io::Reader::new(file);
    let header = reader.read_header()?;
    let mut writer = noodles_sam::io::Writer::new(Vec::new());
    writer.write_header(&header)?;
    for record in reader.record_bufs(&header) {
        writer.write_alignment_record(&header, &record?)?;
    }
    String::from_utf8(writer.into_inner()).map_err(io::Error::other)
}

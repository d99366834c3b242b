//! Joining a report's sections, between its header and its footer.

use std::io::{self, Write};

use crate::pair::Pair;
use crate::report::Layout;
use crate::sam::BY_QUERY;
use crate::{Report, Section, html};

/// Writes sections in the order given. Each is a single write, so the destination needs no buffer.
///
/// The header waits for the first section: a run that fails before its first section writes
/// nothing. The footer is written by [`finish`](Self::finish) alone, so BAM that is cut short lacks
/// its end marker.
#[derive(Debug)]
#[must_use = "a report is complete only after `finish`"]
pub struct Writer<'a, W> {
    report: &'a Report,
    out: W,
    started: bool,
    /// The content of an HTML page. The page opens with a summary of the whole run, so it is held,
    /// in bounded memory, until the end.
    page: html::Content,
}

impl Report {
    /// The writer of this report's sections. A report is written once.
    pub fn writer<W: Write>(&self, out: W) -> Writer<'_, W> {
        Writer { report: self, out, started: false, page: html::Content::default() }
    }
}

impl<W: Write> Writer<'_, W> {
    /// Writes the next section.
    ///
    /// # Errors
    ///
    /// If writing to the destination fails.
    pub fn write(&mut self, section: Section) -> io::Result<()> {
        self.start()?;
        if let Layout::Html(page) = &self.report.layout {
            page.append(section.page, &mut self.page);
        }
        self.out.write_all(&section.bytes)?;
        self.report.buffers.give_back(section.bytes);
        Ok(())
    }

    /// Completes the report, and gives back the destination.
    ///
    /// # Errors
    ///
    /// If writing to the destination fails.
    pub fn finish(mut self) -> io::Result<W> {
        self.start()?;
        match &self.report.layout {
            Layout::Pair(_) => self.out.write_all(Pair::FOOTER)?,
            Layout::Sam(sam) => self.out.write_all(&sam.footer())?,
            Layout::Html(page) => self.out.write_all(page.render(&self.page).as_bytes())?,
            _ => {}
        }
        Ok(self.out)
    }

    fn start(&mut self) -> io::Result<()> {
        if std::mem::replace(&mut self.started, true) {
            return Ok(());
        }
        match &self.report.layout {
            Layout::Pair(_) => self.out.write_all(Pair::HEADER),
            Layout::Table(table) | Layout::Scores(table) => self.out.write_all(&table.header()),
            Layout::Chosen(chosen) | Layout::ChosenScores(chosen) => {
                self.out.write_all(&chosen.table.header())
            }
            Layout::Sam(sam) => self.out.write_all(&sam.header(BY_QUERY)),
            _ => Ok(()),
        }
    }
}

//! The queries of a search: streamed from a source, or held and encoded already.

use std::borrow::Cow;

use hirsch_align::{Scoring, Sequence};
use hirsch_fastx::Record;

use crate::input::Origin;
use crate::{Collection, Estimate, Result, Source};

/// A query with its index in the input.
pub(super) type Query<'a> = (usize, Cow<'a, Record>);

#[derive(Debug)]
pub(super) enum Queries<'a> {
    Streamed(Source),
    Held(&'a Collection),
}

/// What the workers need to encode a query, and to name it in an error.
pub(super) enum QueryOrigin<'a> {
    Streamed(Origin),
    Held(&'a Collection),
}

impl<'a> Queries<'a> {
    /// The records that are known before the search starts.
    pub(super) fn sample(&self) -> Box<dyn Iterator<Item = &Record> + '_> {
        match self {
            Self::Streamed(source) => Box::new(source.sample()),
            Self::Held(held) => Box::new(held.records.iter()),
        }
    }

    pub(super) fn letters(&self) -> Estimate {
        match self {
            Self::Streamed(source) => source.letters(),
            Self::Held(held) => Estimate::About(held.letters()),
        }
    }

    pub(super) fn header_lines(&self) -> &[Vec<u8>] {
        match self {
            Self::Streamed(source) => source.header_lines(),
            Self::Held(held) => &held.header_lines,
        }
    }

    pub(super) fn origin(&self) -> QueryOrigin<'a> {
        match self {
            Self::Streamed(source) => Self::origin_of(source),
            Self::Held(held) => QueryOrigin::Held(held),
        }
    }

    pub(super) fn origin_of(source: &Source) -> QueryOrigin<'a> {
        QueryOrigin::Streamed(source.origin().clone())
    }

    pub(super) fn stream(self) -> Result<Box<dyn Iterator<Item = Result<Query<'a>>> + Send + 'a>> {
        Ok(match self {
            Self::Streamed(source) => {
                let queries = source.for_aligning()?.enumerate();
                Box::new(queries.map(|(index, query)| Ok((index, Cow::Owned(query?)))))
            }
            Self::Held(held) => {
                Box::new(held.records.iter().map(Cow::Borrowed).enumerate().map(Ok))
            }
        })
    }
}

impl QueryOrigin<'_> {
    pub(super) fn encode(
        &self,
        (index, query): &Query<'_>,
        scoring: &Scoring,
    ) -> Result<Cow<'_, Sequence>> {
        match self {
            Self::Streamed(origin) => origin.encode(query, scoring).map(Cow::Owned),
            Self::Held(held) => Ok(Cow::Borrowed(&held.sequences[*index])),
        }
    }

    pub(super) fn place(&self, index: usize, query: &Record) -> String {
        match self {
            Self::Streamed(origin) => origin.place(query),
            Self::Held(held) => held.place(index),
        }
    }
}

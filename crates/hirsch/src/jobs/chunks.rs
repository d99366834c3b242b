//! Chunks of whole queries, for results that belong together by query.

use std::iter;

use crate::Result;

/// A chunk ends when it could have this many results, which bounds the memory that they take.
const CHUNK_RESULTS: usize = 1 << 12;
/// A chunk also ends once its queries have this many letters, so that long queries spread over the
/// threads.
const CHUNK_LETTERS: usize = 1 << 18;

/// What one query adds to a chunk.
pub(super) struct Load {
    pub results: usize,
    pub letters: usize,
}

pub(super) fn chunks<Q>(
    mut queries: impl Iterator<Item = Result<Q>> + Send,
    load: impl Fn(&Q) -> Load + Send,
) -> impl Iterator<Item = Result<Vec<Q>>> + Send {
    let mut last_length = 0;
    iter::from_fn(move || {
        let (mut chunk, mut results, mut letters) = (Vec::with_capacity(last_length), 0, 0);
        while results < CHUNK_RESULTS && letters < CHUNK_LETTERS {
            match queries.next() {
                Some(Ok(query)) => {
                    let added = load(&query);
                    (results, letters) = (results + added.results, letters + added.letters);
                    chunk.push(query);
                }
                Some(Err(error)) => return Some(Err(error)),
                None => break,
            }
        }
        last_length = chunk.len();
        (!chunk.is_empty()).then_some(Ok(chunk))
    })
}

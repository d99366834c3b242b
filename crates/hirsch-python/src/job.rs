//! Long calls, which run in the background on threads of their own.
//!
//! Those threads never touch the interpreter. The caller's thread waits for their messages without
//! the GIL, and does all that needs Python: it draws from iterables, issues warnings and checks for
//! signals. So Ctrl-C returns at once, whatever the job is doing.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;
use std::{mem, panic, process, thread};

use hirsch::{CancelToken, Error, ReadOptions, Runner, Source};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::errors::{guard, warn};
use crate::input::{Feed, Input};
use crate::mailbox::Mailbox;

/// The longest wait between two checks for a signal, and for results that come singly.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(20);

/// The frames from native code up to the user's line: through one of the package's functions, or
/// straight from a loop.
pub(crate) const THROUGH_WRAPPER: i32 = 2;
pub(crate) const DIRECTLY: i32 = 1;

enum Message<T> {
    /// The inputs are open and the settings are checked.
    Ready,
    Result(T),
    Warning(String),
    /// The job wants the next records of the [`Feed`] with this index.
    Request(usize),
    Finished(PyResult<()>),
}

/// What a job is started with.
pub(crate) struct Launch {
    pub threads: usize,
    pub feeds: Vec<Feed>,
}

/// A job, as its own threads see it.
pub(crate) struct Context<T> {
    pub runner: Runner,
    mailbox: Arc<Mailbox<Message<T>>>,
    token: CancelToken,
}

/// A job, as Python's thread sees it. Dropping it cancels the job.
pub(crate) struct Job<T> {
    mailbox: Arc<Mailbox<Message<T>>>,
    received: VecDeque<Message<T>>,
    feeds: Vec<Feed>,
    token: CancelToken,
    /// The process that has the job's threads.
    process: u32,
}

impl Launch {
    pub(crate) fn new(threads: usize) -> Self {
        Self { threads, feeds: Vec::new() }
    }

    /// Adds a path or an iterator. Messages call an iterator `name`.
    pub(crate) fn input(
        &mut self,
        input: &Bound<'_, PyAny>,
        name: &'static str,
    ) -> PyResult<Input> {
        Input::new(input, name, &mut self.feeds)
    }

    /// Gives two neighbours without names one number, as interleaved mates need.
    pub(crate) fn number_in_pairs(&mut self) {
        self.feeds.iter_mut().for_each(|feed| feed.per_number = 2);
    }

    /// Starts `work`, and waits until it is [ready](Context::ready). So a missing file or a bad
    /// setting raises at the call, and not at the first result.
    pub(crate) fn start<T: Send + 'static>(
        self,
        py: Python<'_>,
        work: impl FnOnce(&Context<T>) -> hirsch::Result<()> + Send + 'static,
    ) -> PyResult<Job<T>> {
        let (mailbox, token) = (Arc::new(Mailbox::new()), CancelToken::new());
        let mut job = Job {
            mailbox: Arc::clone(&mailbox),
            received: VecDeque::new(),
            feeds: self.feeds,
            token: token.clone(),
            process: process::id(),
        };
        thread::Builder::new().name("hirsch".into()).spawn(move || {
            let outcome = guard(|| work(&Context::new(self.threads, &mailbox, token)?));
            mailbox.post(Message::Finished(outcome));
        })?;
        job.next(py, THROUGH_WRAPPER)?;
        Ok(job)
    }

    /// Runs `work` to its end.
    pub(crate) fn run<T: Send + 'static>(
        self,
        py: Python<'_>,
        work: impl FnOnce(&Context<T>) -> hirsch::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let mut job = self.start(py, |context| {
            context.ready();
            context.send(work(context)?, 0)
        })?;
        Ok(job.next(py, THROUGH_WRAPPER)?.expect("the work sends a result unless it fails"))
    }
}

impl<T: Send + 'static> Context<T> {
    fn new(
        threads: usize,
        mailbox: &Arc<Mailbox<Message<T>>>,
        token: CancelToken,
    ) -> hirsch::Result<Self> {
        let (warnings, watched) = (Arc::clone(mailbox), token.clone());
        let runner = Runner::new()
            .with_threads(threads)?
            .with_cancel_token(token.clone())
            .on_warning(move |warning| warnings.post(Message::Warning(warning.to_string())))
            .on_progress(move |_| unwind_if_cancelled(&watched));
        Ok(Self { runner, mailbox: Arc::clone(mailbox), token })
    }

    pub(crate) fn open(&self, input: Input, options: ReadOptions) -> hirsch::Result<Source> {
        let mailbox = Arc::clone(&self.mailbox);
        input.open(options, &self.runner, move |feed| mailbox.post(Message::Request(feed)))
    }

    /// Lets the call return. It must come before the first result.
    pub(crate) fn ready(&self) {
        self.mailbox.post(Message::Ready);
    }

    /// Hands over a result that holds about so many bytes of letters.
    pub(crate) fn send(&self, result: T, bytes: usize) -> hirsch::Result<()> {
        self.mailbox.send(Message::Result(result), bytes);
        if self.token.is_cancelled() { Err(Error::Cancelled) } else { Ok(()) }
    }
}

/// The library checks its token only between chunks, and one long pair is one chunk. Unwinding from
/// a progress report stops that too. Unlike a panic, it prints nothing.
fn unwind_if_cancelled(token: &CancelToken) {
    if token.is_cancelled() && !thread::panicking() {
        panic::resume_unwind(Box::new(()));
    }
}

impl<T: Send> Job<T> {
    /// The next result. `None` when the job has become ready, and when it has finished.
    pub(crate) fn next(&mut self, py: Python<'_>, stack_level: i32) -> PyResult<Option<T>> {
        loop {
            match self.received.pop_front() {
                Some(Message::Result(result)) => return Ok(Some(result)),
                Some(Message::Ready) => return Ok(None),
                Some(Message::Finished(outcome)) => return outcome.map(|()| None),
                Some(Message::Warning(message)) => warn(py, &message, stack_level)?,
                Some(Message::Request(feed)) => self.feeds[feed].supply(py)?,
                None => self.receive(py)?,
            }
        }
    }

    fn receive(&mut self, py: Python<'_>) -> PyResult<()> {
        if self.is_inherited() {
            return Err(PyRuntimeError::new_err(
                "these results are computed by the parent process; make the call in the child",
            ));
        }
        let mailbox = &self.mailbox;
        self.received = py.detach(|| mailbox.take(SIGNAL_INTERVAL));
        py.check_signals()
    }
}

impl<T> Job<T> {
    /// Whether this is a copy made by `fork`, whose locks may be held by threads that it lacks.
    fn is_inherited(&self) -> bool {
        self.process != process::id()
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        if self.is_inherited() {
            return mem::forget(mem::take(&mut self.feeds));
        }
        self.token.cancel();
        self.mailbox.close();
    }
}

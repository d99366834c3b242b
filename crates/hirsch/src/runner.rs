//! What jobs run on: threads, callbacks and cancellation.

use std::fmt::{self, Display};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::{Error, Forecast, Result, Warning, WarningKind};

type WarningCallback = dyn Fn(&Warning) + Send + Sync;
type StartCallback = dyn Fn(&Forecast) + Send + Sync;
type ProgressCallback = dyn Fn(u64) + Send + Sync;

/// The threads that jobs compute on, the callbacks that they report to, and the token that stops
/// them.
///
/// Any number of jobs can use one runner, in turn or at once. A clone shares its threads, and can
/// be given other callbacks or another token. Callbacks may be called from any thread.
///
/// ```
/// use hirsch::{CancelToken, Runner};
///
/// let token = CancelToken::new();
/// let runner = Runner::new()
///     .with_threads(2)?
///     .with_cancel_token(token.clone())
///     .on_warning(|warning| eprintln!("warning: {warning}"));
/// assert_eq!(runner.threads(), 2);
/// # Ok::<(), hirsch::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Runner {
    /// `None` stands for rayon's global pool.
    pool: Option<Arc<ThreadPool>>,
    cancel_token: CancelToken,
    on_warning: Option<Arc<WarningCallback>>,
    on_start: Option<Arc<StartCallback>>,
    on_progress: Option<Arc<ProgressCallback>>,
}

impl Runner {
    /// A runner on rayon's global pool, which has a thread for each core unless it was set up
    /// otherwise. It has no callbacks, so warnings are dropped.
    pub fn new() -> Self {
        Self::default()
    }

    /// Starts a pool of its own, with this many computing threads. 0 is rayon's default number.
    ///
    /// # Errors
    ///
    /// [`Error::Data`] if the system refuses the threads.
    pub fn with_threads(self, threads: usize) -> Result<Self> {
        Ok(Self { pool: Some(new_pool(threads)?), ..self })
    }

    /// Makes this runner's jobs end with [`Error::Cancelled`] once the token is cancelled.
    pub fn with_cancel_token(self, cancel_token: CancelToken) -> Self {
        Self { cancel_token, ..self }
    }

    /// Calls `callback` with each warning.
    pub fn on_warning(self, callback: impl Fn(&Warning) + Send + Sync + 'static) -> Self {
        Self { on_warning: Some(Arc::new(callback)), ..self }
    }

    /// Calls `callback` with how much work a job expects, before any progress. Hamming distances
    /// and common substrings fill no table, and report neither this nor progress.
    pub fn on_start(self, callback: impl Fn(&Forecast) + Send + Sync + 'static) -> Self {
        Self { on_start: Some(Arc::new(callback)), ..self }
    }

    /// Calls `callback` with how much more work is done, in the [`Forecast`]'s unit. It is called
    /// often, by the computing threads, so it should be quick.
    pub fn on_progress(self, callback: impl Fn(u64) + Send + Sync + 'static) -> Self {
        Self { on_progress: Some(Arc::new(callback)), ..self }
    }

    /// The number of threads that compute. A job also has a thread that reads, and it writes on the
    /// caller's thread.
    pub fn threads(&self) -> usize {
        self.pool
            .as_deref()
            .map_or_else(rayon::current_num_threads, ThreadPool::current_num_threads)
    }

    /// Runs `work` so that its parallel parts use this runner's threads.
    pub(crate) fn install<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        match &self.pool {
            Some(pool) => pool.install(work),
            None => work(),
        }
    }

    /// The pool for work that the calling thread blocks on; `None` is the global one. A thread that
    /// belongs to that pool gets a new pool, as a pool whose threads all wait for it would
    /// deadlock.
    pub(crate) fn pool_to_wait_for(&self) -> Result<Option<Arc<ThreadPool>>> {
        let own_index = match &self.pool {
            Some(pool) => pool.current_thread_index(),
            None => rayon::current_thread_index(),
        };
        if own_index.is_some() { new_pool(self.threads()).map(Some) } else { Ok(self.pool.clone()) }
    }

    /// This runner on a pool that any thread of a job can wait for.
    pub(crate) fn to_wait_for(&self) -> Result<Self> {
        Ok(Self { pool: self.pool_to_wait_for()?, ..self.clone() })
    }

    /// This runner without its warnings, for an input that is read again.
    pub(crate) fn silent(&self) -> Self {
        Self { on_warning: None, ..self.clone() }
    }

    pub(crate) fn check_cancelled(&self) -> Result<()> {
        if self.cancel_token.is_cancelled() { Err(Error::Cancelled) } else { Ok(()) }
    }

    pub(crate) fn warn(&self, kind: WarningKind, message: impl Display) {
        if let Some(callback) = &self.on_warning {
            callback(&Warning { kind, message: message.to_string() });
        }
    }

    /// Warns once, however many records are `affected`. `place` names a record by its index.
    pub(crate) fn warn_of_first(
        &self,
        affected: impl Iterator<Item = bool>,
        place: impl Fn(usize) -> String,
        message: &str,
    ) {
        let mut affected = affected.enumerate().filter(|&(_, is_affected)| is_affected);
        if let Some((first, _)) = affected.next() {
            let places = match affected.count() {
                0 => place(first),
                more => format!("{}, and {more} more", place(first)),
            };
            self.warn(WarningKind::Input, format_args!("{places}: {message}"));
        }
    }

    /// Announces a job. The forecast is made only if a callback wants it.
    pub(crate) fn start(&self, forecast: impl FnOnce() -> Forecast) {
        if let Some(callback) = &self.on_start {
            callback(&forecast());
        }
    }

    /// The progress callback, if there is one.
    pub(crate) fn progress(&self) -> Option<impl Fn(u64) + Send + Sync + use<>> {
        self.on_progress.clone().map(|callback| move |done| callback(done))
    }
}

impl fmt::Debug for Runner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Runner").field("pool", &self.pool).finish_non_exhaustive()
    }
}

fn new_pool(threads: usize) -> Result<Arc<ThreadPool>> {
    let pool = ThreadPoolBuilder::new().num_threads(threads).build();
    let refuse = |error| Error::Data(format!("cannot start {threads} threads: {error}"));
    pool.map(Arc::new).map_err(refuse)
}

/// Stops jobs, from any thread. Its clones share one flag, which stays set.
///
/// A job checks the flag before it computes or hands over each chunk of input, and as it reads each
/// record. It first finishes a chunk or an index that it has begun, and any read that blocks.
#[derive(Debug, Clone, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks the jobs of every [`Runner`] with this token to stop.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether it has been cancelled.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

//! Running under a cap on the address space, as `ulimit -v` and some cluster schedulers set.
//!
//! Such a cap counts memory that is only reserved: each thread's stack, and the 64 MiB that glibc's
//! allocator sets aside for each of its arenas, of which it makes one for each thread. Unchecked,
//! these use the cap up, and the next small allocation aborts the process.

/// The address space for each arena that is allowed. Fewer arenas leave more of it to the job, and
/// make threads wait longer for the allocator.
const BYTES_PER_ARENA: u64 = 1 << 30;

/// The address space that each computing thread is granted: its stack, and its chunks of work.
const BYTES_PER_THREAD: u64 = 16 << 20;

/// What the program itself and its other threads take.
const FIXED_BYTES: u64 = 48 << 20;

/// Sorting holds records in at most this part of the cap. Its buffer grows by doubling, its merge
/// takes as much again, and a batch sorts several samples at once.
const SORTING_PARTS: u64 = 32;

/// The variable that limits glibc's arenas.
const ARENA_LIMIT: &str = "MALLOC_ARENA_MAX";

/// The most arenas that the cap has room for, unless there is no cap or the user has set a limit.
pub fn most_arenas() -> Option<u64> {
    let cap = cap().filter(|_| std::env::var_os(ARENA_LIMIT).is_none())?;
    Some((cap / BYTES_PER_ARENA).max(1))
}

/// Starts this process afresh with that limit, since glibc reads its variables only at the start.
pub fn restart_with_few_arenas() {
    #[cfg(target_os = "linux")]
    if let Some(arenas) = most_arenas()
        && let (Ok(program), Some(name)) = (std::env::current_exe(), std::env::args_os().next())
    {
        use std::os::unix::process::CommandExt;
        let mut command = std::process::Command::new(program);
        command.arg0(name).args(std::env::args_os().skip(1)).env(ARENA_LIMIT, arenas.to_string());
        // This returns only if it fails, and the job may yet fit.
        let _ = command.exec();
    }
}

/// Under a cap, makes a failed allocation end the process with status 1, as any error does. Rust
/// prints its size, and then aborts.
pub(super) fn fail_instead_of_aborting() {
    #[cfg(target_os = "linux")]
    if cap().is_some() {
        let (abort, always) = (signal_hook::consts::SIGABRT, std::sync::Arc::new(true.into()));
        let _ = signal_hook::flag::register_conditional_shutdown(abort, 1, always);
    }
}

/// The most computing threads that the cap has room for.
pub(super) fn most_threads() -> usize {
    cap().map_or(usize::MAX, threads_within)
}

/// The bytes of records that sorting may hold.
pub(super) fn for_sorting() -> usize {
    let share = cap().and_then(|cap| usize::try_from(cap / SORTING_PARTS).ok());
    share.unwrap_or(usize::MAX).min(hirsch::SortOptions::DEFAULT_MEMORY)
}

fn threads_within(cap: u64) -> usize {
    (cap.saturating_sub(FIXED_BYTES) / BYTES_PER_THREAD).max(1).try_into().unwrap_or(usize::MAX)
}

#[cfg(target_os = "linux")]
fn cap() -> Option<u64> {
    use nix::sys::resource::{RLIM_INFINITY, Resource, getrlimit};
    getrlimit(Resource::RLIMIT_AS).ok().map(|(soft, _)| soft).filter(|&cap| cap != RLIM_INFINITY)
}

#[cfg(not(target_os = "linux"))]
fn cap() -> Option<u64> {
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_thread_is_granted_for_each_whole_share_and_one_in_any_case() {
        let three = FIXED_BYTES + 3 * BYTES_PER_THREAD;
        assert_eq!([0, three - 1, three].map(threads_within), [1, 2, 3]);
    }
}

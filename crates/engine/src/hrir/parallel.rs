//! Builds filters side by side, as the host waits for them.

/// One thread for each item. Where the system gives no thread, that item is worked on here.
pub fn map_in_parallel<T: Copy + Send, R: Send>(items: &[T], work: impl Fn(T) -> R + Sync) -> Vec<R> {
    if cfg!(target_family = "wasm") || items.len() == 1 {
        return items.iter().copied().map(work).collect();
    }
    std::thread::scope(|scope| {
        let (work, builder) = (&work, std::thread::Builder::new);
        let threads = Vec::from_iter(
            items.iter().map(|&item| (item, builder().spawn_scoped(scope, move || work(item)))),
        );
        let finish = |(item, thread): (T, std::io::Result<std::thread::ScopedJoinHandle<R>>)| match thread {
            Ok(thread) => thread.join().unwrap_or_else(|fault| std::panic::resume_unwind(fault)),
            Err(_) => work(item),
        };
        threads.into_iter().map(finish).collect()
    })
}

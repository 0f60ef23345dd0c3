//! Gives the passes a stack of known size.

/// Enough for every recursive pass at its stated nesting limit, unoptimised. Only the pages that
/// are touched take memory.
const STACK_SIZE: usize = 256 << 20;

/// Runs `job` on a thread of its own.
///
/// Besides the room, this keeps `proc-macro2` on its own tokeniser, whose spans have offsets, even
/// inside a procedural macro, and frees the text that it remembers when the job ends.
pub(crate) fn with_large_stack<T: Send>(job: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, job);
        thread
            .expect("the system can start a thread")
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

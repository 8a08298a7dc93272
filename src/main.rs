/// Passes make and drop millions of small nodes, which takes the C library's allocator a quarter of
/// a translation's time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// mimalloc's `mi_option_purge_delay`, which its bindings do not name.
const PURGE_DELAY: libmimalloc_sys::mi_option_t = 15;

/// Before `main`, Rust opens /dev/null for each standard stream that is closed, and the program of
/// `nifc run` would then lose its output without an error. This comes earlier, and fills the gaps
/// with files that close again when nifc becomes that program.
#[cfg(unix)]
#[used]
#[cfg_attr(target_vendor = "apple", unsafe(link_section = "__DATA,__mod_init_func"))]
#[cfg_attr(not(target_vendor = "apple"), unsafe(link_section = ".init_array"))]
static KEEP_CLOSED_STREAMS_CLOSED: extern "C" fn() = {
    extern "C" fn fill_closed_streams() {
        use std::os::fd::AsRawFd;
        while let Ok(file) = std::fs::File::open("/dev/null")
            && file.as_raw_fd() <= 2
        {
            std::mem::forget(file);
        }
    }
    fill_closed_streams
};

fn main() -> std::process::ExitCode {
    // The next pass soon needs what one has freed, so none of it goes back to the system.
    // SAFETY: no other thread runs yet.
    unsafe { libmimalloc_sys::mi_option_set(PURGE_DELAY, -1) };
    nifc::cli::main()
}

/// Passes make and drop millions of small nodes, which takes the C library's allocator a quarter of
/// a translation's time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    nifc::cli::main()
}

fn main() -> std::process::ExitCode {
    nifc::cli::main()
}

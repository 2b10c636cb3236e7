fn main() -> std::process::ExitCode {
    prepay::programs::cli()
}

fn main() -> std::process::ExitCode {
    typesty::main()
}

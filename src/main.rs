//! The `ldl2dpa` program: a command line over the public API of the library.

mod allocator;

#[global_allocator]
static ALLOCATOR: allocator::Recycler = allocator::Recycler;

fn main() -> std::process::ExitCode {
    ldl2dpa::cli::run(std::env::args_os()).into()
}

//! With no display, which only Linux can lack.

use super::*;

#[test]
fn it_names_what_is_missing_and_the_last_error() {
    let desk = Desk::new();
    let (first, _) = desk.succeed("doctor");
    assert_eq!(desk.run("app").status.code(), Some(3));
    let (second, _) = desk.succeed("doctor");
    let row = |report: &str, name| {
        report.lines().find_map(|line| line.strip_prefix(name)).unwrap().trim().to_owned()
    };
    assert_eq!(row(&first, "Version"), env!("CARGO_PKG_VERSION"));
    assert!(row(&first, "System").ends_with(std::env::consts::ARCH));
    assert!(row(&first, "Graphics").starts_with("there is no display"));
    assert_eq!(row(&first, "Data folder"), desk.0.path().display().to_string());
    assert!(row(&first, "Results").ends_with("results (not made yet)"));
    assert_eq!(row(&first, "Last error"), "none");
    assert!(row(&second, "Last error").contains("The trainer cannot start: there is no display"), "{second}");
}

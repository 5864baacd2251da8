use crate::shell::Shell;

#[test]
#[cfg(all(feature = "parquet", feature = "priority-queue"))]
fn help() {
    insta::assert_snapshot!(Shell::with(&[]).transcript(
        "--help
        run --help
        convert --help
        info --help
        show --help"
    ));
}

#[test]
fn completions_know_the_flags_and_their_values() {
    for shell in ["bash", "zsh", "fish"] {
        let script = Shell::with(&[]).ok(&format!("completions {shell}"));
        assert!(script.contains("exclude-self") && script.contains("fibonacci"), "{shell}");
    }
}

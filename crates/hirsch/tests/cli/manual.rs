//! `hirsch completions` and `hirsch man`.

use crate::sandbox::Sandbox;

#[test]
fn each_shell_gets_the_flags_of_nested_commands() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = Sandbox::new().output(&format!("completions {shell}"));
        assert!(script.contains("exhaustive") && script.contains("sheet"), "{shell}");
    }
}

#[test]
fn a_page_is_the_same_alone_and_in_a_folder() {
    let sandbox = Sandbox::new();
    sandbox.output("man --out-dir pages/man1");
    let page = sandbox.output("man batch map");
    assert!(page.contains(r"\-\-exhaustive"));
    assert_eq!(sandbox.read("pages/man1/hirsch-batch-map.1"), page);
    assert_eq!(sandbox.read("pages/man1/hirsch.1"), sandbox.output("man"));
}

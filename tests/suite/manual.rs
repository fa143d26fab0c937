//! Every shell command in the README, the docs and `--help` is run. Their Rust samples are doctests.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::command::{Shell, message};

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

fn run(shell: &Shell, line: &str) {
    let folder = Path::new(env!("CARGO_BIN_EXE_zeroset")).parent().unwrap();
    let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    let mut command = Command::new("sh");
    // Slurm sets this for each task of an array.
    command
        .current_dir(&shell.0)
        .env("PATH", path)
        .env("SLURM_ARRAY_TASK_ID", "1")
        .stdin(Stdio::null());
    if line.starts_with("zeroset view") {
        #[cfg(feature = "view")]
        {
            let child = command
                .args(["-c", &format!("exec {line}")])
                .stdout(Stdio::piped())
                .spawn()
                .unwrap();
            assert_eq!(
                crate::viewer::Server::announced(child, "127.0.0.1:").send("GET /", "", "").0,
                200
            );
        }
    } else if line.starts_with("make ") || line.starts_with("cargo ") {
        // These build the project, so they are run around the tests, not inside them.
        let bare = line.split(" #").next().unwrap().trim();
        assert!(
            read(".ci/run").lines().any(|step| step.trim().starts_with(bare)),
            "CI does not run: {bare}"
        );
    } else if line.starts_with("pip ") {
        assert!(read(".ci/run").contains("make test-python"), "CI does not install the package");
    } else if cfg!(feature = "gpu") || !line.contains("gpu") {
        let output = command.args(["-c", line]).output().unwrap();
        assert!(output.status.success(), "{line}: {}", message(&output));
    }
}

#[test]
#[cfg(unix)]
fn every_command_works() {
    let pages = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    for page in pages.filter(|path| path.is_file()).chain(["README.md".into()]) {
        let (shell, text) = (Shell::new(), read(&page).replace("\\\n", ""));
        for (language, block) in
            text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
        {
            match language {
                "sh" => block.lines().for_each(|line| run(&shell, line)),
                "rust" => assert!(
                    read("src/lib.rs").contains(page.file_name().unwrap().to_str().unwrap()),
                    "{page:?} is no doctest"
                ),
                "c" => assert!(
                    read("bindings/c/examples/tour.c").contains(block),
                    "{page:?} has C that is not in the example"
                ),
                "python" => assert!(
                    read("bindings/python/tests/test_package.py")
                        .contains(page.file_name().unwrap().to_str().unwrap()),
                    "the Python tests do not run {page:?}"
                ),
                other => assert_eq!(other, "text"),
            }
        }
    }
    let shell = Shell::new();
    let help = |arguments: &str| String::from_utf8(shell.run(arguments).stdout).unwrap();
    let top = help("--help");
    let names = top
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    for name in names
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .filter(|name| !["", "help"].contains(name))
    {
        let text = help(&format!("{name} --help"));
        text.split_once("Examples:\n")
            .unwrap_or_else(|| panic!("{name} has no example"))
            .1
            .lines()
            .for_each(|line| run(&shell, line.trim()));
    }
}

//! Runs today's `dotglass` command.

use serde_json::Value;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};

/// `npm test` names the command that it has just built.
static PROGRAM: LazyLock<PathBuf> = LazyLock::new(|| match std::env::var_os("DOTGLASS_COMMAND") {
    Some(path) => path.into(),
    None => build_command(),
});

/// Cargo gives a test only its own package's programs, so this asks for the command. Naming the
/// workspace and this test selects the features of `cargo test --workspace`, whose build is reused.
fn build_command() -> PathBuf {
    let build = Command::new(env!("CARGO"))
        .args(["build", "--locked", "--workspace", "--bin", "dotglass", "--test", "released"])
        .arg("--message-format=json-render-diagnostics")
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .unwrap();
    assert!(build.status.success(), "{}", String::from_utf8_lossy(&build.stderr));
    for line in String::from_utf8(build.stdout).unwrap().lines() {
        let message: Value = serde_json::from_str(line).unwrap();
        if message["target"]["name"] == "dotglass"
            && let Some(path) = message["executable"].as_str()
        {
            return path.into();
        }
    }
    panic!("cargo built no program called dotglass");
}

pub struct Output {
    pub status: i32,
    pub text: String,
    pub errors: String,
}

pub fn dotglass(arguments: &[&str], input: impl AsRef<[u8]>) -> Output {
    let mut child = Command::new(&*PROGRAM)
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // It may have refused its arguments and gone already.
    _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    Output {
        status: output.status.code().unwrap(),
        text: String::from_utf8(output.stdout).unwrap(),
        errors: String::from_utf8(output.stderr).unwrap(),
    }
}

/// Runs the command with a file's name as one more argument, and returns what it saved there.
pub fn saved(arguments: &[&str], ending: &str, input: impl AsRef<[u8]>) -> Result<Vec<u8>, String> {
    static FILES: AtomicUsize = AtomicUsize::new(0);
    let number = FILES.fetch_add(1, Ordering::Relaxed);
    let name = format!("released-{}-{number}.{ending}", std::process::id());
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let output = dotglass(&[arguments, &[path.to_str().unwrap()]].concat(), input);
    if output.status != 0 {
        return Err(output.errors);
    }
    let contents = fs::read(&path).unwrap();
    fs::remove_file(&path).unwrap();
    Ok(contents)
}

//! A throwaway home folder, and the binary run in it.

#[cfg(windows)]
pub mod console;
#[cfg(unix)]
mod pty;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

#[cfg(target_os = "linux")]
pub use pty::Editor;

const BINARY: &str = env!("CARGO_BIN_EXE_typesty");
/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub fn eventually(mut holds: impl FnMut() -> bool) -> bool {
    let started = Instant::now();
    while !holds() {
        if started.elapsed() > PATIENCE {
            return false;
        }
        std::thread::sleep(Duration::from_millis(5));
    }
    true
}

pub fn project_path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

pub struct Home(tempfile::TempDir);

pub struct Finished {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Home {
    pub fn new() -> Home {
        Home(tempfile::tempdir().unwrap())
    }

    pub fn with(files: &[(&str, &str)]) -> Home {
        let home = Home::new();
        files.iter().for_each(|(name, text)| home.write(name, text));
        home
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&std::fs::read(self.path(name)).unwrap_or_default()).into_owned()
    }

    pub fn drafts(&self) -> Vec<PathBuf> {
        let entries = |folder: PathBuf| folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
        entries(self.path("state/typesty/recovery"))
            .flat_map(entries)
            .filter(|file| file.extension().is_some_and(|e| e == "json"))
            .collect()
    }

    pub fn wait_for_draft(&self, text: &str) {
        assert!(eventually(|| self
            .drafts()
            .iter()
            .any(|file| std::fs::read_to_string(file).unwrap_or_default().contains(text))));
    }

    /// The library of `faults.c`, to be preloaded.
    #[cfg(target_os = "linux")]
    pub fn faults(&self) -> PathBuf {
        let library = self.path("faults.so");
        if !library.exists() {
            let mut compiler = std::process::Command::new("cc");
            compiler.args(["-shared", "-fPIC", "-o"]).arg(&library).arg(project_path("tests/product/faults.c"));
            assert!(compiler.arg("-ldl").status().unwrap().success());
        }
        library
    }

    #[cfg(windows)]
    fn variables(&self) -> [(&str, PathBuf); 5] {
        [
            ("USERPROFILE", self.path("")),
            ("APPDATA", self.path("config")),
            ("LOCALAPPDATA", self.path("state")),
            ("SystemRoot", std::env::var_os("SystemRoot").unwrap_or_default().into()),
            // Whatever the language of this Windows.
            ("LANG", "C".into()),
        ]
    }

    #[cfg(unix)]
    fn variables(&self) -> [(&str, PathBuf); 4] {
        [
            ("HOME", self.path("")),
            ("XDG_CONFIG_HOME", self.path("config")),
            ("XDG_STATE_HOME", self.path("state")),
            ("TERM", "xterm-256color".into()),
        ]
    }

    pub fn command(&self, arguments: &str) -> assert_cmd::Command {
        let mut command = assert_cmd::Command::new(BINARY);
        command
            .env_clear()
            .envs(self.variables())
            .current_dir(self.path(""))
            .args(arguments.split_whitespace())
            .timeout(PATIENCE);
        command
    }

    pub fn run(&self, arguments: &str) -> Finished {
        self.run_with_input(arguments, "")
    }

    pub fn run_with_input(&self, arguments: &str, input: &str) -> Finished {
        let output = self.command(arguments).write_stdin(input).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Finished { status: output.status.code().unwrap(), out, err }
    }
}

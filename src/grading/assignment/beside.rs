//! Finding the assignment that goes with a student's program.

use std::path::{Path, PathBuf};

/// `NAME.toml` beside `NAME.ty` or `NAME.ty.txt`, or else the folder's only `.toml`. Otherwise gives how many it has.
pub fn assignment_beside(folder: &Path, program: Option<&Path>) -> Result<PathBuf, usize> {
    let name = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    // Notepad adds `.txt`, and macOS leaves `._NAME` in a zip.
    let stem = |path: &Path| {
        let name = name(path);
        let stem = name.strip_suffix(".txt").unwrap_or(&name).strip_suffix(".toml")?;
        (!name.starts_with('.') && path.is_file()).then(|| stem.to_owned())
    };
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut found: Vec<(String, PathBuf)> =
        entries.filter_map(|entry| Some((stem(&entry.path())?, entry.path()))).collect();
    found.sort();
    let own = program.map(name).unwrap_or_default();
    let is_own = |stem: &str| own.strip_prefix(stem).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'));
    match (found.iter().rfind(|(stem, _)| is_own(stem)), found.as_slice()) {
        (Some((_, path)), _) | (None, [(_, path)]) => Ok(path.clone()),
        (None, _) => Err(found.len()),
    }
}

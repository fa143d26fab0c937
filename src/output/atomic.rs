//! Files that appear whole or not at all.

use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::durable;
use super::unfinished::{Temporary, Writing};
use crate::error::{Error, Result};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// The file that `path` leads to, whether or not it exists yet, so that a symbolic link stays one.
fn resolved(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let Ok(next) = fs::read_link(&path) else { return Ok(path) };
        path.pop();
        path.push(next);
    }
    Err(io::Error::other("its symbolic links go round in a circle"))
}

/// A device or a pipe, which can be written but must not be replaced.
fn is_stream(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// Those of the file at `target`, if there is one. Renaming asks only the folder for permission, so the
/// file is asked here.
fn permissions_to_keep(target: &Path) -> io::Result<Option<Permissions>> {
    let Ok(existing) = fs::metadata(target) else { return Ok(None) };
    if existing.is_dir() {
        return Err(ErrorKind::IsADirectory.into());
    } else if existing.permissions().readonly() {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"));
    }
    File::options().write(true).open(target)?;
    Ok(Some(existing.permissions()))
}

/// A file on its way to a path. If it is dropped unfinished, what was there stays.
pub struct Draft {
    pub writer: BufWriter<File>,
    /// The hidden file, and the name that it will get. A stream has none.
    renaming: Option<(Temporary, PathBuf)>,
}

impl Draft {
    pub fn new(path: &Path) -> io::Result<Self> {
        let buffered = |file| BufWriter::with_capacity(1 << 16, file);
        if is_stream(path) {
            return Ok(Self {
                writer: buffered(File::options().write(true).open(path)?),
                renaming: None,
            });
        }
        let target = resolved(path)?;
        let permissions = permissions_to_keep(&target)?;
        let name = format!(".zeroset-{}-{:x}", std::process::id(), fastrand::u64(..));
        let (temporary, file) = Temporary::create(
            target.with_file_name(name),
            File::options().write(true).create_new(true),
        )?;
        permissions.into_iter().try_for_each(|permissions| file.set_permissions(permissions))?;
        Ok(Self { writer: buffered(file), renaming: Some((temporary, target)) })
    }

    /// `None` for a stream, which cannot be written out of order.
    pub fn seekable(path: &Path) -> io::Result<Option<Self>> {
        (!is_stream(path)).then(|| Self::new(path)).transpose()
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.writer.flush()?;
        let Some((temporary, target)) = self.renaming else { return Ok(()) };
        put_in_place(self.writer.get_ref(), temporary, &target)
    }
}

/// A new name can reach the disk before the contents do, and a power cut would then lose the old file too.
/// Where there is no old file nothing is at stake, so there is no wait.
pub fn put_in_place(file: &File, temporary: Temporary, target: &Path) -> io::Result<()> {
    if target.exists() {
        durable::sync_file(file, target)?;
    }
    temporary.rename(target)
}

/// To be held while `path` is written. A pipe may never be emptied, so it is not worth waiting for.
pub fn writing_to(path: &Path) -> Option<Writing> {
    (!is_stream(path)).then(Writing::start)
}

pub fn blame(path: &Path) -> impl FnOnce(io::Error) -> Error {
    move |source| Error::Write { path: path.to_owned(), source }
}

pub fn check_writable(path: &Path) -> Result<()> {
    if is_stream(path) { Ok(()) } else { Draft::new(path).map(drop).map_err(blame(path)) }
}

/// A nameless file, on the same disk as `path` if that is on one. It vanishes with the process.
pub fn spool(path: &Path) -> Result<File> {
    let beside = |target: PathBuf| tempfile::tempfile_in(target.with_file_name("."));
    if is_stream(path) { tempfile::tempfile() } else { resolved(path).and_then(beside) }
        .map_err(blame(path))
}

pub fn write(path: &Path, fill: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>) -> Result<()> {
    let _writing = writing_to(path);
    let attempt = || {
        let mut draft = Draft::new(path)?;
        fill(&mut draft.writer)?;
        draft.finish()
    };
    attempt().map_err(blame(path))
}

/// For a file whose mere presence says something: it never appears without its contents.
pub fn write_durably(path: &Path, contents: &str) -> Result<()> {
    write(path, |writer| {
        writer.write_all(contents.as_bytes())?;
        writer.flush()?;
        durable::sync_file(writer.get_ref(), path)
    })
}

/// Writes a file of your own as zeroset writes its files: whole or not at all.
pub fn save(path: impl AsRef<Path>, contents: &[u8]) -> Result<()> {
    write(path.as_ref(), |writer| writer.write_all(contents))
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use super::*;

    #[test]
    fn only_a_replacement_is_synced_and_while_the_old_file_is_still_there() {
        let (folder, (sender, synced)) = (tempfile::tempdir().unwrap(), mpsc::channel());
        durable::journal::watch(folder.path(), move |path| {
            sender.send(fs::read(path).ok()).unwrap()
        });
        let path = folder.path().join("file");
        save(&path, b"old").unwrap();
        save(&path, b"new").unwrap();
        assert_eq!(Vec::from_iter(synced.try_iter()), [Some(b"old".to_vec())]);
        assert_eq!(fs::read(path).unwrap(), b"new");
    }
}

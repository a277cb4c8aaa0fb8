//! Writing a file so that it is either complete or as it was before.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::lock::Lock;

/// More symbolic links in a row than an operating system follows.
const MAX_LINKS: usize = 40;
const DRAFT_PREFIX: &str = ".boxwood-";
/// It marks the drafts that are locked while they are in use. Boxwood 0.1 neither adds it nor locks them.
const DRAFT_SUFFIX: &str = ".draft";
/// The search for abandoned drafts ends after this many names, so that a vast folder does not slow every run.
const MAX_NAMES: usize = 10_000;

/// New contents for a path, which take its place on [`commit`](Self::commit) and vanish if they are dropped.
#[derive(Debug)]
pub enum Replacement {
    /// A file is written beside its target, and renamed over it.
    Staged { draft: NamedTempFile<Lock>, target: PathBuf },
    /// A device, a pipe or an open descriptor cannot be replaced, so it is written directly.
    Direct(File),
}

impl Replacement {
    pub fn create(path: &Path) -> io::Result<Self> {
        let existing = match fs::metadata(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            other => Some(other?),
        };
        let replaceable = existing.as_ref().is_none_or(fs::Metadata::is_file);
        let Some(target) = follow_links(path)?.filter(|_| replaceable) else {
            return File::options().append(true).open(path).map(Self::Direct);
        };
        if existing.is_some() {
            // A rename would get round the file's own permissions.
            File::options().write(true).open(&target)?;
        }
        remove_abandoned_drafts(folder(&target));
        let draft = tempfile::Builder::new()
            .prefix(DRAFT_PREFIX)
            .suffix(DRAFT_SUFFIX)
            .make_in(folder(&target), create_draft)?;
        if let Some(metadata) = existing {
            draft.as_file().file().set_permissions(metadata.permissions())?;
        }
        Ok(Self::Staged { draft, target })
    }

    /// Puts the contents in place. The new file stays locked as long as the lock that comes back is kept.
    pub fn commit(self) -> io::Result<Option<Lock>> {
        let Self::Staged { draft, target } = self else { return Ok(None) };
        draft.as_file().file().sync_all()?;
        Ok(Some(draft.persist(target)?))
    }

    /// As [`commit`](Self::commit), but it fails if the path has been taken meanwhile.
    pub fn commit_new(self) -> io::Result<Option<Lock>> {
        let Self::Staged { draft, target } = self else { return Ok(None) };
        draft.as_file().file().sync_all()?;
        match draft.persist_noclobber(&target) {
            Ok(lock) => Ok(Some(lock)),
            Err(failure) if target.exists() => Err(failure.error),
            // Some file systems have only the plain rename.
            Err(failure) => Ok(Some(failure.file.persist(target)?)),
        }
    }

    fn file(&self) -> &File {
        match self {
            Self::Staged { draft, .. } => draft.as_file().file(),
            Self::Direct(file) => file,
        }
    }
}

impl Write for Replacement {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file().flush()
    }
}

/// Creates a file and locks it. Unlike `tempfile`'s own way, this leaves the permissions to the umask.
fn create_draft(path: &Path) -> io::Result<Lock> {
    // Another run may take the draft for abandoned before it is locked. This error makes `tempfile` try a new name.
    Lock::on(File::create_new(path)?, path)?.ok_or(io::ErrorKind::AlreadyExists.into())
}

/// Removes the drafts of runs that were killed. Any that cannot be removed do no harm.
fn remove_abandoned_drafts(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().take(MAX_NAMES).flatten() {
        let is_draft = |name: &str| name.starts_with(DRAFT_PREFIX) && name.ends_with(DRAFT_SUFFIX);
        if entry.file_name().to_str().is_some_and(is_draft)
            && entry.file_type().is_ok_and(|kind| kind.is_file())
            && let Ok(Some(lock)) = Lock::open(&entry.path())
            && lock.is_enforced()
        {
            let _ = fs::remove_file(entry.path());
        }
    }
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Where a path leads, even if nothing is there yet. It is `None` for the name of an open descriptor.
pub fn follow_links(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = path.to_path_buf();
    for _ in 0..MAX_LINKS {
        let folder = folder(&path).canonicalize()?;
        if folder.starts_with("/proc") || folder.starts_with("/dev/fd") {
            return Ok(None);
        }
        match fs::read_link(&path) {
            Ok(link) => path = folder.join(link),
            Err(_) => return Ok(Some(folder.join(path.file_name().ok_or(io::ErrorKind::IsADirectory)?))),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

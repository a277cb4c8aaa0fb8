//! Writing a file so that it is either complete or as it was before.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// More symbolic links in a row than an operating system follows.
const MAX_LINKS: usize = 40;

/// New contents for a path, which take its place on [`commit`](Self::commit) and vanish if they are dropped.
#[derive(Debug)]
pub enum Replacement {
    /// A file is written beside its target, and renamed over it.
    Staged { draft: NamedTempFile, target: PathBuf },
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
        // Unlike the library's own way to create it, this leaves the permissions to the umask.
        let create = |path: &Path| File::create_new(path);
        let draft = tempfile::Builder::new().prefix(".boxwood-").make_in(folder(&target), create)?;
        if let Some(metadata) = existing {
            draft.as_file().set_permissions(metadata.permissions())?;
        }
        Ok(Self::Staged { draft, target })
    }

    pub fn commit(self) -> io::Result<()> {
        if let Self::Staged { draft, target } = self {
            draft.as_file().sync_all()?;
            draft.persist(target)?;
        }
        Ok(())
    }

    fn file(&mut self) -> &mut File {
        match self {
            Self::Staged { draft, .. } => draft.as_file_mut(),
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

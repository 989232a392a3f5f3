//! A folder of things that have been built, each named by a hash of all that went into it.
//!
//! An entry is made under a temporary name and then renamed, so that one that exists is complete,
//! whatever was interrupted and however many processes are at work.

use std::fs::{self, File};
use std::path::{self, Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};
use std::{env, io};

use tempfile::TempDir;

use crate::Error;

/// The folder for this layout of the cache.
const VERSION_MARK: &str = "v1";

const DAY: Duration = Duration::from_secs(24 * 60 * 60);
const LIFE_OF_ENTRY: Duration = DAY.saturating_mul(30);
const DRAFT_PREFIX: &str = "draft-";

/// Where compiled runtimes and programs are kept.
#[derive(Clone, Debug)]
pub struct Cache {
    pub(super) folder: PathBuf,
    /// Present if the folder is deleted with the last of its users.
    pub(super) temporary: Option<Arc<TempDir>>,
}

impl Cache {
    /// `ALGOLX_CACHE_DIR`, or the user's cache folder; failing that, a temporary one.
    pub fn of_user() -> Result<Self, Error> {
        let variable =
            |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        if let Some(folder) = variable("ALGOLX_CACHE_DIR") {
            return Self::at(&folder);
        }
        let caches = (variable("XDG_CACHE_HOME").or_else(|| variable("LOCALAPPDATA")))
            .or_else(|| Some(env::home_dir()?.join(".cache")));
        match caches.map(|caches| Self::at(&caches.join("algolx"))) {
            Some(Ok(cache)) => Ok(cache),
            _ => {
                let folder = TempDir::new().map_err(Error::io("write in", env::temp_dir()))?;
                Ok(Self { folder: folder.path().to_owned(), temporary: Some(Arc::new(folder)) })
            }
        }
    }

    pub fn at(folder: &Path) -> Result<Self, Error> {
        let prepare = || -> io::Result<PathBuf> {
            let folder = path::absolute(folder.join(VERSION_MARK))?;
            fs::create_dir_all(&folder)?;
            tempfile::tempfile_in(&folder)?;
            Ok(folder)
        };
        Ok(Self {
            folder: prepare().map_err(Error::io("keep a cache in", folder))?,
            temporary: None,
        })
    }

    /// The path of `product` in the entry for `inputs`, which `make` fills if it is not there yet.
    pub(super) fn entry(
        &self,
        product: &str,
        inputs: &[&str],
        make: impl FnOnce(&Path) -> Result<(), Error>,
    ) -> Result<PathBuf, Error> {
        let framed: String =
            inputs.iter().map(|input| format!("{} {input}", input.len())).collect();
        let hash = xxhash_rust::xxh3::xxh3_128(framed.as_bytes());
        let entry = self.folder.join(format!("{hash:032x}"));
        let product = entry.join(product);
        let is_made = || fs::metadata(&product).is_ok_and(|file| file.len() > 0);
        if is_made() {
            // Failing to mark it as used costs a rebuild at worst.
            let _ = File::open(&entry).and_then(|entry| entry.set_modified(SystemTime::now()));
            return Ok(product);
        }
        // The lock only saves others the same work, so a file system without locks will do.
        let lock_path = entry.with_extension("lock");
        let _lock = File::create(&lock_path).and_then(|file| file.lock().map(|()| file));
        let result = if is_made() { Ok(()) } else { self.make(&entry, &product, make) };
        let _ = fs::remove_file(lock_path);
        result.map(|()| product)
    }

    fn make(
        &self,
        entry: &Path,
        product: &Path,
        make: impl FnOnce(&Path) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let draft = TempDir::with_prefix_in(DRAFT_PREFIX, &self.folder);
        let draft = draft.map_err(Error::io("write in", &self.folder))?;
        make(draft.path())?;
        if fs::metadata(product).is_ok_and(|file| file.len() > 0) {
            return Ok(());
        }
        // An entry without its product is what a cleaner of old files leaves.
        let _ = fs::remove_dir_all(entry);
        match fs::rename(draft.path(), entry) {
            Err(cause) if !product.exists() => Err(Error::io("write", entry)(cause)),
            _ => Ok(()),
        }
    }

    /// Removes, as far as it can, what has not been used for a month and drafts that were left.
    pub(super) fn tidy(&self) {
        for entry in fs::read_dir(&self.folder).into_iter().flatten().flatten() {
            let is_draft = entry.file_name().to_string_lossy().starts_with(DRAFT_PREFIX);
            let age = entry.metadata().and_then(|entry| entry.modified()).map(|at| at.elapsed());
            if matches!(age, Ok(Ok(age)) if age > if is_draft { DAY } else { LIFE_OF_ENTRY }) {
                let _ = fs::remove_dir_all(entry.path()).or_else(|_| fs::remove_file(entry.path()));
            }
        }
    }
}

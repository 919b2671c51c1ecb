//! Where results go: standard output, or a file that is replaced only by a whole result.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use ldl2dpa::Error;
use tempfile::NamedTempFile;

use super::console::{self, Status};
use super::stdout::{self, unwritable};

pub struct Output {
    sink: Sink,
    /// What messages call it.
    name: String,
    /// What goes before the first result.
    preamble: &'static str,
}

enum Sink {
    Standard,
    /// A device or a pipe, which cannot be replaced.
    Direct(File),
    /// The draft is made with the first result, so that an interrupt before then leaves none.
    Replacing {
        path: PathBuf,
        draft: Option<NamedTempFile>,
    },
}

impl Output {
    pub fn open<'a>(
        path: Option<&Path>,
        preamble: &'static str,
        mut inputs: impl Iterator<Item = &'a Path>,
    ) -> Result<Self, Error> {
        let Some(path) = path.filter(|&path| path != Path::new("-")) else {
            return Ok(Self { sink: Sink::Standard, name: "standard output".into(), preamble });
        };
        let name = path.display().to_string();
        let failed = |error| unwritable(&name, error);
        // Opening it also refuses a folder, and a file that its owner has protected.
        let sink = match File::options().append(true).open(path) {
            Ok(file) if !file.metadata().map_err(failed)?.is_file() => Sink::Direct(file),
            Ok(_) => Sink::Replacing { path: path.canonicalize().map_err(failed)?, draft: None },
            Err(error) if error.kind() == ErrorKind::NotFound => {
                Sink::Replacing { path: path.into(), draft: None }
            }
            Err(error) => return Err(failed(error)),
        };
        if let Sink::Replacing { path, .. } = &sink {
            if inputs.any(|input| input.canonicalize().is_ok_and(|input| input == *path)) {
                return Err(Error::Request(format!(
                    "{name} is an input, and would be lost: write to another file"
                )));
            }
            // Better to hear of a missing folder now than after an hour's work.
            draft_for(path).map_err(failed)?;
        }
        Ok(Self { sink, name, preamble })
    }

    /// If this fails, nothing more can be delivered, so it ends the program: quietly and with
    /// `status` if the reader has gone.
    pub fn write(&mut self, bytes: &[u8], status: Status) {
        if bytes.is_empty() {
            return;
        }
        let preamble = std::mem::take(&mut self.preamble);
        let mut pieces = [preamble.as_bytes(), bytes].into_iter();
        let Err(error) = pieces.try_for_each(|piece| self.sink.write(piece, status)) else {
            return;
        };
        stdout::release();
        let status = stdout::failed(&self.name, error, status);
        // Dropping the draft deletes it.
        self.sink = Sink::Standard;
        std::process::exit(status as i32);
    }

    /// If some inputs got no answer, the others do not replace a file but go beside it.
    pub fn finish(self, status: Status) -> Result<(), Error> {
        stdout::release();
        let Sink::Replacing { mut path, draft: Some(draft) } = self.sink else {
            return Ok(());
        };
        if status >= Status::BadInput && path.exists() {
            path.as_mut_os_string().push(".partial");
            let text = format!(
                "some inputs got no answer, so {} is as it was; the others are in {}",
                self.name,
                path.display()
            );
            console::say(&console::warning(&text));
        }
        let failed = |error| unwritable(&self.name, error);
        // Some file systems tell of a full disk only here.
        draft.as_file().sync_all().map_err(failed)?;
        draft.persist(path).map(drop).map_err(|error| failed(error.error))
    }
}

impl Sink {
    fn write(&mut self, bytes: &[u8], status: Status) -> io::Result<()> {
        // A device may be standard output by another name. And should that fail, the program
        // ends at once, which must be before there is a draft to leave behind.
        if !matches!(self, Self::Standard) {
            stdout::release();
        }
        match self {
            Self::Standard => {
                stdout::write(bytes, status);
                Ok(())
            }
            Self::Direct(file) => file.write_all(bytes),
            Self::Replacing { draft: Some(draft), .. } => draft.as_file().write_all(bytes),
            Self::Replacing { path, draft } => {
                draft.insert(draft_for(path)?).as_file().write_all(bytes)
            }
        }
    }
}

/// A new file beside `path`, with the permissions that `path` has or would get.
fn draft_for(path: &Path) -> io::Result<NamedTempFile> {
    let folder = path.parent().unwrap_or(Path::new("."));
    let draft = tempfile::Builder::new()
        .prefix(".ldl2dpa-")
        .make_in(folder, |path| File::create_new(path))?;
    if let Ok(old) = fs::metadata(path) {
        draft.as_file().set_permissions(old.permissions())?;
    }
    Ok(draft)
}

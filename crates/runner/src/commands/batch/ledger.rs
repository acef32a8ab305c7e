//! The results while a batch adds to them.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use anyhow::{Context, Result, bail};
use formats::campaign::{Ending, Results, Row};

use crate::console;

pub(super) struct Ledger<'a> {
    file: &'a File,
    /// Where the last whole line ends.
    end: u64,
    pub(super) results: Results,
}

/// Lends the results at `path` to `work`. No other batch can have them meanwhile, and the system
/// frees them however this one ends.
pub(super) fn with_ledger<T>(path: &Path, work: impl FnOnce(Ledger<'_>) -> Result<T>) -> Result<T> {
    let name = path.display().to_string();
    let file = File::options().read(true).write(true).create(true).truncate(false).open(path);
    let mut lock = fd_lock::RwLock::new(file.with_context(|| format!("{name} cannot be written"))?);
    let mut file = match lock.try_write() {
        Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
            bail!("{name}: another batch is writing to it; give each shard a file of its own")
        }
        held => held.with_context(|| format!("{name} cannot be locked; put it on a local disk"))?,
    };
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes).with_context(|| format!("{name} cannot be read"))?;
    let results = Results::parse(&name, &bytes)?;
    work(Ledger { file: &file, end: results.intact as u64, results })
}

impl Ledger<'_> {
    /// Drops the rows if every one is a refusal under other options, so that a mistyped command can be
    /// corrected.
    pub(super) fn forget_refusals(&mut self, model: &Row) -> Result<()> {
        let is_void = |row: &Row| row.status == Ending::Error && row.options() != model.options();
        if !self.results.rows.is_empty() && self.results.rows.iter().all(is_void) {
            let name = &self.results.name;
            console::say(format_args!("note: {name} starts again, as it holds only errors"));
            (self.results, self.end) = (Results::parse(name, b"")?, 0);
            self.write(|_| Ok(()))?;
        }
        Ok(())
    }

    /// Removes a line that was cut short, and gives a new file its header.
    pub(super) fn mend(&mut self) -> Result<()> {
        if self.file.metadata()?.len() > self.end {
            let name = &self.results.name;
            console::say(format_args!("note: {name}: an unfinished last line is removed"));
        }
        let is_new = self.end == 0;
        self.write(|file| if is_new { Results::write_header(file) } else { Ok(()) })
    }

    pub(super) fn append(&mut self, row: Row) -> Result<()> {
        self.write(|file| Results::write_row(&row, file))?;
        self.results.rows.push(row);
        Ok(())
    }

    /// Always from the end of the last whole line, so that a failed write is never built upon.
    fn write(&mut self, fill: impl FnOnce(&File) -> io::Result<()>) -> Result<()> {
        let (mut file, end) = (self.file, self.end);
        let attempt = || {
            file.set_len(end)?;
            file.seek(SeekFrom::Start(end))?;
            fill(file)?;
            file.sync_data()?;
            file.stream_position()
        };
        self.end = attempt().with_context(|| format!("{} cannot be written", self.results.name))?;
        Ok(())
    }
}

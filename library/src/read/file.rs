//! Reads a file or a folder. A long CSV file becomes a sheet piece by piece, and is never held whole.

use std::fs;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::sheets::{self, CsvReader, Sheet};
use super::source::Opened;
use super::{Format, MAX_FILE_BYTES, Reader, Source, detect, format_of, text};

/// Fits the processor's second cache, and is more than any file that was typed by hand.
const PIECE: usize = 1 << 18;

pub enum Loaded {
    Bytes(Vec<u8>),
    Sheet(Box<Sheet>),
}

impl Reader {
    pub(super) fn load(&mut self, file: &mut Opened, format: Option<Format>) -> Result<Loaded> {
        let mut bytes = Vec::new();
        file.take(PIECE as u64).read_to_end(&mut bytes)?;
        let start = text::plain_start(&bytes)
            .filter(|_| bytes.len() == PIECE && self.hints.encoding.is_none());
        let Some(start) = start.filter(|it| format.unwrap_or_else(|| detect(it)) == Format::Csv)
        else {
            file.read_rest(&mut bytes)?;
            return Ok(Loaded::Bytes(bytes));
        };
        let mut csv = CsvReader::new(start);
        let mark = start.as_ptr().addr() - bytes.as_ptr().addr();
        bytes.drain(..mark);
        loop {
            // The last byte is held back, as it may be the first half of a line end.
            let held = bytes.len().saturating_sub(usize::from(bytes.ends_with(b"\r")));
            let lines =
                &bytes[..memchr::memrchr2(b'\n', b'\r', &bytes[..held]).map_or(0, |at| at + 1)];
            let Ok(lines) = str::from_utf8(lines) else { break file.read_rest(&mut bytes)? };
            let used = csv.read(lines, false)?;
            bytes.drain(..used);
            // What is left over is searched again, so the pieces grow with it.
            if file.take(PIECE.max(bytes.len()) as u64).read_to_end(&mut bytes)? == 0 {
                break;
            }
        }
        csv.read(&text::decode_rest(&bytes, &mut self.warnings), true)?;
        Ok(Loaded::Sheet(csv.finish().into()))
    }

    pub(super) fn sheets_in(&mut self, folder: &Path) -> Result<Vec<Sheet>> {
        let mut files = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
        files.sort_by_key(fs::DirEntry::file_name);
        let (mut sheets, mut allowance) = (Vec::new(), MAX_FILE_BYTES);
        for file in files {
            let (path, name) = (file.path(), file.file_name().to_string_lossy().into_owned());
            if format_of(&path) != Some(Format::Csv) || name.starts_with(['.', '~']) {
                continue;
            }
            let mut reader = Self { hints: self.hints, ..Self::default() };
            let sheet = reader.csv_at(&path, &mut allowance);
            self.warnings
                .extend(reader.warnings.iter().map(|warning| format!("{name}: {warning}")));
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            let mut sheet = sheet.context(name.clone())?.named(&stem, name);
            sheet.doubts = sheet.doubts.iter().map(|doubt| sheet.qualify(doubt.clone())).collect();
            if !sheets::is_plan(&sheet)
                || !self.sheets.is_empty() && self.sheets.contains(&sheet.name)
            {
                self.sources.push(Source::File(path));
            }
            sheets.push(sheet);
        }
        ensure!(!sheets.is_empty(), "the folder holds no CSV file");
        Ok(sheets)
    }

    fn csv_at(&mut self, path: &Path, allowance: &mut usize) -> Result<Sheet> {
        let mut file = Opened::new(path, *allowance)?;
        let loaded = self.load(&mut file, Some(Format::Csv))?;
        *allowance -= file.length as usize;
        match loaded {
            Loaded::Sheet(sheet) => Ok(*sheet),
            Loaded::Bytes(bytes) => {
                sheets::from_csv(&text::decode(&bytes, self.hints.encoding, &mut self.warnings)?)
            }
        }
    }
}

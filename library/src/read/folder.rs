//! Reads the CSV files of a folder as the sheets of one problem.

use std::path::Path;
use std::{fs, io};

use anyhow::{Context, Result, ensure};

use super::sheets::{self, Sheet};
use super::source::Opened;
use super::{Format, MAX_FILE_BYTES, Reader, Source, format_of, text};

impl Reader {
    pub(super) fn sheets_in(&mut self, folder: &Path) -> Result<Vec<Sheet>> {
        let mut files = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
        files.sort_by_key(fs::DirEntry::file_name);
        let (mut sheets, mut allowance) = (Vec::new(), MAX_FILE_BYTES);
        for file in files {
            let (path, name) = (file.path(), file.file_name().to_string_lossy().into_owned());
            if format_of(&path) != Some(Format::Csv) || name.starts_with(['.', '~']) {
                continue;
            }
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            let sheet = self.csv_at(&path, &mut allowance).context(name.clone())?;
            let mut sheet = sheet.named(&stem, name);
            sheet.warnings = sheet.warnings.iter().map(|it| sheet.qualify(it.clone())).collect();
            if !sheets::is_plan(&sheet) || self.sheets.contains(&sheet.name) {
                self.sources.push(Source::File(path));
            }
            sheets.push(sheet);
        }
        ensure!(!sheets.is_empty(), "the folder holds no CSV file");
        Ok(sheets)
    }

    fn csv_at(&self, path: &Path, allowance: &mut usize) -> Result<Sheet> {
        let bytes = Opened::new(path, *allowance)?.read_all()?;
        *allowance -= bytes.len();
        sheets::from_csv(&text::decode(&bytes, self.hints.encoding)?)
    }
}

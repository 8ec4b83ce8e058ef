//! The syntax of a C header that holds tables and structs.

use gapfit_core::{FORBIDDEN, Goal, Limit};

use super::wrap;

/// An integer or a struct in a table.
pub trait Entry: Copy {
    const TYPE: &str;

    fn written(self) -> String;
}

impl Entry for u16 {
    const TYPE: &str = "uint16_t";

    fn written(self) -> String {
        self.to_string()
    }
}

impl Entry for u32 {
    const TYPE: &str = "uint32_t";

    fn written(self) -> String {
        self.to_string()
    }
}

impl Entry for i64 {
    const TYPE: &str = "int64_t";

    fn written(self) -> String {
        match self {
            Self::MIN => "INT64_MIN".into(),
            Self::MAX => "INT64_MAX".into(),
            _ => self.to_string(),
        }
    }
}

impl Entry for Limit {
    const TYPE: &str = "gapfit_limit";

    fn written(self) -> String {
        let Self { of, per, flags, set, .. } = self;
        let [min, max, price] = [self.min, self.max, self.price].map(Entry::written);
        format!("{{ {of}u, {per}, {flags}, {set}, {min}, {max}, {price} }}")
    }
}

impl Entry for Goal {
    const TYPE: &str = "gapfit_goal";

    fn written(self) -> String {
        let Self { objective, flags, resource, within_ppm, enough, .. } = self;
        format!("{{ {objective}, {flags}, {resource}, {within_ppm}u, {} }}", enough.written())
    }
}

impl Entry for i32 {
    const TYPE: &str = "int32_t";

    fn written(self) -> String {
        if self == FORBIDDEN { "GAPFIT_FORBIDDEN".into() } else { self.to_string() }
    }
}

pub struct Header<'a> {
    name: &'a str,
    lines: Vec<String>,
    allows_growth: bool,
}

impl<'a> Header<'a> {
    pub fn new(name: &'a str, comment: &[String]) -> Self {
        let comment: String = comment.iter().map(|line| format!(" * {line}\n")).collect();
        let guard = format!("{}_TABLES_H", name.to_uppercase());
        let start = format!(
            "/* Written by gapfit convert.\n{comment} */\n\
             #ifndef {guard}\n#define {guard}\n\n#include <gapfit.h>\n"
        );
        Self { name, lines: vec![start], allows_growth: false }
    }

    /// The prefix of macros.
    pub fn upper(&self) -> String {
        self.name.to_uppercase()
    }

    pub fn line(&mut self, line: String) {
        self.lines.push(line);
    }

    /// Defines a table unless it is empty. Returns its pointer and length as fields of a struct.
    pub fn table<T: Entry>(&mut self, field: &str, entries: &[T]) -> String {
        self.rows(field, entries, usize::MAX)
    }

    /// As [`Header::table`], with a new line after each `row` entries.
    pub fn rows<T: Entry>(&mut self, field: &str, entries: &[T], row: usize) -> String {
        if entries.is_empty() {
            return format!("NULL, 0, /* {field} */");
        }
        let line = |row: &[T]| wrap(row.iter().map(|entry| entry.written() + ","), "    ");
        let rows = Vec::from_iter(entries.chunks(row).map(line)).join("\n");
        let (name, kind, length) = (self.name, T::TYPE, entries.len());
        self.line(format!("\nstatic const {kind} {name}_{field}[{length}] = {{\n{rows}\n}};"));
        format!("{name}_{field}, {length},")
    }

    /// Lets the structs that follow compile without warnings once their types have more fields.
    pub fn allow_growth(&mut self) {
        self.allows_growth = true;
        self.pragmas("push\n#pragma GCC diagnostic ignored \"-Wmissing-field-initializers\"");
    }

    fn pragmas(&mut self, words: &str) {
        self.line(format!("\n#ifdef __GNUC__\n#pragma GCC diagnostic {words}\n#endif"));
    }

    /// Returns the struct's identifier.
    pub fn define_struct(&mut self, kind: &str, suffix: &str, fields: &[String]) -> String {
        let (name, fields) = (format!("{}{suffix}", self.name), fields.join("\n    "));
        self.line(format!("\nstatic const {kind} {name} = {{\n    {fields}\n}};"));
        name
    }

    pub fn finish(mut self) -> String {
        if self.allows_growth {
            self.pragmas("pop");
        }
        self.lines.join("\n") + "\n\n#endif\n"
    }
}

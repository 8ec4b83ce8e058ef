//! A heading, a row's name or a title, with the role that the user has stated for it.

use anyhow::{Result, bail, ensure};

use super::senses::{Sense, Senses, may_be_telling};
use super::terms::Term;
use crate::model::{Number, fold, quoted};
use crate::read::sheets::sheet::{Cell, Row};

#[derive(Clone, Copy)]
pub struct Label<'a> {
    pub cell: Cell<'a>,
    /// The cell's text, or the heading that is stated in its place.
    pub text: &'a str,
    pub term: Option<Term>,
    /// Whether the text has more words than its term, so that it may be a mere name.
    pub has_more: bool,
    pub is_stated: bool,
    pub senses: Senses,
}

impl Label<'_> {
    pub fn is(&self, term: Term) -> bool {
        self.term == Some(term)
    }

    /// The term that it may be meant as.
    pub fn hint(&self) -> Option<Term> {
        self.term.or_else(|| Term::near(self.text)).or(Term::hinted(self.senses))
    }

    /// The term that its words usually mean, if they are all known and say more than "max".
    pub fn usual(&self) -> Option<Term> {
        let is_bare = self.senses.is_any(&[Sense::Least, Sense::Most]);
        Term::hinted(self.senses).filter(|_| self.senses.are_all_known && !is_bare)
    }

    pub fn means(&self, term: Term) -> bool {
        self.term.or(self.usual()) == Some(term)
    }
}

/// What `--as` says.
pub struct Roles(Vec<Stated>);

struct Stated {
    name: String,
    role: String,
    term: Option<Term>,
    is_used: std::cell::Cell<bool>,
}

impl Roles {
    pub fn new(roles: &[(String, String)]) -> Result<Self> {
        let mut all = Vec::<Stated>::new();
        for (name, role) in roles {
            let (name, role) = (fold(name), role.trim().to_owned());
            let skip = role.eq_ignore_ascii_case("skip").then_some(Term::Skip);
            let term = skip.or(Term::of(&role)).or(Term::within(&role));
            let choices = "`job`, `agent`, `skip`, a heading such as `max jobs`, or a number";
            let is_known = term.is_some() || role.parse::<Number>().is_ok();
            ensure!(is_known, "--as: {} is no role: give {choices}", quoted(&role));
            ensure!(all.iter().all(|it| it.name != name), "--as: {} has two roles", quoted(&name));
            all.push(Stated { name, role, term, is_used: false.into() });
        }
        Ok(Self(all))
    }

    /// Refuses a role that had no effect.
    pub fn check_all_used(&self) -> Result<()> {
        let Some(unused) = self.0.iter().find(|it| !it.is_used.get()) else { return Ok(()) };
        let [name, role] = [&unused.name, &unused.role].map(|it| quoted(it));
        bail!("--as: found nothing named {name} that could be {role}")
    }

    #[inline]
    fn find(&self, name: &str, is_term: bool) -> Option<&Stated> {
        let name = self.0.iter().any(|it| it.term.is_some() == is_term).then(|| fold(name))?;
        let found = self.0.iter().find(|it| it.name == name && it.term.is_some() == is_term);
        found.inspect(|it| it.is_used.set(true))
    }

    /// The term that is stated for some text.
    pub fn term(&self, text: &str) -> Option<Term> {
        self.find(text, true)?.term
    }

    /// The number that is stated for a cell's text.
    #[inline]
    pub fn number(&self, cell: Cell) -> Option<Number> {
        self.find(cell.text, false)?.role.parse().ok()
    }

    /// False for most rows of a long table: weighing all their words would take most of its time.
    #[inline]
    pub fn may_be_label(&self, cell: Cell) -> bool {
        const SHORT_SHEET: u32 = 500;
        cell.sheet.height() <= SHORT_SHEET || !self.0.is_empty() || may_be_telling(cell.text)
    }

    /// Whether a row with this name, under this header, can only be one more row of data.
    #[inline]
    pub fn is_plain(&self, row: Row, name: Cell, header: Row) -> bool {
        let is_filled = !name.is_blank() && row.width() >= header.width().min(2);
        is_filled && !row.follows_gap() && !self.may_be_label(name) && !row.is_like(header)
    }

    /// The label of the cell's column.
    pub fn heading<'a>(&'a self, cell: Cell<'a>) -> Label<'a> {
        self.label(cell, &cell.sheet.column_name(cell.column))
    }

    /// The label of the cell's row.
    pub fn caption<'a>(&'a self, cell: Cell<'a>) -> Label<'a> {
        self.label(cell, &cell.sheet.row_name(cell.row))
    }

    fn label<'a>(&'a self, cell: Cell<'a>, line: &str) -> Label<'a> {
        let (text, senses) = (cell.text, Senses::default());
        let plain = Label { cell, text, term: None, has_more: false, is_stated: true, senses };
        if let Some(Stated { role, term, .. }) = self.find(line, true).or(self.find(text, true)) {
            // A role that names no resource leaves that to the cell's own words.
            let text =
                if Term::of(role).is_none() && Term::within(role).is_some() { role } else { text };
            return Label { text, term: *term, senses: Senses::of(text).only_hardware(), ..plain };
        }
        let words = if cell.is_amount() { "" } else { text };
        let whole = Term::of(words);
        let term = whole.or_else(|| Term::within(words));
        Label {
            term,
            has_more: term != whole,
            is_stated: false,
            senses: Senses::of(words),
            ..plain
        }
    }
}

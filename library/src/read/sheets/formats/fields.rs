//! Splits one record of delimited text. The csv crate would skip empty lines, which shifts the row
//! numbers, take a quote after a space for text, and give no way to go back on a stray quote.

use std::borrow::Cow;

use crate::read::sheets::sheet::MAX_CELLS;

/// One record, whose storage is used again for the next.
#[derive(Default)]
pub struct Record<'a> {
    /// The fields that are not empty, each with its column.
    pub fields: Vec<(u32, Cow<'a, str>)>,
    /// The number of fields, empty or not.
    pub width: u32,
    /// The bytes of the record and its line end.
    pub length: usize,
    /// The first quoted field that holds a line end.
    pub spanning: Option<Quoted>,
    /// The column of a dash that an accounting format has padded.
    pub padded_dash: Option<u32>,
}

#[derive(Clone, Copy)]
pub struct Quoted {
    pub column: u32,
    /// The positions of the two quotes.
    pub opening: usize,
    pub closing: usize,
    /// Whether the field goes on after the closing quote, which no program writes.
    pub has_tail: bool,
}

/// The position of a quote that the text does not close.
pub struct Unclosed(pub usize);

impl<'a> Record<'a> {
    /// Splits the record at the start of `text`. A quote at the position `stray` is dropped.
    #[inline]
    pub fn split(
        &mut self,
        text: &'a str,
        separator: u8,
        stray: Option<usize>,
    ) -> Result<(), Unclosed> {
        let bytes = text.as_bytes();
        let end_from = |at: usize| {
            let ends_field = |&byte: &u8| byte == separator || byte == b'\n' || byte == b'\r';
            bytes[at..].iter().position(ends_field).map_or(bytes.len(), |length| at + length)
        };
        self.fields.clear();
        (self.width, self.spanning, self.padded_dash) = (0, None, None);
        let mut at = 0;
        loop {
            at += bytes[at..].iter().take_while(|&&byte| byte == b' ').count();
            let (field, end) = if bytes.get(at) == Some(&b'"') && stray != Some(at) {
                let closing = closing_quote(bytes, at)?;
                let end = end_from(closing + 1);
                (self.unquote(text, at, closing, end), end)
            } else {
                let end = end_from(at);
                (text[at + usize::from(stray == Some(at))..end].into(), end)
            };
            if field.ends_with("  ") && field.trim() == "-" {
                self.padded_dash.get_or_insert(self.width);
            }
            // The sheet refuses the cell that passes its limit, so those after it need no room.
            if !field.is_empty() && self.fields.len() <= MAX_CELLS {
                self.fields.push((self.width, field));
            }
            self.width += 1;
            at = end + 1;
            if bytes.get(end) != Some(&separator) {
                self.length = bytes.len().min(at + usize::from(bytes[end..].starts_with(b"\r\n")));
                return Ok(());
            }
        }
    }

    fn unquote(
        &mut self,
        text: &'a str,
        opening: usize,
        closing: usize,
        end: usize,
    ) -> Cow<'a, str> {
        let (inside, tail) = (&text[opening + 1..closing], text[closing + 1..end].trim_end());
        if memchr::memchr3(b'\n', b'\r', b'"', inside.as_bytes()).is_none() && tail.is_empty() {
            return inside.into();
        }
        if inside.contains(['\n', '\r']) {
            let (column, has_tail) = (self.width, !tail.is_empty());
            self.spanning.get_or_insert(Quoted { column, opening, closing, has_tail });
        }
        (inside.replace("\"\"", "\"") + tail).into()
    }
}

fn closing_quote(bytes: &[u8], opening: usize) -> Result<usize, Unclosed> {
    let mut from = opening + 1;
    loop {
        let quote = from + memchr::memchr(b'"', &bytes[from..]).ok_or(Unclosed(opening))?;
        if bytes.get(quote + 1) != Some(&b'"') {
            return Ok(quote);
        }
        from = quote + 2;
    }
}

//! Finds the ends of values in JSON text whose syntax is known to be right.

/// The length of the value that starts `text`, and how many lists and objects deep it goes.
#[inline]
pub fn measure(text: &[u8]) -> (usize, usize) {
    match text[0] {
        b'"' => (string_length(text), 0),
        b'[' | b'{' => measure_nested(text),
        _ => {
            let ends = |byte: &u8| matches!(byte, b',' | b']' | b'}' | ..=b' ');
            (text.iter().position(ends).unwrap_or(text.len()), 0)
        }
    }
}

#[inline]
fn string_length(text: &[u8]) -> usize {
    let mut at = 1;
    while text[at] != b'"' {
        at += if text[at] == b'\\' { 2 } else { 1 };
    }
    at + 1
}

fn measure_nested(text: &[u8]) -> (usize, usize) {
    // Past this many plain bytes in a row, the text is a table, and a vector search pays.
    const LONG_RUN: usize = 32;
    let (mut at, mut depth, mut deepest, mut run) = (0, 0, 0, 0);
    loop {
        match text[at] {
            b'"' => (at, run) = (at + string_length(&text[at..]) - 1, 0),
            b'[' | b'{' => (depth, deepest, run) = (depth + 1, deepest.max(depth + 1), 0),
            b']' | b'}' if depth == 1 => return (at + 1, deepest),
            b']' | b'}' => (depth, run) = (depth - 1, 0),
            b',' if run > LONG_RUN => {
                // After a comma comes a key or an item, so no brace can close before one of these.
                let rest = &text[at..];
                let end = memchr::memchr3(b'"', b'[', b']', rest).unwrap_or(rest.len());
                at += memchr::memchr(b'{', &rest[..end]).unwrap_or(end) - 1;
            }
            _ => run += 1,
        }
        at += 1;
    }
}

/// The values inside a list, or by turns the keys and the values inside an object.
#[derive(Clone)]
pub struct Values<'a> {
    /// Starts with a value or with the closing bracket.
    rest: &'a str,
}

impl<'a> Values<'a> {
    /// `text` is a whole list or object.
    pub fn inside(text: &'a str) -> Self {
        let mut values = Self { rest: text };
        values.pass(1);
        values
    }

    /// Skips some bytes, and then any separator and white space.
    #[inline]
    fn pass(&mut self, mut length: usize) {
        while matches!(self.rest.as_bytes()[length], b',' | b':' | ..=b' ') {
            length += 1;
        }
        self.rest = &self.rest[length..];
    }

    /// Takes the next value if it is a whole number of at most nine digits, as most are.
    #[inline]
    pub fn next_small_integer(&mut self) -> Option<i32> {
        const MOST_DIGITS: usize = 9;
        let bytes = self.rest.as_bytes();
        let start = usize::from(bytes[0] == b'-');
        let (mut end, mut whole) = (start, 0_i32);
        while bytes[end].is_ascii_digit() {
            whole = whole.wrapping_mul(10).wrapping_add((bytes[end] - b'0').into());
            end += 1;
        }
        if !(1..=MOST_DIGITS).contains(&(end - start)) || matches!(bytes[end], b'.' | b'e' | b'E') {
            return None;
        }
        self.pass(end);
        Some(if start > 0 { -whole } else { whole })
    }
}

impl<'a> Iterator for Values<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        if self.rest.starts_with([']', '}']) {
            return None;
        }
        let value = &self.rest[..measure(self.rest.as_bytes()).0];
        self.pass(value.len());
        Some(value)
    }
}

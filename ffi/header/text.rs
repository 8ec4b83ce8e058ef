//! Lays out comments and macros.

const WIDTH: usize = 100;

/// Breaks `text` at spaces into lines of at most `width` characters.
fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.len() + 1 + word.len() <= width => *line += &format!(" {word}"),
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

/// A comment in cbindgen's style. It is ASCII, which every C compiler reads, and has no Rust links.
pub fn comment(text: &str, indent: &str) -> String {
    const SPELLINGS: [(&str, &str); 12] = [
        ("`Outcome::", "`gapfit_outcome."),
        ("×", "x"),
        ("λ", "lambda"),
        ("α", "alpha"),
        ("β", "beta"),
        ("γ", "gamma"),
        ("δ", "delta"),
        ("Ö", "O"),
        ("ı", "i"),
        ("ğ", "g"),
        ("[`", "`"),
        ("`]", "`"),
    ];
    let mut text =
        SPELLINGS.iter().fold(text.to_owned(), |text, (from, to)| text.replace(from, to));
    while let Some((before, link)) = text.split_once("(crate::").or(text.split_once("(super::")) {
        text = format!("{before}{}", link.split_once(')').map_or("", |(_, after)| after));
    }
    assert!(text.is_ascii(), "add a spelling for a character of: {text}");
    let lines = wrap(&text, WIDTH - indent.len() - 3);
    let body: String = lines.iter().map(|line| format!("{indent} * {line}\n")).collect();
    format!("{indent}/**\n{body}{indent} */\n")
}

pub fn define(head: &str, body: &str) -> String {
    format!("#define {head} \\\n    {}\n", wrap(body, WIDTH - 6).join(" \\\n    "))
}

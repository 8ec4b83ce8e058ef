//! Flags whose values are the library's names.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use gapfit::model::Choice;

/// Reads one of `T`'s names, which help and completions list.
pub fn choice<T: Choice + Send + Sync>() -> impl TypedValueParser<Value = T> {
    let describe =
        |it: &T| PossibleValue::new(it.names()[0]).aliases(&it.names()[1..]).help(it.help());
    PossibleValuesParser::new(T::ALL.iter().map(describe)).try_map(|name| T::named(&name))
}

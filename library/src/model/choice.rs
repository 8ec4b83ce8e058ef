//! Values that users pick by name.

use anyhow::Result;

use super::{fold, unknown};

/// One of a few values, each with a name and a line of help.
pub trait Choice: Copy + 'static {
    /// Every value, in the order in which help lists them.
    const ALL: &'static [Self];
    /// What a message calls such a value.
    const KIND: &'static str;

    /// The name that is shown, and then any other spellings.
    fn names(self) -> &'static [&'static str];

    /// What it means, in one line.
    fn help(self) -> &'static str;

    /// Reads a name, in any letter case and with any joiner.
    fn named(text: &str) -> Result<Self> {
        let name = fold(text).replace([' ', '_'], "-");
        let found = Self::ALL.iter().copied().find(|it| it.names().contains(&name.as_str()));
        let known = || Vec::from_iter(Self::ALL.iter().map(|it| it.names()[0]));
        found.ok_or_else(|| unknown(Self::KIND, text, &known()))
    }
}

/// Declares an enum that is a [`Choice`], and is displayed by its name.
macro_rules! choice {
    (
        $(#[$attribute:meta])*
        pub enum $name:ident as $kind:literal {
            $(#[doc = $help:literal] $(#[$mark:ident])? $value:ident = $($text:literal)|+,)+
        }
    ) => {
        $(#[$attribute])*
        pub enum $name {
            $(#[doc = $help] $(#[$mark])? $value,)+
        }

        impl $crate::model::Choice for $name {
            const ALL: &'static [Self] = &[$(Self::$value),+];
            const KIND: &'static str = $kind;

            fn names(self) -> &'static [&'static str] {
                match self {
                    $(Self::$value => &[$($text),+],)+
                }
            }

            fn help(self) -> &'static str {
                match self {
                    $(Self::$value => $help.trim(),)+
                }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad($crate::model::Choice::names(*self)[0])
            }
        }
    };
}

pub(crate) use choice;

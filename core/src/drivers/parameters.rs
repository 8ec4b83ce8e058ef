//! The one description of each algorithm's parameters. The Rust struct, the C struct, the command
//! line's `--param` and all of their help come from it. It is no stable API.
#![allow(missing_docs)]

use super::Algorithm;
use crate::problem::Error;

/// An algorithm whose fields can be listed, and read and written as 32-bit words.
pub trait Parameters: Algorithm {
    const HELP: &str;
    /// C has them in this order, so a new one goes last.
    const FIELDS: &[Field];

    /// The field at this position; 0 past the last.
    fn word(&self, field: usize) -> u32;

    /// Checks codes and switches. Ranges are checked at set-up.
    fn from_words(word: impl Fn(usize) -> u32) -> Result<Self, Error>;
}

#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub name: &'static str,
    /// What it means, and its range.
    pub help: &'static str,
    pub kind: Kind,
}

/// What a field's word holds.
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    Count,
    /// The bits of an `f32`.
    Real,
    /// 1 or 0.
    Switch,
    /// A position among the values.
    Choice(&'static Choices),
}

#[derive(Debug)]
pub struct Choices {
    pub name: &'static str,
    pub values: &'static [Choice],
}

#[derive(Debug)]
pub struct Choice {
    pub name: &'static str,
    pub help: &'static str,
}

/// A type that a parameter can have.
pub(crate) trait Word: Sized {
    const KIND: Kind;
    fn to_word(self) -> u32;
    fn from_word(word: u32) -> Option<Self>;
}

macro_rules! plain_word {
    ($type:ty, $kind:ident, $to_word:expr, $from_word:expr) => {
        impl Word for $type {
            const KIND: Kind = Kind::$kind;

            fn to_word(self) -> u32 {
                $to_word(self)
            }

            fn from_word(word: u32) -> Option<Self> {
                $from_word(word)
            }
        }
    };
}

plain_word!(u32, Count, u32::from, Some);
plain_word!(f32, Real, f32::to_bits, |word| Some(f32::from_bits(word)));
plain_word!(bool, Switch, u32::from, |word| (word <= 1).then_some(word == 1));

/// Defines an algorithm's struct, whose fields are written `name: type = default`.
macro_rules! parameters {
    (
        $(#[doc = $help:literal])+
        #[derive($($derived:ident),*)]
        $(#[cfg_attr $conditional:tt])?
        pub struct $name:ident {
            $($(#[doc = $field_help:literal])+ pub $field:ident: $type:ty = $default:expr,)*
        }
    ) => {
        $(#[doc = $help])+
        #[derive($($derived),*)]
        $(#[cfg_attr $conditional])?
        #[non_exhaustive]
        pub struct $name {$(
            $(#[doc = $field_help])+
            #[doc = concat!(" Default: `", stringify!($default), "`.")]
            pub $field: $type,
        )*}

        impl $name {
            pub(crate) const DEFAULT: Self = Self { $($field: $default),* };
        }

        impl Default for $name {
            fn default() -> Self {
                Self::DEFAULT
            }
        }

        // An algorithm without fields uses less of this.
        #[allow(unused)]
        const _: () = {
            use $crate::drivers::parameters::{Field, Parameters, Word};

            impl Parameters for $name {
                const HELP: &str = concat!($($help),+);
                const FIELDS: &[Field] = &[$(Field {
                    name: stringify!($field),
                    help: concat!($($field_help),+),
                    kind: <$type as Word>::KIND,
                }),*];

                fn word(&self, field: usize) -> u32 {
                    let words: &[u32] = &[$(self.$field.to_word()),*];
                    words.get(field).copied().unwrap_or(0)
                }

                fn from_words(word: impl Fn(usize) -> u32) -> Result<Self, $crate::Error> {
                    let mut words = (0..).map(word);
                    Ok(Self {$(
                        $field: words.next().and_then(Word::from_word).ok_or(
                            $crate::Error::InvalidParameter { name: stringify!($field) },
                        )?,
                    )*})
                }
            }
        };
    };
}

/// Defines an enum that parameters can hold, whose values are written `Value = "name"`. Their
/// positions are their codes in C, so a new one goes last.
macro_rules! choices {
    (
        $(#[doc = $help:literal])+
        pub enum $name:ident { $($(#[doc = $value_help:literal])+ $value:ident = $text:literal,)+ }
    ) => {
        $(#[doc = $help])+
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $name { $($(#[doc = $value_help])+ $value,)+ }

        const _: () = {
            use $crate::drivers::parameters::{Choice, Choices, Kind, Word};

            impl Word for $name {
                const KIND: Kind = Kind::Choice(&Choices {
                    name: stringify!($name),
                    values: &[$(Choice { name: $text, help: concat!($($value_help),+) }),+],
                });

                fn to_word(self) -> u32 {
                    self as u32
                }

                fn from_word(word: u32) -> Option<Self> {
                    [$(Self::$value),+].get(word as usize).copied()
                }
            }
        };
    };
}

pub(crate) use {choices, parameters};

//! The parameters that descent, annealing and tabu search share: how they start and restart.

/// What [`Runs`](super::runs::Runs) needs of them.
#[derive(Clone, Copy, Default)]
pub(super) struct StartPolicy {
    pub random_start: bool,
    pub memory_penalty: f32,
    pub restarts: u32,
}

/// Defines a local search's parameters: its own fields, and then the shared ones.
///
/// A search that draws no random numbers would only repeat itself, so it restarts only with the
/// long-term memory.
macro_rules! restarting_search {
    (
        $(#[doc = $help:literal])+
        pub struct $name:ident { $($own_fields:tt)* }
        driver: $driver:ident, long_term_memory: $has_memory:literal, is_random: $is_random:literal
    ) => {
        $crate::drivers::parameters::parameters! {
            $(#[doc = $help])+
            #[derive(Clone, Copy, Debug, PartialEq)]
            pub struct $name {
                $($own_fields)*
                /// Whether starts are random instead of Martello and Toth's.
                pub random_start: bool = false,
                /// Whether restarts keep away from the pairs of earlier good assignments.
                pub long_term_memory: bool = $has_memory,
                /// What each earlier use adds to a pair's cost at a restart (δ): 0 to 1e6.
                pub memory_penalty: f32 = 1.0,
                /// The restarts in a row that may fail to improve.
                pub restarts: u32 = 3,
            }
        }

        impl $name {
            const fn bytes(&self, size: $crate::memory::Extent) -> u64 {
                $driver::bytes((size, self.long_term_memory))
            }

            fn start_policy(&self) -> super::restarts::StartPolicy {
                let Self { random_start, long_term_memory, memory_penalty, restarts, .. } = *self;
                let restarts = if $is_random | long_term_memory { restarts } else { 0 };
                super::restarts::StartPolicy { random_start, memory_penalty, restarts }
            }
        }

        $crate::drivers::published::parameters::published_algorithm!($name, $driver);
    };
}

pub(super) use restarting_search;

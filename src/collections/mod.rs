//! Containers that both IRs and their passes use.

mod scoped;

pub use scoped::ScopedMap;

/// Declares an index type, and lets it index the vectors and slices that it is a key for.
macro_rules! handle {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            pub fn new(index: usize) -> Self {
                Self(index as u32)
            }

            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl<T> std::ops::Index<$name> for Vec<T> {
            type Output = T;

            fn index(&self, handle: $name) -> &T {
                &self[handle.index()]
            }
        }

        impl<T> std::ops::IndexMut<$name> for Vec<T> {
            fn index_mut(&mut self, handle: $name) -> &mut T {
                &mut self[handle.index()]
            }
        }
    };
}

pub(crate) use handle;

//! The names of settings, which the command, the results file and the bindings share.

/// Implements `Display` and `FromStr` for an enum without fields.
macro_rules! named {
    ($type:ty, $what:literal, $($variant:ident = $name:literal),+) => {
        impl $type {
            #[doc(hidden)]
            pub const NAMES: &[&str] = &[$($name),+];
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(match self { $(Self::$variant => $name),+ })
            }
        }

        impl std::str::FromStr for $type {
            type Err = crate::Error;

            fn from_str(name: &str) -> Result<Self, Self::Err> {
                match name {
                    $($name => Ok(Self::$variant),)+
                    _ => Err(crate::Error::Setting(format!(
                        "unknown {} {name:?}; use one of {}", $what, Self::NAMES.join(", ")
                    ))),
                }
            }
        }
    };
}

pub(crate) use named;

//! The boilerplate that option types share.

/// Defines a list of algorithms that starts with `Auto`, with their names.
macro_rules! choices {
    ($(#[$doc:meta])* $Name:ident, $what:literal: $($(#[$variant_doc:meta])* $Variant:ident = $name:literal,)*) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        #[non_exhaustive]
        pub enum $Name {
            /// The fastest for the input.
            #[default]
            Auto,
            $($(#[$variant_doc])* $Variant,)*
        }

        impl $Name {
            /// Every choice.
            pub const ALL: &[$Name] = &[Self::Auto, $(Self::$Variant),*];
        }

        impl std::fmt::Display for $Name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(match self {
                    Self::Auto => "auto",
                    $(Self::$Variant => $name,)*
                })
            }
        }

        impl std::str::FromStr for $Name {
            type Err = crate::Error;

            fn from_str(name: &str) -> crate::Result<Self> {
                zp_kernels::internal::checks::parse_name($what, name, Self::ALL)
            }
        }
    };
}

/// The identity of a checkpoint leaves such an option out, so that a later release can add others.
pub(crate) fn is_default<T: Default + PartialEq>(option: &T) -> bool {
    *option == T::default()
}

/// Defines a builder with one method per field.
macro_rules! options {
    ($(#[$doc:meta])* $Name:ident $(with $shift:ident)?: $($(#[$field_doc:meta])* $field:ident: $Type:ty,)*) => {
        $(#[$doc])*
        #[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        #[serde(default)]
        #[non_exhaustive]
        pub struct $Name {
            $(#[serde(skip_serializing_if = "Option::is_none")]
            pub(crate) $shift: Option<Vec<i64>>,)?
            $(#[serde(skip_serializing_if = "crate::options::macros::is_default")]
            pub(crate) $field: $Type,)*
        }

        impl $Name {
            /// The defaults.
            pub fn new() -> Self {
                Self::default()
            }

            $(/// One integer per column of the result (per row, if it is by columns), which is
            /// added to the degrees there.
            #[must_use]
            pub fn $shift(mut self, shift: impl Into<Vec<i64>>) -> Self {
                self.$shift = Some(shift.into());
                self
            })?

            $($(#[$field_doc])*
            #[must_use]
            pub fn $field(mut self, $field: $Type) -> Self {
                self.$field = $field;
                self
            })*
        }
    };
}

pub(crate) use {choices, options};

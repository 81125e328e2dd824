//! Which arithmetic a field has. No other place lists them.

/// Evaluates `$body` with `$A` standing for the arithmetic of `$field`, and `$E` for its elements.
macro_rules! with_arithmetic {
    ($field:expr, |$A:ident $(, $E:ident)?| $body:expr) => {
        match $field.modulus() {
            2 => $crate::selection::with_arithmetic!(@as $crate::binary::Binary, $A $(, $E)?; $body),
            ..=0xffff_ffff => {
                $crate::selection::with_arithmetic!(@as $crate::prime::Prime<u32>, $A $(, $E)?; $body)
            }
            _ => $crate::selection::with_arithmetic!(@as $crate::prime::Prime<u64>, $A $(, $E)?; $body),
        }
    };
    (@as $chosen:ty, $A:ident $(, $E:ident)?; $body:expr) => {{
        type $A = $chosen;
        $(type $E = <$A as $crate::seam::Arithmetic>::Element;)?
        $body
    }};
}

/// As [`with_arithmetic!`], for work that only moves elements.
macro_rules! with_element {
    ($field:expr, |$E:ident| $body:expr) => {
        $crate::selection::with_arithmetic!($field, |Chosen, $E| $body)
    };
}
pub(crate) use {with_arithmetic, with_element};

use crate::field::Field;
use crate::storage::Element;

/// How many coefficients one operation on a word handles.
pub fn coefficients_per_word(field: Field) -> usize {
    with_element!(field, |E| E::PER_WORD)
}

/// The bytes that so many coefficients take.
pub fn coefficient_bytes(field: Field, count: usize) -> usize {
    with_element!(field, |E| E::bytes_for(count))
}

//! From bytes to text.

use std::borrow::Cow;

use crate::ReadError;

/// UTF-8 or UTF-16, with or without a byte-order mark. The letters of a legacy code page become
/// U+FFFD, which only a comment or a title may hold.
pub(super) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, ReadError> {
    const CAUSE: &str = "the input is neither UTF-8 nor UTF-16";
    let (unit, rest): (fn([u8; 2]) -> u16, _) = match bytes {
        [0xff, 0xfe, rest @ ..] => (u16::from_le_bytes, rest),
        [0xfe, 0xff, rest @ ..] => (u16::from_be_bytes, rest),
        [1..0x80, 0, ..] => (u16::from_le_bytes, bytes),
        [0, 1..0x80, ..] => (u16::from_be_bytes, bytes),
        _ => {
            let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
            // Checking is faster than replacing.
            let text =
                str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::from);
            return match text.find('\0') {
                None => Ok(text),
                Some(at) => Err(ReadError::after(&text[..at], CAUSE)),
            };
        }
    };
    let ((units, odd_byte), mut text) = (rest.as_chunks(), String::new());
    for character in char::decode_utf16(units.iter().copied().map(unit)) {
        text.push(
            character
                .ok()
                .filter(|&character| character != '\0')
                .ok_or_else(|| ReadError::after(&text, CAUSE))?,
        );
    }
    if odd_byte.is_empty() { Ok(text.into()) } else { Err(ReadError::after(&text, CAUSE)) }
}

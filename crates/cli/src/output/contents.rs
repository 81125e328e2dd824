//! An answer that is ready to be written.

use std::io::{self, Write};

/// Writes the whole answer, each time that it is called.
pub type Contents<'a> = &'a dyn Fn(&mut dyn Write) -> io::Result<()>;

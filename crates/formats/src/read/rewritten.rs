//! A text whose layout has been undone, and where each part of it came from.

use std::borrow::Cow;

pub(super) struct Rewritten<'a> {
    source: &'a str,
    text: Cow<'a, str>,
    /// Where each part starts, here and in the source.
    parts: Vec<(usize, usize)>,
}

impl<'a> Rewritten<'a> {
    pub fn unchanged(source: &'a str) -> Self {
        Rewritten { source, text: source.into(), parts: Vec::new() }
    }

    pub fn empty(source: &'a str) -> Self {
        Rewritten { source, text: "".into(), parts: Vec::new() }
    }

    /// Adds `text`, which stands for what starts at `place`, a slice of the source.
    pub fn put(&mut self, text: &str, place: &str) {
        let origin = place.as_ptr().addr() - self.source.as_ptr().addr();
        if self.origin(self.text.len()) != origin {
            self.parts.push((self.text.len(), origin));
        }
        self.text.to_mut().push_str(text);
    }

    /// Adds a slice of the source.
    pub fn copy(&mut self, part: &str) {
        self.put(part, part);
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn origin(&self, offset: usize) -> usize {
        let before = &self.parts[..self.parts.partition_point(|&(start, _)| start <= offset)];
        before.last().map_or(offset, |&(start, origin)| origin + offset - start)
    }
}

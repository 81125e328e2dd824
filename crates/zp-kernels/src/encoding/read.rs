//! Reads matrices, or blocks of them.
//!
//! The heads of all tiles are read first, and must fit the size of the file. Each entry then has a byte there, and each
//! coefficient its bits, which bounds what is allocated.

use std::borrow::Cow;
use std::hash::Hasher;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use bytemuck::{cast_slice, cast_slice_mut};
use twox_hash::XxHash3_64;

use super::layout::{
    CHUNK_BYTES, Header, MAGIC, Ring, TileHead, check_sum, corrupt, is_binary, number, truncated,
    width,
};
use super::stored::{Stored, Weights};
use crate::error::{Error, Result, check_index};
use crate::poly_matrix::PolyMatrix;
use crate::runtime::context::{Context, Control};
use crate::runtime::memory::{Buffer, reserve, zeroed};
use crate::selection::with_element;
use crate::simd::dispatch;
use crate::storage::{Element, Entries, Run, Span};

/// A file, or bytes in memory.
pub trait Source: Read + Seek {}

impl<T: Read + Seek> Source for T {}

/// Some rows and columns.
pub type Window = [Range<usize>; 2];

/// A tile, and where it lies in its matrix and in the file.
struct Place {
    head: TileHead,
    top: usize,
    left: usize,
    /// That of its lengths.
    offset: u64,
    seed: u64,
}

impl Place {
    fn name(&self) -> String {
        format!("the tile at row {}, column {}", self.top, self.left)
    }

    fn touches(&self, [rows, cols]: &Window) -> bool {
        let meets = |range: &Range<usize>, start: usize, len: usize| {
            range.start.max(start) < range.end.min(start + len)
        };
        meets(rows, self.top, self.head.rows) && meets(cols, self.left, self.head.cols)
    }

    /// The index and the lengths of each row, from the `table`.
    fn rows(&self, table: &[u8]) -> impl Iterator<Item = (usize, impl Iterator<Item = usize>)> {
        let width = width(self.head.longest);
        let rows = table.chunks_exact(self.head.cols * width).take(self.head.rows);
        let len = move |bytes| number(bytes, 0, width) as usize;
        (self.top..).zip(rows.map(move |row| row.chunks_exact(width).map(len)))
    }

    /// Its coefficients, of which those in the window go one after another from `to` on.
    fn stretches(&self, table: &[u8], [rows, cols]: &Window, mut to: usize) -> Vec<Stretch> {
        let mut stretches: Vec<Stretch> = Vec::new();
        for (i, mut lens) in self.rows(table) {
            let before = cols.start.saturating_sub(self.left);
            let within = if rows.contains(&i) { cols.end - self.left - before } else { 0 };
            for (count, is_wanted) in [(before, false), (within, true), (usize::MAX, false)] {
                let len = lens.by_ref().take(count).sum();
                match stretches.last_mut() {
                    Some(last) if len == 0 || last.1.is_some() == is_wanted => last.0 += len,
                    _ => stretches.push(Stretch(len, is_wanted.then_some(to))),
                }
                to += if is_wanted { len } else { 0 };
            }
        }
        stretches
    }
}

/// So many coefficients of a tile, and where they go unless they are skipped.
#[derive(Clone, Copy)]
struct Stretch(usize, Option<usize>);

/// Goes through the matrices of a file.
pub struct Reader<'a> {
    source: &'a mut dyn Source,
    context: &'a Context,
    size: u64,
    header: Header,
    places: Vec<Place>,
    /// Where the current matrix ends.
    end: u64,
}

fn failure(cause: io::Error) -> Error {
    match cause.kind() {
        io::ErrorKind::UnexpectedEof => truncated(),
        kind => Error::Io(kind, cause.to_string().into()),
    }
}

fn read_at(source: &mut dyn Source, offset: u64, bytes: &mut [u8]) -> Result<()> {
    // A buffer survives a relative step.
    let step = offset as i64 - source.stream_position().map_err(failure)? as i64;
    source.seek_relative(step).and_then(|()| source.read_exact(bytes)).map_err(failure)
}

fn read_header(source: &mut dyn Source, offset: u64) -> Result<Header> {
    let mut bytes = [0; Header::BYTES];
    read_at(source, offset, &mut bytes)?;
    if bytes[..8] == MAGIC { Header::parse(&bytes) } else { Err(corrupt("its signature is wrong")) }
}

impl<'a> Reader<'a> {
    /// Stands at the first matrix.
    pub fn new(source: &'a mut dyn Source, context: &'a Context) -> Result<Reader<'a>> {
        let size = source.seek(SeekFrom::End(0)).map_err(failure)?;
        let start = &mut [0; 8][..size.min(8) as usize];
        read_at(source, 0, start)?;
        if size > 0 && !is_binary(start) {
            return Err(Error::BadFile("the file is not in zpx's binary format".into()));
        }
        let header = read_header(source, 0)?;
        let mut reader = Reader { source, context, size, header, places: Vec::new(), end: 0 };
        reader.find_tiles().map(|()| reader)
    }

    /// That of the current matrix.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// Goes to the next matrix, if there is one.
    pub fn advance(&mut self) -> Result<bool> {
        let Some(following) = self.header.following.checked_sub(1) else { return Ok(false) };
        self.header = read_header(self.source, self.end)?;
        if self.header.following != following {
            return Err(corrupt("a matrix is missing"));
        }
        self.find_tiles().map(|()| true)
    }

    /// Bands of tiles go from top to bottom, and the tiles of each from left to right.
    fn find_tiles(&mut self) -> Result<()> {
        let ((rows, cols), header_sum) = (self.header.shape, self.header.checksum());
        let (mut top, mut left, mut height) = (0, 0, 0);
        self.places.clear();
        self.end += Header::BYTES as u64;
        while top < rows && cols > 0 {
            let mut words = [0; 4];
            read_at(self.source, self.end, cast_slice_mut(&mut words))?;
            let (head, offset) = (TileHead::from_words(words), self.end + TileHead::BYTES as u64);
            let place = Place { head, top, left, offset, seed: words[3] };
            let sum = head.to_words(TileHead::seed(header_sum, (top, left)))[3];
            check_sum(sum, words[3], || place.name())?;
            height = if left == 0 { head.rows } else { height };
            let fits = (1..=rows - top).contains(&height) && (1..=cols - left).contains(&head.cols);
            if !fits || head.rows != height {
                return Err(corrupt(format_args!("{} does not fit", place.name())));
            }
            self.end = self.end.saturating_add(head.bytes(self.header.ring));
            if self.end > self.size {
                return Err(truncated());
            }
            reserve(&mut self.places, 1).map(|()| self.places.push(place))?;
            (top, left) =
                if left + head.cols < cols { (top, left + head.cols) } else { (top + height, 0) };
        }
        if self.header.following == 0 && self.end < self.size {
            return Err(corrupt("bytes follow its end"));
        }
        Ok(())
    }

    /// The lengths of a tile, which add up as its head says.
    fn table(&mut self, index: usize) -> Result<Vec<u8>> {
        let place = &self.places[index];
        self.context.check_memory(place.head.table_bytes() as usize)?;
        let mut table = zeroed(place.head.table_bytes() as usize)?;
        read_at(self.source, place.offset, &mut table)?;
        let lens = place.rows(&table).flat_map(|(_, lens)| lens);
        let count = lens.fold(0u64, |sum, len| sum.saturating_add(len as u64));
        if count != place.head.count {
            return Err(corrupt(format_args!("the lengths of {} are wrong", place.name())));
        }
        Ok(table)
    }

    /// Those of the current matrix. No coefficient is read, or checked.
    pub fn weights(&mut self) -> Result<Weights> {
        let mut weights = Weights::new(self.header.shape);
        for index in 0..self.places.len() {
            let (table, ring) = (self.table(index)?, self.header.ring);
            let place = &self.places[index];
            for (i, lens) in place.rows(&table) {
                (place.left..).zip(lens).for_each(|(j, len)| weights.add((i, j), ring.memory(len)));
            }
        }
        Ok(weights)
    }

    /// The current matrix.
    pub fn matrix(&mut self) -> Result<Stored<'static>> {
        self.block(&[0..self.header.shape.0, 0..self.header.shape.1])
    }

    /// A block of it. Only the tiles that it touches are read.
    pub fn block(&mut self, window: &Window) -> Result<Stored<'static>> {
        check_index(window[0].end, self.header.shape.0 + 1)?;
        check_index(window[1].end, self.header.shape.1 + 1)?;
        let (ring, field) = (self.header.ring, self.header.ring.storage());
        let matrix = with_element!(field, |E| PolyMatrix::new(field, self.entries::<E>(window)?));
        Ok(Stored { ring, matrix: Cow::Owned(matrix) })
    }

    /// Reads the current matrix for its checksums alone.
    pub fn check(&mut self) -> Result<()> {
        (0..self.places.len()).try_for_each(|index| {
            let (table, count) = (self.table(index)?, self.places[index].head.count as usize);
            with_element!(self.header.ring.storage(), |E| {
                self.stream::<E>(index, &table, &[Stretch(count, None)], &mut [])
            })
        })
    }

    fn entries<E: Element>(&mut self, window @ [rows, cols]: &Window) -> Result<Entries<E>> {
        self.context.check_memory(rows.len() * cols.len() * size_of::<Span>())?;
        let (mut spans, mut tables) =
            (Buffer::<Span>::zeroed(rows.len() * cols.len())?, Vec::new());
        // The entries of a tile lie together, as they do in the file.
        let mut end = 0usize;
        for tile in 0..self.places.len() {
            if self.places[tile].touches(window) {
                let (table, place) = (self.table(tile)?, &self.places[tile]);
                let first = end;
                for (i, lens) in place.rows(&table).filter(|(i, _)| rows.contains(i)) {
                    let wanted = (place.left..cols.end).zip(lens);
                    let row = &mut spans[(i - rows.start) * cols.len()..];
                    for (j, len) in wanted.skip(cols.start.saturating_sub(place.left)) {
                        (row[j - cols.start], end) = (Span { start: end, len }, end + len);
                    }
                }
                tables.push((tile, table, first));
            }
        }
        let mut words = self.context.exec().zeroed(E::words_for(end))?;
        for (tile, table, first) in tables {
            let stretches = self.places[tile].stretches(&table, window, first);
            self.stream::<E>(tile, &table, &stretches, &mut words)?;
        }
        Ok(Entries { rows: rows.len(), cols: cols.len(), words, spans })
    }

    /// Checks a tile, and copies some `stretches`. They cover it.
    fn stream<E: Element>(
        &mut self,
        tile: usize,
        table: &[u8],
        stretches: &[Stretch],
        to: &mut [E::Word],
    ) -> Result<()> {
        let (place, ring) = (&self.places[tile], self.header.ring);
        let mut sum = XxHash3_64::with_seed(place.seed);
        sum.write(table);
        let (mut offset, mut unread) = (place.offset + table.len() as u64, place.head.count);
        let most = CHUNK_BYTES / size_of::<E::Word>() * E::PER_WORD;
        let room = unread.min(most as u64).next_multiple_of(64) as usize;
        let (mut chunk, mut narrowed) = (vec![0u64; E::bytes_for(room) / 8], Vec::new());
        let (mut ready, mut are_elements) = (0..0, true);
        for &Stretch(len, start) in stretches {
            let mut done = 0;
            while done < len {
                if ready.is_empty() {
                    self.context.check_cancelled()?;
                    ready = 0..unread.min(room as u64) as usize;
                    let count = ring.bytes(ready.len() as u64) as usize / 8;
                    let is_narrow = ring.bits() * room < 64 * chunk.len();
                    narrowed.resize(if is_narrow { count } else { 0 }, 0);
                    let words = if is_narrow { &mut narrowed } else { &mut chunk[..count] };
                    read_at(self.source, offset, cast_slice_mut(words))?;
                    sum.write(cast_slice(words));
                    are_elements &= are_in_range(words, ring, self.context);
                    if is_narrow {
                        widen(&narrowed, cast_slice_mut(&mut chunk), ring.bits());
                    }
                    (offset, unread) = (offset + 8 * count as u64, unread - ready.len() as u64);
                }
                let span = Span { start: ready.start, len: ready.len().min(len - done) };
                if let Some(start) = start {
                    E::place(to, start + done, Run { words: cast_slice(&chunk), span });
                }
                (ready.start, done) = (ready.start + span.len, done + span.len);
            }
        }
        let mut stated = [0; 8];
        read_at(self.source, offset, &mut stated)?;
        check_sum(sum.finish(), u64::from_le_bytes(stated), || place.name())?;
        let stray = || corrupt(format_args!("a coefficient of {} is too large", place.name()));
        are_elements.then_some(()).ok_or_else(stray)
    }
}

/// The kernels rely on it.
fn are_in_range(words: &[u64], ring: Ring, context: &Context) -> bool {
    #[inline(always)]
    fn largest<T: bytemuck::Pod + Ord + Into<u64>>(words: &[u64]) -> u64 {
        cast_slice::<_, T>(words).iter().copied().fold(T::zeroed(), T::max).into()
    }
    let last = ring.last();
    last == u64::MAX >> (64 - ring.bits())
        || dispatch!(context.backend, |_s| match ring.bits() {
            8 => largest::<u8>(words) <= last,
            16 => largest::<u16>(words) <= last,
            32 => largest::<u32>(words) <= last,
            _ => !words.iter().fold(false, |any, &word| any | (word > last)),
        })
}

fn widen(from: &[u64], to: &mut [u32], bits: usize) {
    if bits == 8 {
        to.iter_mut().zip(cast_slice::<_, u8>(from)).for_each(|(to, &from)| *to = from.into());
    } else {
        to.iter_mut().zip(cast_slice::<_, u16>(from)).for_each(|(to, &from)| *to = from.into());
    }
}

/// Every matrix of a file.
pub fn read_all(source: &mut dyn Source, context: &Context) -> Result<Vec<Stored<'static>>> {
    let mut reader = Reader::new(source, context)?;
    let mut matrices = vec![reader.matrix()?];
    while reader.advance()? {
        matrices.push(reader.matrix()?);
    }
    Ok(matrices)
}

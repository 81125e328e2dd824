//! Writes matrices, tile by tile.

use std::hash::Hasher;
use std::io::{self, Write};
use std::ops::Range;

use bytemuck::{cast_slice, cast_slice_mut};
use twox_hash::XxHash3_64;

use super::layout::{CHUNK_BYTES, Header, TileHead, width};
use super::stored::Stored;
use crate::error::Result;
use crate::runtime::memory::reserve;
use crate::selection::with_element;
use crate::storage::view::ranges;
use crate::storage::{Element, Run, Span};

/// A reader of a block checks each tile that it touches whole. So tiles are about square, and of at least this size.
const LEAST_TILE_BYTES: u64 = 4 << 20;
const MOST_CUTS: usize = 32;

/// Some rows and columns of a matrix.
pub struct Tile<'a> {
    matrix: &'a Stored<'a>,
    rows: Range<usize>,
    cols: Range<usize>,
}

impl<'a> Tile<'a> {
    /// All of them. There must be some.
    pub fn whole(matrix: &'a Stored<'a>) -> Tile<'a> {
        Tile { matrix, rows: 0..matrix.shape().0, cols: 0..matrix.shape().1 }
    }

    fn spans(&self) -> impl Iterator<Item = &Span> {
        let (spans, stride) = (self.matrix.spans(), self.matrix.shape().1);
        self.rows.clone().flat_map(move |i| &spans[i * stride..][self.cols.clone()])
    }

    fn head(&self) -> TileHead {
        let (count, longest) = self.spans().fold((0, 0), |(count, longest), span| {
            (count + span.len as u64, longest.max(span.len as u64))
        });
        TileHead { rows: self.rows.len(), cols: self.cols.len(), count, longest }
    }

    /// What it takes in a file.
    pub fn bytes(&self) -> usize {
        self.head().bytes(self.matrix.ring) as usize
    }

    /// Writes it as the tile with this first row and column, in the matrix of a `header`.
    pub fn write(
        &self,
        header: &Header,
        corner: (usize, usize),
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let head = self.head();
        let words = head.to_words(TileHead::seed(header.checksum(), corner));
        out.write_all(cast_slice(&words))?;
        let mut sum = XxHash3_64::with_seed(words[3]);
        let mut emit = |bytes: &[u8]| {
            sum.write(bytes);
            out.write_all(bytes)
        };
        let (mut table, width) = (vec![0; head.table_bytes() as usize + 8], width(head.longest));
        // The high bytes are zeros, which the next length overwrites.
        self.spans().enumerate().for_each(|(index, span)| {
            table[index * width..][..8].copy_from_slice(&(span.len as u64).to_le_bytes())
        });
        emit(&table[..table.len() - 8])?;
        with_element!(self.matrix.matrix.field(), |E| self.coefficients::<E>(head, &mut emit))?;
        out.write_all(&sum.finish().to_le_bytes())
    }

    fn coefficients<E: Element>(
        &self,
        head: TileHead,
        emit: &mut dyn FnMut(&[u8]) -> io::Result<()>,
    ) -> io::Result<()> {
        let (ring, words) = (self.matrix.ring, self.matrix.matrix.operand::<E>().words);
        let most = CHUNK_BYTES / size_of::<E::Word>() * E::PER_WORD;
        let room = most.min(head.count as usize).next_multiple_of(64);
        let (mut chunk, mut narrowed) = (vec![0u64; E::bytes_for(room) / 8], Vec::new());
        let mut flush = |chunk: &mut [u64], len: usize| {
            let count = ring.bytes(len as u64) as usize / 8;
            let written = if ring.bits() * room < 64 * chunk.len() {
                narrowed.resize(count, 0);
                narrow(cast_slice(chunk), &mut narrowed, ring.bits());
                emit(cast_slice(&narrowed))
            } else {
                emit(cast_slice(&chunk[..count]))
            };
            chunk.fill(0);
            written
        };
        let mut filled = 0;
        let mut copy = |run: Span| {
            let mut done = 0;
            while done < run.len {
                let piece = run.cut(done..done + room - filled);
                E::place(cast_slice_mut(&mut chunk), filled, Run { words, span: piece });
                (done, filled) = (done + piece.len, filled + piece.len);
                if filled == room {
                    flush(&mut chunk, std::mem::take(&mut filled))?;
                }
            }
            io::Result::Ok(())
        };
        // Entries that follow each other are copied as one.
        let last = self.spans().try_fold(Span::default(), |run, &span| {
            match span.start == run.range().end {
                true => Ok(Span { len: run.len + span.len, ..run }),
                false => copy(run).map(|()| span),
            }
        });
        copy(last?)?;
        if filled > 0 { flush(&mut chunk, filled) } else { Ok(()) }
    }
}

/// Small fields are stored in 32 bits, and written in 8 or 16.
fn narrow(from: &[u32], to: &mut [u64], bits: usize) {
    if bits == 8 {
        cast_slice_mut::<_, u8>(to).iter_mut().zip(from).for_each(|(to, &from)| *to = from as u8);
    } else {
        cast_slice_mut::<_, u16>(to).iter_mut().zip(from).for_each(|(to, &from)| *to = from as u16);
    }
}

fn tiles<'a>(matrix: &'a Stored<'a>) -> impl Iterator<Item = Tile<'a>> {
    let (rows, cols) = matrix.shape();
    let count = (Tile::whole(matrix).head().bytes(matrix.ring) / LEAST_TILE_BYTES).max(1) as usize;
    let bands = count.isqrt().max(count / cols.max(1)).min(MOST_CUTS).min(rows).max(1);
    let (height, width) = (rows.div_ceil(bands), cols.div_ceil((count / bands).min(MOST_CUTS)));
    ranges(rows, height.max(1)).flat_map(move |rows| {
        ranges(cols, width.max(1)).map(move |cols| Tile { matrix, rows: rows.clone(), cols })
    })
}

/// Writes a file of matrices with their names.
pub fn write_file(matrices: &[(&str, &Stored<'_>)], out: &mut dyn Write) -> io::Result<()> {
    for (index, &(name, matrix)) in matrices.iter().enumerate() {
        let following = (matrices.len() - 1 - index) as u32;
        let header =
            Header { ring: matrix.ring, shape: matrix.shape(), name: name.into(), following };
        out.write_all(&header.to_bytes())?;
        for tile in tiles(matrix) {
            tile.write(&header, (tile.rows.start, tile.cols.start), out)?;
        }
    }
    Ok(())
}

/// The same for one or more that have no names.
pub fn write_all(matrices: &[Stored<'_>], out: &mut dyn Write) -> io::Result<()> {
    write_file(&Vec::from_iter(matrices.iter().map(|matrix| ("", matrix))), out)
}

/// The bytes of that file.
pub fn file_size(matrices: &[Stored<'_>]) -> usize {
    let of_one = |matrix| Header::BYTES + tiles(matrix).map(|tile| tile.bytes()).sum::<usize>();
    matrices.iter().map(of_one).sum()
}

/// That file, in memory.
pub fn bytes_of_all(matrices: &[Stored<'_>]) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reserve(&mut bytes, file_size(matrices))?;
    write_all(matrices, &mut bytes).expect("a vector takes any bytes");
    Ok(bytes)
}

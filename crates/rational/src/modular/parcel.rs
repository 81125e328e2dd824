//! The binary files in which the inputs and the images of a job travel, and are saved.

use std::io::Cursor;

use zp_kernels::internal::binary::{Ring, Source, Stored, bytes_of_all, corrupt, read_all};

use super::work::Image;
use crate::values::matrix::QPolyMatrix;
use crate::values::stored::{from_stored, to_stored};
use crate::{Context, Result};

const WORDS: Ring = Ring::Residues(u64::MAX);

/// One or more matrices.
pub(crate) fn pack(matrices: &[&QPolyMatrix], context: &Context) -> Result<Vec<u8>> {
    bytes_of_all(&matrices.iter().map(|a| to_stored(a, context)).collect::<Result<Vec<_>>>()?)
}

pub(crate) fn unpack(bytes: &[u8], context: &Context) -> Result<Vec<QPolyMatrix>> {
    let all = read_all(&mut Cursor::new(bytes), context)?;
    all.into_iter().map(|stored| from_stored(&stored, context)).collect()
}

/// A row with an entry for each prime, and then the matrices of all images. An entry is one more than the number of
/// those, or 0 if the prime is unlucky, and then the prime.
pub(crate) fn of_images<'a>(
    images: &'a [(u64, Image)],
    context: &Context,
) -> Result<Vec<Stored<'a>>> {
    let index = Stored::from_words(WORDS, (1, images.len()), context, &|_| 2, &mut |j, words| {
        let (prime, image) = &images[j];
        words.copy_from_slice(&[image.as_ref().map_or(0, |parts| parts.len() as u64 + 1), *prime]);
    })?;
    let parts = images.iter().flat_map(|(_, image)| image.iter().flatten());
    Ok([index].into_iter().chain(parts.map(Stored::from)).collect())
}

pub(crate) fn read_images(file: &mut dyn Source, context: &Context) -> Result<Vec<(u64, Image)>> {
    let mut parts = read_all(file, context)?.into_iter();
    let index = parts.next().filter(|index| index.ring() == WORDS);
    let image = |words: &[u64]| {
        let &[count, prime] = words else { return None };
        let part = |_| parts.next()?.into_matrix().filter(|a| a.field().order() == prime.into());
        let image = (1..count).map(part).collect::<Option<Vec<_>>>()?;
        Some((prime, (count > 0).then_some(image)))
    };
    let images = index.and_then(|index| index.words().map(image).collect());
    images.ok_or_else(|| corrupt("it holds no images"))
}

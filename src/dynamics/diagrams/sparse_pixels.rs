//! Serde for pixels that are mostly blank. Only the runs with ink travel from a worker, since new
//! memory for each message is slow to come by.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_bytes::Bytes;

const RUN: usize = 16;

pub fn serialize<S: Serializer>(pixels: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    let (runs, rest) = pixels.as_chunks::<RUN>();
    let mut marks = vec![0; runs.len().div_ceil(8)];
    let mut inked = Vec::with_capacity(runs.len());
    for (i, run) in runs.iter().enumerate().filter(|(_, run)| u128::from_ne_bytes(**run) != 0) {
        marks[i / 8] |= 1 << (i % 8);
        inked.push(*run);
    }
    (runs.len(), [&marks[..], inked.as_flattened(), rest].map(Bytes::new)).serialize(serializer)
}

pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<u8>, D::Error> {
    let (count, [marks, inked, rest]): (usize, [&[u8]; 3]) =
        Deserialize::deserialize(deserializer)?;
    let mut inked = inked.as_chunks::<RUN>().0.iter();
    let mut runs = vec![[0; RUN]; count];
    for (eight, marks) in runs.chunks_mut(8).zip(marks).filter(|(_, marks)| **marks != 0) {
        for (_, run) in eight.iter_mut().enumerate().filter(|(i, _)| marks >> i & 1 == 1) {
            *run = *inked.next().ok_or_else(|| Error::custom("a run is missing"))?;
        }
    }
    let mut pixels = runs.into_flattened();
    pixels.extend_from_slice(rest);
    Ok(pixels)
}

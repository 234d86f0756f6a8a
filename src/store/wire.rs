//! Numbers as bytes, for files that outlive a run. Everything is little-endian and independent of the layout in memory.

use crate::algebra::int::Int;
use std::io::{self, Read, Write};

pub fn invalid(what: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, what)
}

/// Seven bits in each byte, the lowest first. The top bit says that more follow.
pub fn write_number(to: &mut impl Write, mut value: u64) -> io::Result<()> {
    while value >= 0x80 {
        to.write_all(&[value as u8 | 0x80])?;
        value >>= 7;
    }
    to.write_all(&[value as u8])
}

pub fn read_number(from: &mut impl Read) -> io::Result<u64> {
    let (mut value, mut byte) = (0, [0]);
    for shift in (0..64).step_by(7) {
        from.read_exact(&mut byte)?;
        value |= u64::from(byte[0] & 0x7f) << shift;
        if byte[0] < 0x80 {
            return Ok(value);
        }
    }
    Err(invalid("a number is too long"))
}

/// Twice the number of limbs, plus 1 if it is negative, and then the limbs.
pub fn write_int(to: &mut impl Write, value: &Int) -> io::Result<()> {
    write_number(to, 2 * value.limbs().len() as u64 + u64::from(value.is_negative()))?;
    to.write_all(
        &value
            .limbs()
            .iter()
            .flat_map(|limb| limb.to_le_bytes())
            .collect::<Vec<_>>(),
    )
}

/// It takes no more memory than the bytes that are really there.
pub fn read_int(from: &mut impl Read) -> io::Result<Int> {
    let (header, mut bytes) = (read_number(from)?, Vec::new());
    let length = (header / 2).saturating_mul(8);
    if from.take(length).read_to_end(&mut bytes)? as u64 != length {
        return Err(invalid("an integer is cut short"));
    }
    Ok(Int::from_limbs(
        header % 2 == 1,
        &bytes
            .as_chunks()
            .0
            .iter()
            .map(|&limb| u64::from_le_bytes(limb))
            .collect::<Vec<_>>(),
    ))
}

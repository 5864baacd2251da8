//! Opens a Parquet file within limits. The `parquet` crate recurses over the schema, and a stack
//! that overflows cannot be caught.

use std::thread;

use bytes::Bytes;
use parquet::errors::{ParquetError, Result};
use parquet::file::reader::{FileReader, SerializedFileReader};

use super::contain::contained;
use crate::MAX_DEPTH;

const MAX_FIELDS: usize = 10_000;
const STACK_BYTES_PER_FIELD: usize = 16 << 10;

/// None if the schema is beyond the limits.
pub(super) fn open(bytes: Bytes) -> Result<Option<SerializedFileReader<Bytes>>> {
    let fields = field_count(&bytes).ok_or_else(|| ParquetError::General("no footer".into()))?;
    if fields > MAX_FIELDS {
        return Ok(None);
    }
    let open = || {
        let file = SerializedFileReader::new(bytes)?;
        let columns = file.metadata().file_metadata().schema_descr().columns();
        let is_shallow = columns.iter().all(|column| column.path().parts().len() <= MAX_DEPTH);
        Ok((is_shallow && !columns.is_empty()).then_some(file))
    };
    let roomy = thread::Builder::new().stack_size((fields + 64) * STACK_BYTES_PER_FIELD);
    roomy.spawn(|| contained(open))?.join().expect("its panics are contained")
}

pub(super) fn limits() -> String {
    format!("its schema must have 1 to {MAX_FIELDS} fields, nested at most {MAX_DEPTH} deep")
}

/// The length of the schema list, which follows the version in the Thrift footer.
fn field_count(file: &[u8]) -> Option<usize> {
    let (rest, length) = file.strip_suffix(b"PAR1")?.split_last_chunk()?;
    let start = rest.len().checked_sub(u32::from_le_bytes(*length) as usize)?;
    match &rest[start..] {
        [0x15, _, 0x19, 0xfc, varint @ ..] => {
            let last = varint.iter().take(4).position(|&byte| byte < 0x80);
            let Some(last) = last else { return Some(usize::MAX) };
            Some(varint[..=last].iter().rfold(0, |high, &low| high << 7 | usize::from(low & 0x7f)))
        }
        [0x15, _, 0x19, short @ ..0xf0, ..] => Some(usize::from(short >> 4)),
        _ => None,
    }
}

//! What every file begins with.

/// The bytes that every `.knear` file starts with.
pub const MAGIC: [u8; 8] = *b"\x89KNEAR\r\n";

/// The newest format version. This release reads every version up to it, and writes the oldest that
/// holds the content.
pub const VERSION: u32 = 2;

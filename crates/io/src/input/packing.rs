//! The compressions that an input may have, and a decoder for each.

use std::fmt;
use std::io::{BufRead, Read};

use flate2::bufread::{DeflateDecoder, MultiGzDecoder};

use super::zstd::ZstdFrames;

pub(super) type Stream = Box<dyn Read + Send>;

/// The most of its own output that a decoder may keep. `xz -9` keeps 64 MiB, `zstd --long` 128.
pub(super) const MAX_WINDOW_BYTES: u32 = 256 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Packing {
    Gzip,
    Bzip2,
    Xz,
    Zstd,
    Brotli,
    Zip,
}

impl Packing {
    /// The packing whose mark opens `head`. Brotli has none.
    pub(super) fn marked(head: &[u8]) -> Option<Self> {
        match head {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            [b'B', b'Z', b'h', b'1'..=b'9', rest @ ..]
                if rest.starts_with(b"1AY&SY") || rest.starts_with(b"\x17rE8P") =>
            {
                Some(Self::Bzip2)
            }
            [0xfd, b'7', b'z', b'X', b'Z', ..] => Some(Self::Xz),
            // `pzstd` opens with a frame that is to be skipped.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            [b'P', b'K', 3, 4, ..] => Some(Self::Zip),
            _ => None,
        }
    }

    /// What `name`, in lower case, is without this packing's extension.
    pub(super) fn strip_extension(self, name: &str) -> Option<&str> {
        let extensions: &[_] = match self {
            Self::Gzip => &[".gz", ".gzip"],
            Self::Bzip2 => &[".bz2"],
            Self::Xz => &[".xz"],
            Self::Zstd => &[".zst", ".zstd"],
            Self::Brotli => &[".br"],
            Self::Zip => &[".zip"],
        };
        extensions.iter().find_map(|extension| name.strip_suffix(extension))
    }

    /// Unpacks streams that follow each other too, as parallel packers write them. For a zip
    /// archive, `packed` is one deflated member.
    pub(super) fn decoder(self, packed: impl BufRead + Send + 'static) -> Stream {
        match self {
            Self::Gzip => Box::new(MultiGzDecoder::new(packed)),
            Self::Bzip2 => Box::new(bzip2::bufread::MultiBzDecoder::new(packed)),
            Self::Xz => {
                let kibibytes = (MAX_WINDOW_BYTES >> 10) + 1024;
                Box::new(lzma_rust2::XzReader::new_mem_limit(packed, true, kibibytes))
            }
            Self::Zstd => Box::new(ZstdFrames::new(packed, MAX_WINDOW_BYTES)),
            Self::Brotli => Box::new(brotli_decompressor::Decompressor::new(packed, 64 << 10)),
            Self::Zip => Box::new(DeflateDecoder::new(packed)),
        }
    }
}

impl fmt::Display for Packing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Gzip => "gzip",
            Self::Bzip2 => "bzip2",
            Self::Xz => "xz",
            Self::Zstd => "Zstandard",
            Self::Brotli => "Brotli",
            Self::Zip => "zip",
        })
    }
}

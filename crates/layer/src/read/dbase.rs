//! The columns of a shapefile.
//!
//! The `dbase` crate reads every number as a float, which rounds long ids. Hence this.

use std::borrow::Cow;
use std::io::{self, Read};
use std::ops::Range;

use encoding_rs::{Encoding, WINDOWS_1252};

use super::request::Request;
use crate::{Error, Layer};

const WHAT: &str = ".dbf file";
const HEADER_BYTES: usize = 32;
const FIELD_BYTES: usize = 32;
const END_OF_FIELDS: u8 = 0x0d;

pub(super) struct Dbase<R> {
    source: R,
    names: Vec<String>,
    /// The column, the type and the bytes of each field that is needed.
    needed: Vec<(usize, u8, Range<usize>)>,
    row: Vec<u8>,
    row_count: usize,
    rows_read: usize,
    decoder: Decoder,
}

struct Decoder {
    stated: Option<&'static Encoding>,
    has_guessed: bool,
}

impl Decoder {
    fn decode<'a>(&mut self, bytes: &'a [u8]) -> Cow<'a, str> {
        let bytes = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
        match (self.stated, str::from_utf8(bytes)) {
            (Some(encoding), _) => {
                let (text, is_damaged) = encoding.decode_without_bom_handling(bytes);
                self.has_guessed |= is_damaged;
                text
            }
            (None, Ok(text)) => text.into(),
            (None, Err(_)) => {
                self.has_guessed = true;
                WINDOWS_1252.decode_without_bom_handling(bytes).0
            }
        }
    }
}

impl<R: Read> Dbase<R> {
    pub(super) fn new(
        mut source: R,
        code_page: Option<String>,
        request: &Request,
    ) -> Result<Self, Error> {
        let mut header = [0; HEADER_BYTES];
        source.read_exact(&mut header).map_err(cut_off)?;
        let short = |at: usize| usize::from(u16::from_le_bytes([header[at], header[at + 1]]));
        let (row_count, row_bytes) = (short(4) | short(6) << 16, short(10));
        let mut fields = vec![0; short(8).saturating_sub(HEADER_BYTES)];
        source.read_exact(&mut fields).map_err(cut_off)?;

        let stated = code_page.map_or(of_language(header[29]), |name| of_code_page(&name));
        let mut decoder = Decoder { stated, has_guessed: false };
        // Each row starts with the mark of deletion.
        let (mut names, mut needed, mut start) = (Vec::new(), Vec::new(), 1);
        for field in fields.chunks_exact(FIELD_BYTES).take_while(|it| it[0] != END_OF_FIELDS) {
            let name = decoder.decode(&field[..11]).trim().to_owned();
            let end = start + usize::from(field[16]);
            if request.needs(&name) {
                needed.push((names.len(), field[11], start..end));
            }
            names.push(name);
            start = end;
        }
        if start > row_bytes {
            return Err(Error::damaged(WHAT, "its fields are longer than its rows"));
        }
        Ok(Self {
            source,
            names,
            needed,
            row: vec![0; row_bytes],
            row_count,
            rows_read: 0,
            decoder,
        })
    }

    pub(super) fn names(&self) -> Vec<String> {
        self.names.clone()
    }

    pub(super) fn len(&self) -> usize {
        self.row_count
    }

    /// Fills the cells of the next feature, or says that it was deleted.
    pub(super) fn read_row(&mut self, layer: &mut Layer) -> Result<bool, Error> {
        if self.rows_read == self.row_count {
            return Err(self.mismatch("more"));
        }
        self.source.read_exact(&mut self.row).map_err(cut_off)?;
        self.rows_read += 1;
        if self.row[0] == b'*' {
            return Ok(false);
        }
        for (column, kind, span) in &self.needed {
            let bytes = &self.row[span.clone()];
            match (kind, bytes.try_into(), bytes.try_into()) {
                (b'I', Ok(bytes), _) => {
                    layer.push_real(*column, i32::from_le_bytes(bytes).into())?
                }
                (b'B', _, Ok(bytes)) => layer.push_real(*column, f64::from_le_bytes(bytes))?,
                _ => layer.push_cell(*column, plain(*kind, self.decoder.decode(bytes).trim()))?,
            }
        }
        Ok(true)
    }

    pub(super) fn finish(mut self, layer: &mut Layer) -> Result<(), Error> {
        if self.rows_read < self.row_count {
            return Err(self.mismatch("fewer"));
        }
        // An archive checks its sum at the end.
        io::copy(&mut self.source, &mut io::sink()).map_err(cut_off)?;
        if self.decoder.has_guessed {
            let taken = self.decoder.stated.unwrap_or(WINDOWS_1252).name();
            let advice = "if names look wrong, name the encoding in a .cpg file beside it";
            layer.warnings.push(format!("took the .dbf file's text for {taken}; {advice}").into());
        }
        Ok(())
    }

    fn mismatch(&self, how: &str) -> Error {
        let rows = self.row_count;
        Error::input(format!(
            "it has {how} shapes than the {rows} rows of its .dbf file; export the shapefile again"
        ))
    }
}

fn cut_off(error: io::Error) -> Error {
    Error::reading(WHAT, error)
}

/// A cell without the padding of its type.
fn plain(kind: u8, cell: &str) -> &str {
    match (kind, cell) {
        (b'L', "T" | "t" | "Y" | "y") => "true",
        (b'L', "F" | "f" | "N" | "n") => "false",
        (b'L', _) => "",
        (b'N' | b'F', _) if cell.starts_with('*') => "",
        (b'N' | b'F', _) if cell.contains('.') && !cell.contains(['e', 'E']) => {
            cell.trim_end_matches('0').trim_end_matches('.')
        }
        _ => cell,
    }
}

/// The encoding that a `.cpg` file names, such as `UTF-8`, `ANSI 1251` or `88592`.
fn of_code_page(name: &str) -> Option<&'static Encoding> {
    let label = match name.trim_start_matches(|c: char| !c.is_ascii_digit()) {
        "65001" => "utf-8".into(),
        "932" => "shift_jis".into(),
        "936" => "gbk".into(),
        "949" => "euc-kr".into(),
        "950" => "big5".into(),
        "866" => "ibm866".into(),
        number => match number.strip_prefix("8859") {
            Some(part) => format!("iso-8859-{}", part.trim_start_matches(['-', '_'])),
            None => format!("windows-{number}"),
        },
    };
    Encoding::for_label(name.as_bytes()).or_else(|| Encoding::for_label(label.as_bytes()))
}

/// The encoding of a language driver. Those for Western Europe are written whatever the text is.
fn of_language(driver: u8) -> Option<&'static Encoding> {
    of_code_page(match driver {
        0x13 | 0x7b => "932",
        0x4d | 0x7a => "936",
        0x4e | 0x79 => "949",
        0x4f | 0x78 => "950",
        0x26 | 0x65 => "866",
        0x50 | 0x7c => "874",
        0x7d => "1255",
        0x7e => "1256",
        0xc8 => "1250",
        0xc9 => "1251",
        0xca => "1254",
        0xcb => "1253",
        0xcc => "1257",
        _ => return None,
    })
}

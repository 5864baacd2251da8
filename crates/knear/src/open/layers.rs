//! Finds the layer in a file, if that has the format of one.

use std::fs::File;
use std::io::{Cursor, Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::Arc;

use knear_graph::message::Hint;
use knear_io::Input;
use knear_layer::{Archive, Content, Purpose, Request};

use super::input::own_format;
use crate::layer_path::split_layer;
use crate::{Error, Format, OpenOptions};

/// The most that [`Input::head`] shows.
const HEAD_BYTES: usize = 64 << 10;

impl OpenOptions {
    pub(super) fn request<'a>(&self, purpose: Purpose<'a>, layer: Option<&'a str>) -> Request<'a> {
        Request { purpose, layer, watcher: self.watcher() }
    }

    /// What `path` holds, which may be `FILE:LAYER`.
    pub(super) fn content(&self, path: &Path, purpose: Purpose) -> Result<Content, Error> {
        let (file, layer) = split_layer(path);
        let request = self.request(purpose, layer);
        let format = self.format.filter(|_| matches!(purpose, Purpose::Streets(_)));
        let layer_format = format.and_then(Format::layer);
        if format.is_some() && layer_format.is_none() {
            request.refuse_layer()?;
            return self.input(file).map(Content::Other);
        }
        if let Some(archive) = Archive::open(file)? {
            self.progress.begin("reading");
            return Ok(request.read_archive(archive)?);
        }
        let input = self.input(file)?;
        let on_disk = is_as_on_disk(&input, file).then_some(file);
        Ok(request.read(input, on_disk, layer_format)?)
    }

    /// The same for a network, which may also be a table with lines and no columns for their ends.
    pub(super) fn network_content(&self, path: &Path) -> Result<Content, Error> {
        let columns = self.street_columns();
        let purpose = Purpose::Streets(&columns);
        let input = match self.content(path, purpose)? {
            Content::Other(input) => input,
            layer => return Ok(layer),
        };
        let names_ends =
            [Hint::Source, Hint::Target, Hint::NoHeader].iter().any(|it| self.flags.contains(it));
        let format = self.format.or_else(|| own_format(&input));
        if names_ends || !format.is_none_or(Format::is_table) {
            return Ok(Content::Other(input));
        }
        let (input, trial) = self.with_trial(input, path)?;
        Ok(match trial.is_some_and(Request::is_table_of_lines) {
            true => Content::Layer(self.request(purpose, None).read_line_table(input)?),
            false => Content::Other(input),
        })
    }

    /// `input`, and as much of it again as shows its columns, unless none can hold geometry.
    fn with_trial(&self, input: Input, path: &Path) -> Result<(Input, Option<Input>), Error> {
        let name = input.name().to_owned();
        if !input.head().starts_with(b"PAR1") {
            // Whole lines are needed, and one geometry may be longer than the head.
            let mut head = input.head_text();
            if input.head().len() >= HEAD_BYTES {
                head.truncate(end_of_rows(&head));
            }
            let is_worth_trying = mentions_geometry(head.as_bytes());
            let trial = is_worth_trying.then(|| Input::from_reader(name, Cursor::new(head)));
            return Ok((input, trial.transpose()?));
        }
        // Parquet names its columns at its end.
        if path != Path::new("-") && (path.is_file() || path.is_dir()) {
            let is_plain = is_as_on_disk(&input, path)
                && footer(path).is_some_and(|it| !mentions_geometry(&it));
            return Ok((input, (!is_plain).then(|| self.input(path)).transpose()?));
        }
        let bytes: Arc<[u8]> = input.into_bytes()?.into();
        let again = || Input::from_reader(&name, Cursor::new(Arc::clone(&bytes)));
        Ok((again()?, Some(again()?)))
    }
}

/// Where the last line ends that does not end inside quotes.
fn end_of_rows(text: &str) -> usize {
    let (mut end, mut is_quoted) = (0, false);
    for (at, byte) in text.bytes().enumerate() {
        is_quoted ^= byte == b'"';
        if !is_quoted && matches!(byte, b'\n' | b'\r') {
            end = at + 1;
        }
    }
    end
}

/// Whether `input` is the file at `path` as it stands, and not unpacked from it.
fn is_as_on_disk(input: &Input, path: &Path) -> bool {
    let mut start = [0; 16];
    let is_file = path != Path::new("-") && !path.starts_with("/dev") && path.is_file();
    is_file
        && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && input.head().starts_with(&start)
}

/// A quick test, which spares most edge tables being opened twice.
fn mentions_geometry(bytes: &[u8]) -> bool {
    let words = [b"geo", b"wkt", b"wkb"];
    bytes.windows(3).any(|letters| words.iter().any(|word| letters.eq_ignore_ascii_case(*word)))
}

fn footer(path: &Path) -> Option<Vec<u8>> {
    let (mut file, mut length, mut footer) = (File::open(path).ok()?, [0; 4], Vec::new());
    let end = file.seek(SeekFrom::End(-8)).ok()?;
    file.read_exact(&mut length).ok()?;
    file.seek(SeekFrom::Start(end.checked_sub(u32::from_le_bytes(length).into())?)).ok()?;
    file.read_to_end(&mut footer).ok().map(|_| footer)
}

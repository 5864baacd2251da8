//! Ids as a range, an array of numbers, or texts.

use std::io;

use knear_graph::{Id, Ids};

use crate::error::require;
use crate::header::IdsHeader;
use crate::{Error, sink::Sink, source::Source};

pub(crate) fn header(ids: &Ids) -> IdsHeader {
    if !ids.are_numbers() {
        return IdsHeader::Texts;
    }
    let count = ids.len() as u32;
    let first = numbers(ids).next().unwrap_or(0);
    let is_range = count == 0 || ids.id(count - 1) == Id::Number(first + i128::from(count - 1));
    match i64::try_from(first) {
        Ok(first) if is_range => IdsHeader::Range { first, count },
        _ => IdsHeader::Numbers { negatives: numbers(ids).take_while(|&n| n < 0).count() as u32 },
    }
}

pub(crate) fn write(ids: &Ids, sink: &mut Sink) -> io::Result<()> {
    match header(ids) {
        IdsHeader::Range { .. } => Ok(()),
        IdsHeader::Numbers { .. } => sink.array(numbers(ids).map(|number| number as u64)),
        IdsHeader::Texts => {
            sink.array(texts(ids).map(|text| text.len() as u64))?;
            sink.array(texts(ids).flat_map(str::bytes).map(u64::from))
        }
    }
}

pub(crate) fn read(header: &IdsHeader, source: &mut Source) -> Result<Ids, Error> {
    match *header {
        IdsHeader::Range { first, count } => {
            require(count < u32::MAX, "there are too many ids")?;
            Ok(Ids::consecutive(first, count as usize))
        }
        IdsHeader::Numbers { negatives } => read_numbers(negatives as usize, source),
        IdsHeader::Texts => read_texts(source),
    }
}

fn read_numbers(negatives: usize, source: &mut Source) -> Result<Ids, Error> {
    let words = source.array::<u64>()?;
    require(negatives <= words.len(), "there are more negative ids than ids")?;
    let (signed, unsigned) = words.split_at(negatives);
    let signed = signed.iter().map(|&word| i128::from(word as i64));
    Ok(Ids::from_sorted_numbers(signed.chain(unsigned.iter().map(|&word| word.into())))?)
}

fn read_texts(source: &mut Source) -> Result<Ids, Error> {
    let (lengths, bytes) = (source.array::<u32>()?, source.array::<u8>()?);
    let mut rest =
        str::from_utf8(&bytes).map_err(|_| Error::Invalid("ids are not UTF-8".into()))?;
    let texts = lengths.iter().map_while(|&len| {
        let (text, after) = rest.split_at_checked(len as usize)?;
        rest = after;
        Some(text)
    });
    let ids = Ids::from_sorted_texts(texts)?;
    require(ids.len() == lengths.len() && rest.is_empty(), "the ids' lengths miss their text")?;
    Ok(ids)
}

fn numbers(ids: &Ids) -> impl Iterator<Item = i128> + Clone {
    ids.iter().filter_map(|id| if let Id::Number(number) = id { Some(number) } else { None })
}

fn texts(ids: &Ids) -> impl Iterator<Item = &str> + Clone {
    ids.iter().filter_map(|id| if let Id::Text(text) = id { Some(text) } else { None })
}

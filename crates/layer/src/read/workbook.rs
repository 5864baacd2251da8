//! A sheet of an Excel workbook as CSV, so that all the rules of tables hold for it.

use std::collections::BTreeSet;
use std::io::{Cursor, Read, Seek};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use knear_graph::{Ids, memory};
use knear_io::{Input, Table};

use super::archive::Archive;
use super::contain::contained;
use super::request::{Holds, Purpose, Request};
use crate::Error;

const WHAT: &str = "workbook";
/// The most that a workbook may unpack to, and that its sheets may be as text.
const MAX_BYTES: usize = 1 << 30;
/// Excel's own limit.
const MAX_ROWS: u32 = 1 << 20;

pub(super) fn read(archive: Archive, request: &Request) -> Result<Input, Error> {
    let file = archive.name.clone();
    let source = archive.into_checked(MAX_BYTES as u64)?.ok_or_else(too_large)?;
    contained(WHAT, || {
        let mut workbook = Xlsx::new(source).map_err(damaged)?;
        let is_offered = |sheet: &&calamine::Sheet| {
            sheet.typ == SheetType::WorkSheet
                && (request.layer.is_some() || sheet.visible == SheetVisible::Visible)
        };
        let sheets = workbook.sheets_metadata().iter().filter(is_offered);
        let mut sheets: Vec<_> = sheets.map(|it| (it.name.clone(), Holds::Anything)).collect();
        if request.layer.is_none() && sheets.len() > 1 {
            sheets = likely(&mut workbook, sheets, request)?;
        }
        let name = &sheets[request.choose(&sheets)?.0].0;
        let text = as_csv(&mut workbook, name, &mut { MAX_BYTES }, request)?;
        Ok(Input::from_reader(file, Cursor::new(text))?)
    })
}

fn damaged(error: calamine::XlsxError) -> Error {
    Error::damaged(WHAT, error)
}

fn too_large() -> Error {
    Error::input("the workbook unpacks to more than 1 GiB; save its sheet as CSV")
}

/// The sheets with the header of a table of places, or else those that are not empty.
fn likely(
    workbook: &mut Xlsx<impl Read + Seek>,
    sheets: Vec<(String, Holds)>,
    request: &Request,
) -> Result<Vec<(String, Holds)>, Error> {
    let (mut filled, mut with_places, mut room) = (Vec::new(), Vec::new(), MAX_BYTES);
    for sheet in sheets {
        let text = as_csv(workbook, &sheet.0, &mut room, request)?;
        if text.is_empty() {
            continue;
        }
        let table =
            Table::of_places(Input::from_reader("", Cursor::new(text))?, &Ids::consecutive(0, 0));
        // A table with no known header is taken for a list, whose one column is called 1.
        if matches!(request.purpose, Purpose::Places(_))
            && table.is_ok_and(|it| it.names() != ["1"])
        {
            with_places.push(sheet.clone());
        }
        filled.push(sheet);
    }
    Ok(if with_places.is_empty() { filled } else { with_places })
}

/// Each row is on the line of its number, for messages. Empty columns are left out.
fn as_csv(
    workbook: &mut Xlsx<impl Read + Seek>,
    sheet: &str,
    room: &mut usize,
    request: &Request,
) -> Result<String, Error> {
    let mut spend = |bytes| room.checked_sub(bytes).map(|rest| *room = rest).ok_or_else(too_large);
    let (mut reader, mut cells) =
        (workbook.worksheet_cells_reader(sheet).map_err(damaged)?, vec![]);
    let mut tally = memory::Tally::default();
    while let Some(cell) = reader.next_cell().map_err(damaged)? {
        request.report(cells.len(), usize::MAX)?;
        let text = text(cell.get_value());
        spend(text.len() + 1)?;
        if cell.get_position().0 >= MAX_ROWS {
            return Err(Error::damaged(WHAT, "a cell is below the last row"));
        }
        tally.add(text.len())?;
        memory::reserve(&mut cells, 1)?;
        cells.extend((!text.is_empty()).then(|| (cell.get_position(), text)));
    }
    cells.sort_unstable_by_key(|&(position, _)| position);
    let columns: BTreeSet<_> = cells.iter().map(|&((_, column), _)| column).collect();
    let (mut csv, mut line) = (String::new(), 0);
    for row in cells.chunk_by(|a, b| a.0.0 == b.0.0) {
        let number = row[0].0.0 as usize;
        spend(columns.len() + number - line)?;
        memory::reserve_text(
            &mut csv,
            columns.len() + number - line + row.iter().map(|it| it.1.len()).sum::<usize>(),
        )?;
        csv.extend(std::iter::repeat_n('\n', number - line));
        for &column in &columns {
            if let Ok(at) = row.binary_search_by_key(&column, |&((_, column), _)| column) {
                csv.push_str(&row[at].1);
            }
            csv.push(if Some(&column) == columns.last() { '\n' } else { ',' });
        }
        line = number + 1;
    }
    Ok(csv)
}

fn text(value: &DataRef) -> String {
    let text = match value {
        DataRef::Empty => "",
        DataRef::Int(number) => return number.to_string(),
        DataRef::Float(number) => return number.to_string(),
        DataRef::Bool(flag) => return flag.to_string(),
        DataRef::DateTime(time) if time.is_duration() => {
            // Excel counts days, and keeps milliseconds.
            return ((time.as_f64() * 86_400_000.0).round() / 1000.0).to_string();
        }
        DataRef::DateTime(time) => {
            let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
            return format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}");
        }
        DataRef::Error(error) => &error.to_string(),
        DataRef::SharedString(text) => text,
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text,
    };
    match text.trim() {
        text if text.chars().all(char::is_alphanumeric) => text.into(),
        text => format!("\"{}\"", text.replace('"', "\"\"").replace(char::is_control, " ")),
    }
}

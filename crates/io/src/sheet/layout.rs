//! Works out, from the first lines of a text table, its delimiter and where its rows begin.

use knear_graph::{message, message::Hint};

use super::header::{self, Candidate, IsHeader};
use super::heading::{Layout, Lines};
use super::rows::SAMPLE_ROWS;
use super::{Columns, Delimiter, Record, is_number};
use crate::text::trim;
use crate::{Format, error::Fault, error::Quoted};

const COMMA: Delimiter = Delimiter::Byte(b',');
/// In the order that settles a tie: a decimal comma makes `1;2;3,5` split at commas too.
const DELIMITERS: [Delimiter; 5] = [
    Delimiter::Byte(b'\t'),
    Delimiter::Byte(b';'),
    Delimiter::Byte(b'|'),
    COMMA,
    Delimiter::Spaces,
];

/// What a reader knows of a table before it is opened.
pub(crate) struct Expected<'a> {
    pub(crate) format: Option<Format>,
    /// None if there is no header.
    pub(crate) is_header: Option<IsHeader<'a>>,
    /// Whether the user named the columns that make a header.
    pub(crate) are_names_given: bool,
    /// Whether a file with no header has one value a line.
    pub(crate) is_list: bool,
}

pub(super) fn is_comment(line: &str) -> bool {
    trim(line).starts_with(['#', '%'])
}

pub(super) fn is_blank(line: &str) -> bool {
    trim(line).chars().all(|c| ",;|\t ".contains(c))
        || trim(line).split([',', ';']).all(|cell| cell == "\"\"")
}

/// `ahead` follows the comments that open the file, of which `comment` is the last. `named` is the
/// format of its extension.
pub(super) fn detect(
    ahead: &str,
    comment: &str,
    expected: &Expected<'_>,
    named: Option<Format>,
) -> Result<Layout, Fault> {
    let lines = ahead.lines().enumerate().filter(|(_, line)| !is_blank(line) && !is_comment(line));
    let lines: Vec<_> = lines.take(SAMPLE_ROWS).collect();
    let (delimiters, lines) = delimiters(&lines, expected.format);
    if let Some(is_header) = expected.is_header
        && let Some(layout) = header::find(lines, &delimiters, is_header, expected.are_names_given)
            .or_else(|| header::in_comment(comment, lines, &delimiters, is_header))
    {
        return Ok(layout);
    }
    let Some(&(first, _)) = lines.first() else {
        return Err(Fault::malformed("the file is empty, or has only comments"));
    };
    if expected.is_list {
        let (delimiter, columns) = (Delimiter::None, Columns::numbered(1));
        return Ok(Layout {
            delimiter,
            columns,
            preamble: first,
            title: None,
            is_doubtful: false,
            could_be_csv: false,
        });
    }
    by_shape(lines, &delimiters, expected.is_header, expected.format.or(named))
}

/// The delimiters to try, and the lines after Excel's `sep=;` if there is one.
fn delimiters<'a>(lines: &'a Lines<'a>, format: Option<Format>) -> (Vec<Delimiter>, &'a Lines<'a>) {
    if let [(_, first), rest @ ..] = lines
        && let Some(&[byte]) = first.strip_prefix("sep=").map(str::as_bytes)
    {
        return (vec![Delimiter::Byte(byte)], rest);
    }
    let delimiters = match format {
        Some(Format::Csv) => &DELIMITERS[..4],
        Some(Format::Tsv) => &DELIMITERS[..1],
        Some(Format::EdgeList) => &DELIMITERS[4..],
        _ => &DELIMITERS,
    };
    (delimiters.to_vec(), lines)
}

/// The layout of a table that has no header, or one with unusual names.
fn by_shape(
    lines: &Lines<'_>,
    delimiters: &[Delimiter],
    is_header: Option<IsHeader<'_>>,
    named: Option<Format>,
) -> Result<Layout, Fault> {
    let shapes: Vec<_> = delimiters.iter().filter_map(|&it| Shape::of(lines, it)).collect();
    let Some(shape) = shapes.iter().min_by_key(|it| (it.misfits(), it.goes_against(named))) else {
        return Err(Fault::malformed(message!(
            Quoted(lines[0].1).to_string(),
            " is not a row of two or more values; if this is not a table, give ",
            Hint::Format
        )));
    };
    let is_title =
        |row: &&Record| row.width() != shape.width && !row.cells().next().is_some_and(is_number);
    let titles = shape.rows.iter().take_while(is_title).count();
    let first = &shape.rows[titles];
    let candidate = Candidate::new(first.clone(), &lines[titles + 1..], shape.delimiter);
    let has_header = is_header.is_some() && candidate.is_unusual_header();
    let is_all_numbers = shape.rows[titles..].iter().flat_map(Record::cells).all(is_number);
    let ties = |other: &Shape| other.delimiter == COMMA && other.misfits() == shape.misfits();
    Ok(Layout {
        could_be_csv: named.is_none() && shape.leaves_commas() && shapes.iter().any(ties),
        // Lists of numbers mix tabs and spaces freely.
        delimiter: match shape.delimiter {
            Delimiter::Byte(b'\t') if is_all_numbers => Delimiter::Spaces,
            delimiter => delimiter,
        },
        columns: if has_header {
            Columns::of_header(first)
        } else {
            Columns::numbered(shape.width)
        },
        preamble: lines[titles].0 + usize::from(has_header),
        title: (titles > 0).then_some(lines[0].0),
        is_doubtful: !has_header && is_header.is_some_and(|test| candidate.could_be_header(test)),
    })
}

/// The first lines as one delimiter splits them.
struct Shape {
    delimiter: Delimiter,
    rows: Vec<Record>,
    /// The commonest width of two or more.
    width: usize,
}

impl Shape {
    fn of(lines: &Lines<'_>, delimiter: Delimiter) -> Option<Self> {
        let rows: Vec<_> = lines.iter().map(|(_, line)| Record::of(line, delimiter)).collect();
        let widths: Vec<_> = rows.iter().map(Record::width).filter(|&width| width > 1).collect();
        let count = |width: &&usize| widths.iter().filter(|other| other == width).count();
        let width = *widths.iter().max_by_key(count)?;
        Some(Self { delimiter, rows, width })
    }

    /// Whether it leaves the separator that the file's extension names inside its cells.
    fn goes_against(&self, named: Option<Format>) -> bool {
        match named {
            Some(Format::Csv) => self.leaves_commas(),
            Some(Format::EdgeList) if self.delimiter != Delimiter::Byte(b'\t') => {
                self.rows.iter().flat_map(Record::cells).any(|cell| cell.contains(' '))
            }
            _ => false,
        }
    }

    /// Whether its ids keep commas, other than those of `Portland, OR` and `12,0`.
    fn leaves_commas(&self) -> bool {
        let mut ids = self.rows.iter().flat_map(|row| row.cells().take(2));
        self.delimiter != COMMA
            && ids.any(|id| id.split(',').skip(1).any(|rest| rest != "0" && !rest.starts_with(' ')))
    }

    fn misfits(&self) -> usize {
        // What a comma leaves of `1 2 3,5` and of `a b {'x': 1, 'y': 2}`.
        let is_missplit = |cell: &str| {
            cell.contains(" {'") || (cell.contains(' ') && cell.split_whitespace().all(is_number))
        };
        self.rows.iter().filter(|row| row.width() != self.width || is_missplit(row.cell(0))).count()
    }
}

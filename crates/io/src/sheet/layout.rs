//! Works out, from the first lines of a text table, its delimiter and where its rows begin.

use super::{Columns, Delimiter, Record, SAMPLE_ROWS, is_number};
use crate::text::trim;
use crate::{ErrorKind, Format, error::Quoted};

/// How far down a header is looked for.
const MAX_TITLE_LINES: usize = 30;

/// In the order that settles a tie: a decimal comma makes `1;2;3,5` split at commas too.
const DELIMITERS: [Delimiter; 5] = [
    Delimiter::Byte(b'\t'),
    Delimiter::Byte(b';'),
    Delimiter::Byte(b'|'),
    Delimiter::Byte(b','),
    Delimiter::Spaces,
];

/// What a reader knows of a table before it is opened.
pub(crate) struct Expected<'a> {
    pub(crate) format: Option<Format>,
    /// Whether these names hold the columns that the reader needs. None if there is no header.
    pub(crate) is_header: Option<&'a dyn Fn(&Columns) -> bool>,
    /// Whether a file with no header has one value a line.
    pub(crate) is_list: bool,
}

pub(super) struct Layout {
    pub(super) delimiter: Delimiter,
    pub(super) columns: Columns,
    /// How many lines stand above the first row.
    pub(super) preamble: usize,
    /// The first of those that is neither a comment nor the header.
    pub(super) title: Option<usize>,
}

/// The first lines that are not blank or comments, each with its index among all.
type Lines<'a> = [(usize, &'a str)];

pub(super) fn is_comment(line: &str) -> bool {
    trim(line).starts_with(['#', '%'])
}

fn is_blank(line: &str) -> bool {
    trim(line).chars().all(|c| ",;|\t \"".contains(c))
}

/// `ahead` follows the comments that open the file, of which `comment` is the last.
pub(super) fn detect(
    ahead: &str,
    comment: &str,
    expected: &Expected<'_>,
) -> Result<Layout, ErrorKind> {
    let lines = ahead.lines().enumerate().filter(|(_, line)| !is_blank(line) && !is_comment(line));
    let lines: Vec<_> = lines.take(SAMPLE_ROWS).collect();
    let (delimiters, lines) = delimiters(&lines, expected.format);
    if let Some(is_header) = expected.is_header
        && let Some(layout) = known_header(lines, &delimiters, is_header)
            .or_else(|| commented_header(comment, lines, &delimiters, is_header))
    {
        return Ok(layout);
    }
    let Some(&(first, _)) = lines.first() else {
        return Err(ErrorKind::Malformed("the file is empty, or has only comments".into()));
    };
    if expected.is_list {
        let (delimiter, columns) = (Delimiter::None, Columns::numbered(1));
        return Ok(Layout { delimiter, columns, preamble: first, title: None });
    }
    by_shape(lines, &delimiters, expected.is_header.is_some())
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

fn known_header(
    lines: &Lines<'_>,
    delimiters: &[Delimiter],
    is_header: &dyn Fn(&Columns) -> bool,
) -> Option<Layout> {
    (0..lines.len().min(MAX_TITLE_LINES)).find_map(|at| {
        let (above, (index, line), below) = (&lines[..at], lines[at], &lines[at + 1..]);
        let (delimiter, header) = split_header(line, below, delimiters, is_header)?;
        if above.iter().any(|(_, line)| is_row_like(&Record::of(line, delimiter), &header)) {
            return None;
        }
        let mut columns = Columns::of_header(&header);
        // R quotes its header, and gives the column of row names no name.
        let has_row_name = |(_, row): &(usize, &str)| {
            row.starts_with('"') && Record::of(row, delimiter).width() == header.cells().len() + 1
        };
        if line.starts_with('"') && !below.is_empty() && below.iter().all(has_row_name) {
            columns.names.insert(0, String::new());
        }
        let title = above.first().map(|&(index, _)| index);
        Some(Layout { delimiter, columns, preamble: index + 1, title })
    })
}

/// A header such as NumPy and SNAP write: `# source target weight`.
fn commented_header(
    comment: &str,
    lines: &Lines<'_>,
    delimiters: &[Delimiter],
    is_header: &dyn Fn(&Columns) -> bool,
) -> Option<Layout> {
    let line = trim(comment).trim_start_matches(['#', '%']);
    let (delimiter, header) = split_header(line, lines, delimiters, is_header)?;
    let &(preamble, first) = lines.first()?;
    let fits = Record::of(first, delimiter).cells().len() == header.cells().len();
    fits.then(|| Layout { delimiter, columns: Columns::of_header(&header), preamble, title: None })
}

/// Of the ways to split `line` into a header, the one that most rows below agree with.
fn split_header(
    line: &str,
    below: &Lines<'_>,
    delimiters: &[Delimiter],
    is_header: &dyn Fn(&Columns) -> bool,
) -> Option<(Delimiter, Record)> {
    let headers = delimiters.iter().map(|&delimiter| (delimiter, Record::of(line, delimiter)));
    let headers = headers.filter(|(delimiter, header)| {
        let width = header.cells().len();
        let is_unsplit = |cell: &str| cell.contains([',', ';', '|', '\t']);
        // Neither the row `u v 3` nor the title `Trips from A to B` is a header.
        let is_row = header.cells().any(is_number)
            && header.cells().all(|cell| cell.len() == 1 || is_number(cell));
        let is_prose = *delimiter == Delimiter::Spaces
            && below.first().is_some_and(|(_, row)| Record::of(row, *delimiter).width() < width);
        let may_be_missplit = width == 1 || *delimiter == Delimiter::Spaces;
        !(is_row || is_prose || may_be_missplit && header.cells().any(is_unsplit))
            && is_header(&Columns::of_header(header))
    });
    headers.min_by_key(|(delimiter, header)| {
        let width = header.cells().len();
        let misfits =
            below.iter().filter(|(_, row)| Record::of(row, *delimiter).cells().len() != width);
        (width == 1, misfits.count())
    })
}

/// Whether a line above `header` is too much like a row to pass for a title.
fn is_row_like(line: &Record, header: &Record) -> bool {
    line.width() == header.width()
        && (line.cells().next().is_some_and(is_number)
            || header.cells().all(|name| name.len() == 1))
}

/// The layout of a table that has no header, or one with unusual names.
fn by_shape(
    lines: &Lines<'_>,
    delimiters: &[Delimiter],
    may_have_header: bool,
) -> Result<Layout, ErrorKind> {
    let shapes = delimiters.iter().filter_map(|&delimiter| Shape::of(lines, delimiter));
    let Some(shape) = shapes.min_by_key(Shape::misfits) else {
        return Err(ErrorKind::Malformed(format!(
            "{} is not a row of two or more values; if this is not a table, give --format",
            Quoted(lines[0].1)
        )));
    };
    let is_title =
        |row: &&Record| row.width() != shape.width && !row.cells().next().is_some_and(is_number);
    let titles = shape.rows.iter().take_while(is_title).count();
    let (first, rest) = (&shape.rows[titles], &shape.rows[titles + 1..]);
    let has_header = may_have_header && is_unusual_header(first, rest, shape.delimiter);
    let is_all_numbers = shape.rows[titles..].iter().flat_map(Record::cells).all(is_number);
    Ok(Layout {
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
    })
}

/// Words above numbers are a header. So are words above other words in a CSV, unless they recur.
fn is_unusual_header(first: &Record, rest: &[Record], delimiter: Delimiter) -> bool {
    let recurs = |name: &str| {
        !name.is_empty() && rest.iter().flat_map(Record::cells).any(|cell| cell == name)
    };
    let is_numeric =
        |column| !rest.is_empty() && rest.iter().all(|row| is_number(row.cell(column)));
    !first.cells().any(|name| is_number(name) || recurs(name) || name.starts_with('{'))
        && ((0..first.width()).any(is_numeric) || delimiter != Delimiter::Spaces)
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

    fn misfits(&self) -> usize {
        // What a comma leaves of `1 2 3,5` and of `a b {'x': 1, 'y': 2}`.
        let is_missplit = |cell: &str| {
            cell.contains(" {'") || (cell.contains(' ') && cell.split_whitespace().all(is_number))
        };
        self.rows.iter().filter(|row| row.width() != self.width || is_missplit(row.cell(0))).count()
    }
}

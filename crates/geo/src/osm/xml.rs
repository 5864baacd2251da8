//! OpenStreetMap XML. It is rewritten as PBF in memory, so that one reader gives both their meaning.

use std::str::FromStr;

use foldhash::HashSet;
use knear_graph::memory::Tally;
use knear_io::Input;
use knear_io::xml::{self, Fault, Tag, Visitor};

use super::pbf::{Kind, Object, Writer};

/// What one object may come to. It keeps a block within the limit of PBF.
const MAX_OBJECT_BYTES: usize = 16 << 20;
/// The most that a member or a tag takes in a block, besides its text.
const ENTRY_BYTES: usize = 32;

/// The PBF file that holds the objects of an XML file.
#[doc(hidden)]
pub fn pbf_from_xml(input: Input) -> Result<Vec<u8>, knear_io::Error> {
    let mut document = Document::default();
    xml::read(input, &mut document)?;
    Ok(document.pbf)
}

#[derive(Default)]
struct Document {
    depth: usize,
    writer: Option<Writer>,
    /// Filled when the root closes.
    pbf: Vec<u8>,
    /// The object that is open, unless it is to be left out.
    open: Option<(Kind, Object)>,
    object_bytes: usize,
    is_in_remark: bool,
    /// Of a file from Overpass, the objects that came with tags. `out skel` repeats them without.
    tagged: Option<HashSet<(u8, i64)>>,
    tagged_bytes: Tally,
}

impl Visitor for Document {
    fn open(&mut self, tag: &Tag<'_>) -> Result<(), Fault> {
        self.depth += 1;
        match (self.depth, tag.name()) {
            (1, "osm") if self.pbf.is_empty() => {
                let generator = tag.attribute("generator")?.unwrap_or_default();
                self.tagged = generator.starts_with("Overpass").then(HashSet::default);
                self.writer = Some(Writer::new()?);
            }
            (1, "osm") => return Err(Fault::malformed("a second <osm>; use `osmium merge`")),
            (1, "osmChange") => {
                return Err(Fault::unsupported("this is a file of changes; use an extract"));
            }
            (1, _) => return Err(Fault::unsupported("the XML is not OpenStreetMap's <osm>")),
            (2, "node") => self.open_object(Kind::Node, tag)?,
            (2, "way") => self.open_object(Kind::Way, tag)?,
            (2, "relation") => self.open_object(Kind::Relation, tag)?,
            (2, "remark") => self.is_in_remark = true,
            (3, _) => self.add_entry(tag)?,
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, text: &str) -> Result<(), Fault> {
        self.depth -= 1;
        match self.depth {
            0 => self.pbf = self.writer.take().map_or(Ok(Vec::new()), Writer::finish)?,
            1 if std::mem::take(&mut self.is_in_remark) && text.contains("error") => {
                let remark: String = text.trim().chars().take(200).collect();
                let message = format!("the server did not finish ({remark:?}); download it again");
                return Err(Fault::malformed(message));
            }
            1 => self.close_object()?,
            _ => {}
        }
        Ok(())
    }
}

impl Document {
    fn open_object(&mut self, kind: Kind, tag: &Tag<'_>) -> Result<(), Fault> {
        // JOSM keeps what its user has deleted.
        if tag.attribute("action")?.is_some_and(|action| action == "delete") {
            return Ok(());
        }
        if tag.attribute("visible")?.is_some_and(|visible| visible == "false") {
            return Err(Fault::unsupported(
                "the file has deleted objects; use an extract of current data, or make one with \
                 `osmium time-filter`",
            ));
        }
        let version = tag.attribute("version")?.and_then(|it| it.parse().ok()).unwrap_or(0);
        let mut object = Object { id: number(tag, "id")?, version, ..Object::default() };
        if kind == Kind::Node {
            object.positions.push(position(tag)?);
        }
        (self.open, self.object_bytes) = (Some((kind, object)), 0);
        Ok(())
    }

    fn add_entry(&mut self, tag: &Tag<'_>) -> Result<(), Fault> {
        let Some((kind, object)) = &mut self.open else { return Ok(()) };
        match (*kind, tag.name()) {
            (_, "tag") => {
                let pair = [tag.required("k")?.into_owned(), tag.required("v")?.into_owned()];
                self.object_bytes += pair[0].len() + pair[1].len();
                object.tags.push(pair);
            }
            (Kind::Way, "nd") => {
                object.members.push(number(tag, "ref")?);
                if tag.attribute("lat")?.is_some() {
                    object.positions.push(position(tag)?);
                } else if !object.positions.is_empty() {
                    object.positions.push(NOWHERE);
                }
            }
            (Kind::Relation, "member") if tag.required("type")? == "way" => {
                let role = tag.attribute("role")?.unwrap_or_default();
                self.object_bytes += role.len();
                object.members.push(number(tag, "ref")?);
                object.roles.push(role.into_owned());
            }
            _ => return Ok(()),
        }
        self.object_bytes += ENTRY_BYTES;
        if self.object_bytes > MAX_OBJECT_BYTES {
            let limit = MAX_OBJECT_BYTES >> 20;
            return Err(Fault::limit(format!("an object is larger than the limit of {limit} MiB")));
        }
        Ok(())
    }

    fn close_object(&mut self) -> Result<(), Fault> {
        let (Some((kind, mut object)), Some(writer)) = (self.open.take(), &mut self.writer) else {
            return Ok(());
        };
        if let Some(tagged) = &mut self.tagged {
            let key = (kind as u8, object.id);
            if !object.tags.is_empty() {
                self.tagged_bytes.add(size_of_val(&key))?;
                tagged.try_reserve(1).map_err(std::io::Error::from)?;
                tagged.insert(key);
            } else if tagged.contains(&key) {
                return Ok(());
            }
        }
        if kind == Kind::Way && !object.positions.is_empty() {
            let unlocated = object.members.len() - object.positions.len();
            object.positions.splice(..0, std::iter::repeat_n(NOWHERE, unlocated));
        }
        Ok(writer.add(kind, &object)?)
    }
}

/// Off the globe, which is how a way that carries positions marks a node outside the extract.
const NOWHERE: [i64; 2] = [i32::MAX as i64; 2];

fn number<N: FromStr>(tag: &Tag<'_>, name: &str) -> Result<N, Fault> {
    let text = tag.required(name)?;
    text.trim().parse().map_err(|_| {
        let text: String = text.chars().take(80).collect();
        Fault::malformed(format!("`{name}` of <{}> cannot be {text:?}", tag.name()))
    })
}

fn position(tag: &Tag<'_>) -> Result<[i64; 2], Fault> {
    let [lon, lat]: [f64; 2] = [number(tag, "lon")?, number(tag, "lat")?];
    if lon.abs() <= 180.0 && lat.abs() <= 90.0 {
        return Ok([lon, lat].map(|degrees| (degrees * 1e7).round() as i64));
    }
    Err(Fault::malformed(format!("longitude {lon} and latitude {lat} are not on the globe")))
}

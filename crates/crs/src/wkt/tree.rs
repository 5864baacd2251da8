//! The syntax that all dialects of WKT share: `KEYWORD[value, ..., KEYWORD[...], ...]`.

use crate::error::Error;

/// Real systems nest about eight deep. The limit keeps the recursion off the end of the stack.
const DEEPEST: usize = 24;

#[derive(Debug)]
pub(super) struct Node<'a> {
    keyword: &'a str,
    /// Texts without their quotes, numbers and bare words.
    pub(super) values: Vec<&'a str>,
    pub(super) children: Vec<Node<'a>>,
}

impl<'a> Node<'a> {
    pub(super) fn parse(text: &'a str) -> Result<Self, Error> {
        let mut rest = text;
        let keyword = word(&mut rest);
        let node = Self::parse_body(keyword, &mut rest, 0)?;
        // ESRI writes a compound system as its two parts with a comma between.
        let rest = rest.trim_start_matches(|c: char| c == ',' || c.is_whitespace());
        if rest.is_empty() || rest.starts_with("VERTCS") {
            Ok(node)
        } else {
            Err(broken("goes on after its last bracket"))
        }
    }

    fn parse_body(keyword: &'a str, rest: &mut &'a str, depth: usize) -> Result<Self, Error> {
        if depth > DEEPEST {
            return Err(broken("is nested too deeply"));
        }
        if !eat(rest, &['[', '(']) {
            return Err(broken("lacks an opening bracket"));
        }
        let mut node = Self { keyword, values: Vec::new(), children: Vec::new() };
        loop {
            if eat(rest, &['"']) {
                node.values.push(quoted(rest)?);
            } else {
                let word = word(rest);
                if rest.starts_with(['[', '(']) {
                    node.children.push(Self::parse_body(word, rest, depth + 1)?);
                } else {
                    node.values.push(word);
                }
            }
            if eat(rest, &[']', ')']) {
                return Ok(node);
            }
            if !eat(rest, &[',']) {
                return Err(broken("lacks a comma or a closing bracket"));
            }
        }
    }

    pub(super) fn is(&self, keywords: &[&str]) -> bool {
        keywords.iter().any(|keyword| keyword.eq_ignore_ascii_case(self.keyword))
    }

    pub(super) fn all(&self, keywords: &[&str]) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.is(keywords))
    }

    pub(super) fn find(&self, keywords: &[&str]) -> Option<&Self> {
        self.all(keywords).next()
    }

    pub(super) fn require(&self, keywords: &[&str]) -> Result<&Self, Error> {
        self.find(keywords).ok_or_else(|| broken(&format!("has no {}", keywords[0])))
    }

    pub(super) fn text(&self, index: usize) -> &'a str {
        self.values.get(index).copied().unwrap_or_default()
    }

    pub(super) fn name(&self) -> &'a str {
        self.text(0)
    }

    pub(super) fn number(&self, index: usize) -> Result<f64, Error> {
        match self.text(index).parse::<f64>() {
            Ok(number) if number.is_finite() => Ok(number),
            _ => Err(broken("lacks a number where one belongs")),
        }
    }

    pub(super) fn epsg(&self) -> Option<u32> {
        let id =
            self.all(&["AUTHORITY", "ID"]).find(|id| id.name().eq_ignore_ascii_case("EPSG"))?;
        id.text(1).parse().ok()
    }
}

pub(super) fn broken(how: &str) -> Error {
    Error::NotUnderstood(format!("its WKT {how}"))
}

fn eat(rest: &mut &str, marks: &[char]) -> bool {
    let Some(after) = rest.trim_start().strip_prefix(marks) else { return false };
    *rest = after;
    true
}

fn word<'a>(rest: &mut &'a str) -> &'a str {
    let end = rest.find(['[', ']', '(', ')', ',', '"']).unwrap_or(rest.len());
    let (word, after) = rest.split_at(end);
    *rest = after;
    word.trim()
}

/// The text up to the closing quote. Two quotes in a row stand for one, and do not close it.
fn quoted<'a>(rest: &mut &'a str) -> Result<&'a str, Error> {
    let mut end = 0;
    loop {
        end += rest[end..].find('"').ok_or_else(|| broken("lacks a closing quote"))?;
        if !rest[end + 1..].starts_with('"') {
            let text = &rest[..end];
            *rest = &rest[end + 1..];
            return Ok(text);
        }
        end += 2;
    }
}

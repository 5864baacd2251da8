//! Reprojects points for `checks/compare.py`.
//!
//! Each line of input is `from`, `to` and a list of `x y` numbers, with tabs between the three.
//! `to` may be `degrees`, and so may `from`, for the other system's own longitude and latitude.
//! Each line of output is `refused` and the reason, or `accurate` or `caveat` and the numbers.

use std::error::Error;
use std::io::{self, BufWriter, Write};

use knear_crs::{Crs, Transform};

fn main() -> Result<(), Box<dyn Error>> {
    let mut out = BufWriter::new(io::stdout().lock());
    for line in io::stdin().lines() {
        let line = line?;
        let [from, to, numbers] = line.split('\t').collect::<Vec<_>>()[..] else {
            return Err("a line needs three fields".into());
        };
        let transform = match transform(from, to) {
            Ok(transform) => transform,
            Err(error) => {
                writeln!(out, "refused\t{error}")?;
                continue;
            }
        };
        write!(out, "{}\t", if transform.caveat().is_some() { "caveat" } else { "accurate" })?;
        let numbers: Vec<f64> =
            numbers.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
        for &position in numbers.as_chunks().0 {
            let [x, y] = transform.apply(position).unwrap_or([f64::NAN; 2]);
            write!(out, "{x} {y} ")?;
        }
        writeln!(out)?;
    }
    Ok(out.flush()?)
}

fn transform(from: &str, to: &str) -> Result<Transform, knear_crs::Error> {
    match (from, to) {
        (_, "degrees") => Ok(Crs::parse(from)?.to_degrees()),
        ("degrees", _) => Ok(Crs::parse(to)?.from_degrees()),
        _ => Transform::new(&Crs::parse(from)?, &Crs::parse(to)?),
    }
}

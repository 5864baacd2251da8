use std::path::PathBuf;

use clap::Args;
use knear::{OpenOptions, Progress};

use crate::flags::WriteFlags;
use crate::messages::{Failure, Messages};

#[derive(Args)]
#[command(mut_arg("output_format", WriteFlags::taking(|it| it.writes_answers() && !it.is_map())))]
pub(crate) struct Show {
    /// A .knear file from `knear run`; `-` is standard input
    table: PathBuf,

    /// The ids of the rows to print [default: all]
    #[arg(value_name = "VERTEX", allow_negative_numbers = true)]
    vertices: Vec<String>,

    #[command(flatten)]
    write: WriteFlags,
}

impl Show {
    pub(crate) fn execute(&self, messages: Messages) -> Result<(), Failure> {
        let destination = self.write.options(&[])?.for_answer("-")?;
        let progress = Progress::new();
        let options = OpenOptions::new().progress(progress.clone());
        let answer =
            messages.on_file(&self.table, &progress, || options.open_answer(&self.table))?;
        let warnings = match &self.vertices[..] {
            [] => answer.write(destination)?,
            ids => answer.write_rows(ids.iter().map(String::as_str), destination)?,
        };
        messages.warn(&warnings);
        Ok(())
    }
}

use std::path::PathBuf;

use clap::Args;
use knear::{Format, Opened, PreparedBuilder, Progress};

use crate::flags::{ReadFlags, WriteFlags};
use crate::messages::{Failure, Messages};

#[derive(Args)]
#[command(mut_arg("output_format", WriteFlags::taking(is_written)))]
pub(crate) struct Convert {
    /// A graph of any format, or a table in a .knear file; `-` is standard input
    #[arg(value_name = "IN")]
    input: PathBuf,

    /// The file to write, in the format that its extension names; `-` is CSV on standard output
    #[arg(value_name = "OUT")]
    output: PathBuf,

    /// Keep in the .knear file the work that all runs share, so that each is faster
    #[arg(long)]
    prepare: bool,

    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N", default_value_t, hide_default_value = true)]
    threads: usize,

    #[command(flatten)]
    read: ReadFlags,

    #[command(flatten)]
    write: WriteFlags,
}

impl Convert {
    pub(crate) fn execute(&self, messages: Messages) -> Result<(), Failure> {
        let options = self.write.options(&[Some(&self.input), self.read.nodes.as_ref()])?;
        let progress = Progress::new();
        let destination =
            options.threads(self.threads).progress(progress.clone()).for_any(&self.output)?;
        if self.prepare && destination.format() != Format::Knear {
            return Err(Failure::usage("only a .knear file keeps --prepare; end OUT in .knear"));
        }
        let options = self.read.options().threads(self.threads).progress(progress.clone());
        let warnings = match messages
            .on_file(&self.input, &progress, || options.open_any(&self.input))?
        {
            Opened::Network(mut network) => {
                messages.opened(&self.input, &network);
                if self.prepare {
                    let options = PreparedBuilder::new().threads(self.threads);
                    let options = options.progress(progress.clone());
                    messages.with_bar("preparing", &progress, || network.prepare_with(&options))?;
                }
                messages.on_file(&self.output, &progress, || network.write(destination))?
            }
            Opened::Answer(_) if self.prepare => {
                return Err(Failure::usage(
                    "--prepare applies to a graph, and IN is a table; leave it out",
                ));
            }
            Opened::Answer(answer) => {
                messages.on_file(&self.output, &progress, || answer.write(destination))?
            }
        };
        messages.warn(&warnings);
        Ok(())
    }
}

/// A stored table has no positions to make a map of.
fn is_written(format: Format) -> bool {
    format.writes_networks() || (format.writes_answers() && !format.is_map())
}

//! `reachbox completions` and `reachbox man`, both made from the command's own definition.

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use crate::Command;
use crate::io::{self, Failure};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The shell to write them for.
    shell: Shell,
}

pub(crate) fn completions(args: &Args) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Command::command(), "reachbox", &mut script);
    io::print(String::from_utf8_lossy(&script).trim_end())
}

/// One page, with a section for each subcommand.
pub(crate) fn man() -> Result<(), Failure> {
    let mut command = Command::command().disable_help_subcommand(true);
    command.build();
    let mut page = Vec::new();
    let whole = Man::new(command.clone());
    whole.render_title(&mut page)?;
    whole.render_name_section(&mut page)?;
    whole.render_synopsis_section(&mut page)?;
    whole.render_options_section(&mut page)?;
    for subcommand in command.get_subcommands() {
        let part = Man::new(subcommand.clone());
        let mut sections = Vec::new();
        part.render_synopsis_section(&mut sections)?;
        part.render_description_section(&mut sections)?;
        part.render_options_section(&mut sections)?;
        let heading = format!(".SH \"REACHBOX {}\"\n", subcommand.get_name().to_uppercase());
        page.extend(heading.bytes());
        page.extend(String::from_utf8_lossy(&sections).replace(".SH ", ".SS ").bytes());
    }
    io::print(String::from_utf8_lossy(&page).trim_end())
}

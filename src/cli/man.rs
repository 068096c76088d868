//! `mvm man`: one page for the command and all its subcommands.

use clap::Command;
use clap_mangen::Man;

pub fn page(mut cli: Command) -> Vec<u8> {
    cli = cli.disable_help_subcommand(true);
    cli.build();
    let whole = Man::new(cli.clone());
    let mut page = Vec::new();
    let mut written = whole
        .render_title(&mut page)
        .and(whole.render_name_section(&mut page))
        .and(whole.render_synopsis_section(&mut page));
    for subcommand in cli.get_subcommands() {
        let man = Man::new(subcommand.clone());
        let mut section = Vec::new();
        written = written
            .and(man.render_description_section(&mut section))
            .and(man.render_synopsis_section(&mut section))
            .and(man.render_options_section(&mut section));
        // Its sections become subsections.
        let section = String::from_utf8_lossy(&section).replace(".SH DESCRIPTION\n", "").replace(".SH ", ".SS ");
        page.extend(format!(".SH \"MVM {}\"\n{section}", subcommand.get_name().to_uppercase()).bytes());
    }
    written.expect("writing to memory cannot fail");
    let examples = cli.get_after_help().map(ToString::to_string).unwrap_or_default();
    page.extend(format!(".SH NOTES\n.nf\n{}\n.fi\n", examples.replace('-', "\\-")).bytes());
    page
}

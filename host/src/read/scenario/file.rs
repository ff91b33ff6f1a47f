//! The text of a scenario file, checked against the commands' keys.

use anyhow::{Result, bail};
use clap::Command;
use toml::{Table, Value};

use super::keys;
use super::text::table;

/// What a file says to one command. Its keys have their canonical spelling.
#[derive(Debug, Default)]
pub struct Scenario {
    /// The keys at the top, which serve every command.
    pub shared: Table,
    /// The keys under the command's own heading, such as `[report]`.
    pub own: Table,
}

impl Scenario {
    /// Checks every section, so that a misspelt key shows whichever command runs.
    pub fn parse(text: &str, program: &Command, command: &Command) -> Result<Self> {
        let mut scenario = Self::default();
        for (name, value) in table(text)? {
            match (program.find_subcommand(&name), value) {
                (Some(section), Value::Table(entries)) => {
                    let entries = checked_section(entries, section)?;
                    if section.get_name() == command.get_name() {
                        scenario.own = entries;
                    }
                }
                (_, value) if keys::exists(program, &keys::canonical(&name)) => {
                    insert(&mut scenario.shared, &name, value)?;
                }
                (_, value) => bail!("unknown key {name:?}; {}", cure(&name, &value, program)),
            }
        }
        Ok(scenario)
    }
}

fn checked_section(entries: Table, command: &Command) -> Result<Table> {
    let mut checked = Table::new();
    for (name, value) in entries {
        if keys::find(command, &keys::canonical(&name)).is_none() {
            let cure = keys::suggestion(&name, command.get_arguments().filter_map(keys::of));
            bail!("unknown key {name:?} under [{}]; {cure}", command.get_name());
        }
        insert(&mut checked, &name, value)?;
    }
    Ok(checked)
}

fn insert(table: &mut Table, name: &str, value: Value) -> Result<()> {
    let key = keys::canonical(name);
    if table.contains_key(&key) {
        bail!("{key} is given twice, with hyphens and with underscores; keep one");
    }
    table.insert(key, value);
    Ok(())
}

fn cure(name: &str, value: &Value, program: &Command) -> String {
    let commands = program.get_subcommands();
    let flags = commands.flat_map(Command::get_arguments).filter_map(keys::of);
    let sections = program.get_subcommands().filter(|_| value.is_table());
    let sections = sections.map(|command| command.get_name().to_owned());
    keys::suggestion(name, flags.chain(sections).chain(["version".to_owned()]))
}

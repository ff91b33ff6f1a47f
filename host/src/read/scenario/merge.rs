//! Lays scenario files under the typed flags. Whatever is there first wins.

use std::collections::HashSet;
use std::ffi::OsString;
use std::path::Path;

use anyhow::{Context, Result, bail};
use clap::error::ErrorKind;
use clap::parser::ValueSource;
use clap::{Arg, Command};
use toml::{Table, Value};

use super::file::Scenario;
use super::typed::Typed;
use super::{keys, setting, unit};

/// Each layer adds its rules for columns to those of the others.
const ADDITIVE: &str = "column";

pub struct Merge<'a> {
    command: &'a Command,
    pub words: Vec<OsString>,
    pub notes: Vec<String>,
    /// The keys that have been set, or left out.
    settled: HashSet<String>,
    drops_lead_time: bool,
    drops_unit: bool,
    /// The unit of time that the words so far are in, if they say.
    unit: Option<String>,
}

impl<'a> Merge<'a> {
    pub fn new(command: &'a Command, typed: &Typed) -> Self {
        let lenient = command.clone().no_binary_name(true).ignore_errors(true);
        let matches = lenient.try_get_matches_from(&typed.rest).ok();
        let is_typed = |arg: &&Arg| {
            let source =
                matches.as_ref().and_then(|found| found.value_source(arg.get_id().as_str()));
            source == Some(ValueSource::CommandLine)
        };
        let given = command.get_arguments().filter(is_typed).filter_map(keys::of);
        let given = given.filter(|key| key != ADDITIVE);
        let unit = keys::find(command, unit::KEY)
            .and_then(|arg| matches.as_ref()?.get_raw(arg.get_id().as_str())?.next());
        Self {
            unit: unit.map(|unit| unit.to_string_lossy().into_owned()),
            drops_unit: typed.dropped.iter().any(|key| key == unit::KEY),
            command,
            notes: Vec::new(),
            words: typed.rest.clone(),
            settled: given.chain(typed.dropped.iter().cloned()).collect(),
            drops_lead_time: typed.dropped.iter().any(|key| key == "lead_time"),
        }
    }

    /// Whether the words so far are right, though perhaps not yet complete.
    pub fn is_sound(&self) -> bool {
        self.objection(&self.words).is_none()
    }

    /// Adds the settings of the file at `path`, except those that are overridden.
    pub fn add_file(&mut self, program: &Command, path: &Path, text: &str) -> Result<()> {
        let folder = path.parent().unwrap_or(Path::new(""));
        let mut add = || {
            let Scenario { own, shared } = Scenario::parse(text, program, self.command)?;
            let [own_unit, shared_unit] = [&own, &shared]
                .map(|layer| layer.get(unit::KEY)?.as_str().filter(|_| !self.drops_unit));
            self.add_layer(&own, folder, own_unit.or(shared_unit))?;
            self.guard_shared_output(&shared, folder)?;
            self.add_layer(&shared, folder, shared_unit)
        };
        add().with_context(|| path.display().to_string())
    }

    fn add_layer(&mut self, layer: &Table, folder: &Path, unit: Option<&str>) -> Result<()> {
        if self.unit.is_none() && keys::find(self.command, unit::KEY).is_some() {
            self.unit = unit.map(str::to_owned);
        }
        let (overriding, earlier) = (self.words.clone(), self.settled.clone());
        let mean = layer.get("lead_time").filter(|_| !earlier.contains("lead_time"));
        let is_instant = matches!(mean, Some(Value::Integer(0) | Value::Float(0.0)));
        self.drops_lead_time |= is_instant && keys::find(self.command, "lead_time").is_none();
        for (key, value) in layer {
            let needs_lead_time = keys::is_lead_time(key) || key == "shortage_cost";
            let is_overridden = !self.settled.insert(key.clone())
                || keys::rivals(key).iter().any(|&rival| earlier.contains(rival));
            if key == ADDITIVE && !is_overridden {
                self.settled.remove(key);
            }
            if is_overridden || (self.drops_lead_time && needs_lead_time) {
                continue;
            }
            if let Some(cause) = keys::lead_time_refusal(self.command, key) {
                bail!(
                    "{key} is set, and {cause}; give --no-lead-time for the answer with instant deliveries"
                );
            }
            self.notes.extend(keys::only_advised(self.command, key));
            let Some(arg) = keys::find(self.command, key) else { continue };
            let setting = setting::words(arg, value, folder).with_context(|| key.clone())?;
            let joined = |words: &[OsString]| match arg.is_positional() {
                true => [words, &setting].concat(),
                false => [&setting, words].concat(),
            };
            // Asking clap finds every kind of conflict, those between groups included.
            let clash = self.objection(&joined(&overriding));
            if clash.is_some_and(|clash| clash.kind() == ErrorKind::ArgumentConflict) {
                continue;
            }
            unit::check(key, unit, &mut self.unit)?;
            self.words = joined(&self.words);
            if let Some(objection) = self.objection(&self.words) {
                bail!("{key}: {}", summary(&objection));
            }
        }
        Ok(())
    }

    /// Several commands write to `output`, so a shared one must not replace another's work.
    fn guard_shared_output(&self, shared: &Table, folder: &Path) -> Result<()> {
        let applies =
            !self.settled.contains("output") && keys::find(self.command, "output").is_some();
        match shared.get("output").and_then(Value::as_str).map(|name| folder.join(name)) {
            Some(path) if applies && path.is_file() => bail!(
                "the output {} exists, and another command may have written it; to replace it, \
                 move the key under [{}] or give --output, and to keep it give --no-output",
                path.display(),
                self.command.get_name()
            ),
            _ => Ok(()),
        }
    }

    /// What clap has against these words, other than that more are needed.
    fn objection(&self, words: &[OsString]) -> Option<clap::Error> {
        let command = self.command.clone().no_binary_name(true).arg_required_else_help(false);
        let objection = command.try_get_matches_from(words).err();
        objection.filter(|objection| objection.kind() != ErrorKind::MissingRequiredArgument)
    }
}

/// The first paragraph of clap's message, on one line.
fn summary(objection: &clap::Error) -> String {
    let message = objection.to_string();
    let lines = message.trim_start_matches("error: ").lines().map(str::trim);
    lines.take_while(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
}

//! `lotwise advise`: a min and a max for a real shop.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use lotwise::advise::{Advice, AdviceByMaterial, AdviceOptions, advise};
use lotwise::exact::policy::{MinMax, RuleKind};
use lotwise::read::{Field, Inputs, Shop};
use lotwise::write::output::OutputFile;
use lotwise::write::{Erp, ErpOptions, PartsList, PartsOptions, ToJson};

use crate::batch::CatalogueArgs;
use crate::console::{note, progress_bar};
use crate::flags;
use crate::log_args::LogFlags;

const EXAMPLES: &str = "\
Examples:
  lotwise advise examples/oak.toml
  lotwise advise --arrival-rate 20 --order-cost 50 --holding-cost 0.05 --lead-time 14 \\
      --service-level 98 --stock 120 --on-order 150
  lotwise advise --log examples/orders.csv --order-cost 30 --holding-cost 1 --lead-time 10 \\
      --output advice.html
  lotwise advise --parts examples/materials.csv --erp odoo --output rules.csv";

/// Advise a min and a max: when to order, and how much
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Take the demand, and the machine's pace, from a log of jobs
    #[arg(long, value_name = "FILE")]
    log: Option<PathBuf>,

    /// Advise every part of a catalogue, whose columns are named as these flags are, or as in
    /// "Annual demand", "Lead time (weeks)" and "Jan"
    #[arg(long, value_name = "FILE", conflicts_with_all = ["log", "part", "kind"])]
    parts: Option<PathBuf>,

    /// Write a page (.html), the rule for `lotwise export` (.json), or the ERP's or the
    /// catalogue's file
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Write a CSV for this system to import: odoo, odoo19, erpnext or inventree
    #[arg(long, value_name = "SYSTEM")]
    erp: Option<Erp>,

    /// Print the lines that make the controller's firmware follow the rule
    #[arg(long, conflicts_with_all = ["parts", "erp", "output", "json"])]
    protocol: bool,

    /// The part's name, for the page and the ERP
    #[arg(long, value_name = "NAME")]
    part: Option<String>,

    /// Odoo's location or ERPNext's warehouse [default: WH/Stock, or Stores]
    #[arg(long, value_name = "NAME")]
    location: Option<String>,

    /// The kind of rule to save or send: forecast, plain or by_queue [default: the recommended one]
    #[arg(long, value_name = "KIND")]
    kind: Option<RuleKind>,

    /// Simulate costs to within this share [default: 0.005, or 0.02 for a catalogue]
    #[arg(long, value_name = "SHARE", allow_negative_numbers = true)]
    accuracy: Option<f64>,

    #[command(flatten)]
    catalogue: CatalogueArgs,

    #[command(flatten)]
    reading: LogFlags,
}

pub fn with_inputs(command: clap::Command) -> clap::Command {
    let help = |text: &'static str| move |flag: clap::Arg| flag.help(text);
    flags::add(command, "The shop (use one unit of time throughout)", Shop::FIELDS)
        .mut_arg(Field::ServiceRate.name(), help("Jobs finished per unit of time while the machine works (default: no machine)"))
        .mut_arg(Field::LeadTimeSd.name(), help("Standard deviation of the lead time (default: 0, constant)"))
        .mut_arg(Field::ServiceLevel.name(), help("Share of jobs that must not be held up, as in 0.95 or 95% (default: 95%, unless there is a shortage cost)"))
        // These two only keep a scenario for the other commands from being misread.
        .mut_arg(Field::LeadPhases.name(), |flag| flag.hide(true))
        .mut_arg(Field::MaxOrder.name(), |flag| flag.hide(true))
}

pub fn run(args: &Args, inputs: &Inputs, files: &[&Path], out: &mut dyn Write) -> Result<()> {
    let files: Vec<_> =
        files.iter().copied().chain(args.log.as_deref()).chain(args.parts.as_deref()).collect();
    let erp = args.erp.map(|system| {
        let mut erp = ErpOptions::new(system);
        erp.location.clone_from(&args.location);
        erp
    });
    let (output, inputs) = (args.output.as_deref(), &mut inputs.clone());
    inputs.time_unit = args.reading.time_unit;
    if let Some(path) = &args.parts {
        let mut options = PartsOptions::default();
        (options.sheet, options.defaults) = (args.reading.sheet.options(), inputs.clone());
        (options.format, options.threads) =
            (args.catalogue.format(output)?, args.catalogue.threads);
        options.advice.accuracy = args.accuracy.unwrap_or(options.advice.accuracy);
        options.erp = erp;
        let parts = PartsList::read(path, &options)?;
        let (notes, count) = (parts.notes().to_vec(), parts.parts());
        return crate::batch::deliver(&notes, count, (output, &files), out, |out, progress| {
            parts.advise(out, progress)
        });
    }

    let extension =
        output.and_then(Path::extension).map(|end| end.to_string_lossy().to_lowercase());
    let is_page = matches!(extension.as_deref(), Some("html" | "htm"));
    ensure!(
        output.is_none_or(|path| path == Path::new("-"))
            || if erp.is_some() {
                !is_page
            } else {
                is_page || extension.as_deref() == Some("json")
            },
        "name the output advice.html for a page, rule.json for the rule, or rules.csv with --erp"
    );
    // A bad destination shows before the work, not after it.
    let file = output.map(|path| OutputFile::create(path, &files)).transpose()?;
    let spinner = progress_bar(None, "Advising");
    let log = args.log.as_deref().map(|path| args.reading.read(path)).transpose()?;
    let mut options = AdviceOptions::default();
    options.accuracy = args.accuracy.unwrap_or(options.accuracy);
    // A page or a saved rule is for one material, and `Shop::from_log` says so.
    if let Some(log) = &log
        && log.materials().len() > 1
        && (erp.is_some() || output.is_none())
    {
        let advice = AdviceByMaterial::new(inputs, log, &options)?;
        drop(spinner);
        if let Some(erp) = &erp {
            advice.erp_notes(erp).iter().for_each(note);
            let Some(mut file) = file else {
                write!(io::stderr(), "{}", log.account()).ok();
                return Ok(out.write_all(advice.to_erp(erp).as_bytes())?);
            };
            file.write_all(advice.to_erp(erp).as_bytes())?;
            file.commit()?;
        }
        if args.catalogue.json {
            let mut json = advice.to_json();
            json["log"] = log.account_json();
            return Ok(writeln!(out, "{json:#}")?);
        }
        write!(out, "{advice}\n{}", log.account())?;
        return Ok(output
            .iter()
            .try_for_each(|path| writeln!(out, "\nWrote {}", path.display()))?);
    }
    let shop = log.as_ref().map_or_else(|| Shop::new(inputs), |log| Shop::from_log(inputs, log))?;
    let advice = advise(&shop.named(args.part.as_deref()), &options)?;
    let mut notes: Vec<_> = erp.iter().flat_map(|erp| erp.notes(&advice)).collect();
    let contents = match &erp {
        Some(erp) => Some(erp.file(&advice)),
        None if args.protocol => {
            let rule = chosen_rule(&advice, args.kind)?;
            notes.extend(rule.protocol_note());
            Some(rule.to_protocol())
        }
        None if is_page => Some(advice.to_html()),
        None => output.map(|_| chosen_rule(&advice, args.kind).map(MinMax::to_json)).transpose()?,
    };
    drop(spinner);

    for note in notes {
        writeln!(io::stderr(), "Note: {note}").ok();
    }
    match (file, contents) {
        (Some(mut file), Some(contents)) => {
            file.write_all(contents.as_bytes())?;
            file.commit()?;
        }
        (None, Some(contents)) => {
            log.iter().for_each(|log| _ = write!(io::stderr(), "{}", log.account()));
            advice
                .warnings()
                .iter()
                .for_each(|warning| _ = writeln!(io::stderr(), "Warning: {warning}"));
            return Ok(out.write_all(contents.as_bytes())?);
        }
        _ => {}
    }
    if args.catalogue.json {
        let mut json = advice.to_json();
        json["log"] = log.map(|log| log.account_json()).into();
        return Ok(writeln!(out, "{json:#}")?);
    }
    write!(out, "{advice}")?;
    if let Some(log) = &log {
        write!(out, "\n{}", log.account())?;
    }
    Ok(output.iter().try_for_each(|path| writeln!(out, "\nWrote {}", path.display()))?)
}

fn chosen_rule(advice: &Advice, kind: Option<RuleKind>) -> Result<&MinMax> {
    let priced = advice.rule(kind.unwrap_or(advice.recommended));
    Ok(&priced.context("this shop has no queue to watch; save a forecast or a plain rule")?.rule)
}

//! `lotwise advise`: a min and a max for a real shop.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use lotwise::advise::{AdviceByMaterial, AdviceOptions, advise};
use lotwise::exact::policy::RuleKind;
use lotwise::read::job_log::JobLog;
use lotwise::read::{Inputs, Shop};
use lotwise::write::output::OutputFile;
use lotwise::write::{Erp, ErpOptions, Format, PartsList, PartsOptions, ToJson};
use serde_json::Value;

use crate::batch::{CatalogueArgs, deliver};
use crate::console::{is_dash, note, output_name, warn, with_bar, working};
use crate::log_args::LogFlags;
use crate::shop_plan::{Given, ShopArgs, is_page};

const EXAMPLES: &str = "\
Examples:
  lotwise advise examples/oak.toml
  lotwise advise --arrival-rate 20 --order-cost 50 --holding-cost 0.05 --lead-time 14 \\
      --service-level 98 --stock 120 --on-order 150
  lotwise advise --log examples/orders.csv --order-cost 30 --holding-cost 1 --lead-time 10 \\
      --output advice.html
  lotwise advise --parts examples/materials.csv --erp odoo --output rules.csv
  lotwise advise examples/joinery/shop.toml --purchases buy.csv --output shop.html";

/// Advise a min and a max: when to order, and how much
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Take the demand, and the machine's pace, from a log of jobs
    #[arg(long, value_name = "FILE")]
    log: Option<PathBuf>,

    /// Advise every part of a catalogue, whose columns are named as these flags are, or as in
    /// "Annual demand", "Lead time (weeks)" and "Jan"
    #[arg(long, value_name = "FILE", conflicts_with_all = ["part", "kind"])]
    parts: Option<PathBuf>,

    /// Write a page (.html), the rule for `lotwise export` (.json), or the ERP's or the
    /// catalogue's file
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Write a CSV for this system to import: odoo (up to 17), odoo18, odoo19, erpnext or inventree
    #[arg(long, value_name = "SYSTEM")]
    erp: Option<Erp>,

    /// Print the lines that make the controller's firmware follow the rule
    #[arg(long, conflicts_with_all = ["parts", "erp", "output", "json"])]
    protocol: bool,

    /// The part's name, for the page and the ERP
    #[arg(long, value_name = "NAME")]
    part: Option<String>,

    /// InvenTree's integer key of the part, or the external ID of a rule that Odoo already has
    #[arg(long, value_name = "ID", requires = "erp", conflicts_with = "parts")]
    erp_id: Option<String>,

    /// Odoo's location or ERPNext's warehouse, for parts that name none [default: WH/Stock, or
    /// Stores]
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
    shop: ShopArgs,

    #[command(flatten)]
    reading: LogFlags,
}

/// What to print, and any file to write with what its user should know.
struct Shown {
    text: String,
    json: Value,
    file: Option<String>,
    notes: Vec<String>,
    /// For a file that is printed in place of the text.
    warnings: Vec<String>,
}

pub fn run(args: &Args, inputs: &Inputs, files: &[&Path], out: &mut dyn Write) -> Result<()> {
    let files: Vec<_> =
        files.iter().copied().chain(args.log.as_deref()).chain(args.parts.as_deref()).collect();
    let (output, inputs) = (args.output.as_deref(), &mut inputs.clone());
    inputs.time_unit = args.reading.options.time_unit;
    inputs.erp = args.erp;
    args.check_erp()?;
    if let Some(path) = &args.parts {
        let options = args.parts_options(inputs)?;
        let mut parts = working("Reading", || PartsList::read(path, &options))?;
        if options.has_log
            || args.shop.is_given()
            || output.is_some_and(is_page)
            || parts.has_choices()?
        {
            let given = Given {
                parts: path,
                log: args.log.as_deref(),
                output,
                wants_rows: args.catalogue.json || args.erp.is_some(),
                reading: &args.reading,
                catalogue: &args.catalogue,
                inputs: &files,
            };
            return args.shop.run(parts, &given, out);
        }
        let (notes, warnings, count) = (parts.notes().to_vec(), parts.warnings(), parts.parts());
        warnings.iter().for_each(warn);
        return deliver(&notes, count, (output, &files), out, |out, tick| parts.advise(out, tick));
    }

    // A bad destination shows before the work, not after it.
    let is_page = args.wants_page()?;
    let file = output.map(|path| OutputFile::create(path, &files)).transpose()?;
    let log = args.log.as_deref().map(|path| args.reading.read(path)).transpose()?;
    let mut shown = args.answer(inputs, log.as_ref(), is_page)?;
    let account = log.as_ref().map(|log| format!("\n{}", log.account())).unwrap_or_default();

    shown.notes.iter().for_each(note);
    match (file, shown.file) {
        (Some(mut file), Some(contents)) => {
            file.write_all(contents.as_bytes())?;
            file.commit()?;
        }
        (None, Some(contents)) => {
            let warnings = shown.warnings.iter().map(|warning| format!("Warning: {warning}\n"));
            write!(io::stderr(), "{account}{}", warnings.collect::<String>()).ok();
            return Ok(out.write_all(contents.as_bytes())?);
        }
        _ => {}
    }
    if args.catalogue.json {
        shown.json["log"] = log.map(|log| log.account_json()).into();
        return Ok(writeln!(out, "{:#}", shown.json)?);
    }
    write!(out, "{}{account}", shown.text)?;
    Ok(output.iter().try_for_each(|path| writeln!(out, "\nWrote {}", output_name(path)))?)
}

impl Args {
    fn answer(&self, inputs: &Inputs, log: Option<&JobLog>, is_page: bool) -> Result<Shown> {
        let (erp, options) = (self.erp(), self.options(AdviceOptions::default()));
        // A page or a rule is for one material, and `Shop::from_log` says so.
        let takes_several = erp.is_some() || self.output.is_none() && !self.protocol;
        let mut advice = match log {
            None => working("Advising", || advise(&Shop::new(inputs)?, &options))?,
            Some(log) if log.materials().len() > 1 && !takes_several => {
                advise(&Shop::from_log(inputs, log)?, &options)?
            }
            Some(log) => {
                self.check_erp_for(log)?;
                let mut advice = with_bar("Advising", |progress| {
                    AdviceByMaterial::with_progress(inputs, log, &options, progress)
                })?;
                if log.materials().len() > 1 {
                    return Ok(Shown {
                        text: advice.to_string(),
                        json: advice.to_json(),
                        file: erp.as_ref().map(|erp| advice.to_erp(erp)),
                        notes: erp.iter().flat_map(|erp| advice.erp_notes(erp)).collect(),
                        warnings: Vec::new(),
                    });
                }
                advice.materials.remove(0)
            }
        };
        advice.shop = advice.shop.named(self.part.as_deref());
        let kind = self.erp.map(Erp::kind).or(self.kind).unwrap_or(advice.recommended);
        let rule = || {
            let priced = advice.rule(kind);
            let cure = "this shop has no queue to watch; choose a forecast or a plain rule";
            priced.map(|priced| &priced.rule).context(cure)
        };
        let (file, notes) = match &erp {
            Some(erp) => (Some(erp.try_file(&advice)?), erp.notes(&advice)),
            None if self.protocol => {
                (Some(rule()?.to_protocol()), Vec::from_iter(rule()?.protocol_note()))
            }
            None if is_page => (Some(advice.to_html()), Vec::new()),
            None if self.output.is_some() => (Some(rule()?.to_json()), Vec::new()),
            None => (None, Vec::new()),
        };
        let mut warnings = advice.warnings_for(kind);
        warnings.retain(|warning| !notes.contains(warning));
        Ok(Shown { text: advice.to_string(), json: advice.to_json(), file, notes, warnings })
    }

    fn wants_page(&self) -> Result<bool> {
        let Some(path) = self.output.as_deref() else { return Ok(false) };
        let ends_in = |end| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(end));
        let is_page = is_page(path);
        let is_stream = is_dash(path) || path.starts_with("/dev");
        ensure!(
            if self.erp.is_some() { !is_page } else { is_page || is_stream || ends_in("json") },
            "name the output advice.html for a page, rule.json for the rule, or rules.csv with --erp"
        );
        Ok(is_page)
    }

    fn erp(&self) -> Option<ErpOptions> {
        let mut erp = ErpOptions::new(self.erp?);
        (erp.location, erp.id) = (self.location.clone(), self.erp_id.clone());
        Some(erp)
    }

    /// Refuses the flags that an ERP's file would leave without effect.
    fn check_erp(&self) -> Result<()> {
        let Some(erp) = self.erp else { return Ok(()) };
        let has_file = self.output.as_deref().is_some_and(|path| !is_dash(path));
        ensure!(
            match self.parts {
                Some(_) => self.catalogue.format(self.output.as_deref())? == Format::Csv,
                None => has_file || !self.catalogue.json,
            },
            "--erp writes plain CSV, so it does not go with --json or --csv; only one part or a log \
             can print JSON beside it, if the ERP's file is named by --output rules.csv"
        );
        ensure!(
            self.kind.is_none_or(|kind| kind == erp.kind()),
            "that ERP can only run a {} rule; leave out --kind",
            erp.kind()
        );
        ensure!(
            erp != Erp::ErpNext || self.erp_id.is_none(),
            "ERPNext knows an item by its code; give that as --part, and leave out --erp-id"
        );
        if erp == Erp::InvenTree && self.location.is_some() {
            note("InvenTree keeps one minimum for all locations, so --location is not used.");
        }
        Ok(())
    }

    fn check_erp_for(&self, log: &JobLog) -> Result<()> {
        let is_named = self.part.is_some() || self.erp_id.is_some();
        ensure!(
            self.erp.is_none() || !is_named || log.materials().len() == 1,
            "--part and --erp-id are for one material, and the log has several; pick one with \
             --material, or leave them out"
        );
        ensure!(
            self.erp != Some(Erp::InvenTree) || is_named,
            "InvenTree takes only its own integer keys, and a log has none; give one material's \
             as --erp-id, or a parts list with the columns ID and Name from InvenTree's download"
        );
        Ok(())
    }

    fn options(&self, mut options: AdviceOptions) -> AdviceOptions {
        options.accuracy = self.accuracy.unwrap_or(options.accuracy);
        options
    }

    fn parts_options(&self, inputs: &Inputs) -> Result<PartsOptions> {
        let mut options = PartsOptions::default();
        (options.sheet, options.defaults) = (self.reading.sheet.options(), inputs.clone());
        options.format =
            self.catalogue.format(self.output.as_deref().filter(|path| !is_page(path)))?;
        options.has_log = self.log.is_some();
        (options.threads, options.erp) = (self.catalogue.threads, self.erp());
        options.advice = self.options(options.advice);
        Ok(options)
    }
}

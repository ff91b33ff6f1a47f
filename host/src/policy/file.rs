//! Policy files: a small JSON object with a format name and a version.

use std::path::Path;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::{AnyPolicy, PolicyList, PolicyTable};
use crate::{Error, Result, sheet};

const FORMAT: &str = "lotwise-policy";
const VERSION: u64 = 1;

/// What every version has.
#[derive(Deserialize)]
struct Heading {
    format: String,
    version: u64,
}

#[derive(Deserialize)]
struct Body {
    policy: Option<Vec<u32>>,
    table: Option<Vec<Vec<u32>>>,
}

/// The body of a `kind` of file that `command` writes, once its format and version are known.
pub(crate) fn stored<B: DeserializeOwned>(
    text: &str,
    kind: &str,
    format: &str,
    version: u64,
    command: &str,
) -> Result<B> {
    let unreadable = |cause: &dyn std::fmt::Display| {
        Error::Input(format!(
            "not a {kind} file ({cause}); `lotwise {command} --output FILE` writes one"
        ))
    };
    let heading: Heading = serde_json::from_str(text).map_err(|cause| unreadable(&cause))?;
    if heading.format != format {
        return Err(unreadable(&format_args!("its format is not \"{format}\"")));
    }
    if heading.version != version {
        return Err(Error::Input(format!(
            "the {kind} file has version {}, and this lotwise reads version {version}; install a newer lotwise",
            heading.version
        )));
    }
    serde_json::from_str(text).map_err(|cause| unreadable(&cause))
}

impl AnyPolicy {
    /// Reads a policy file, in whatever encoding an editor left it.
    pub fn read(path: &Path) -> Result<Self> {
        let (text, _) = sheet::read_text(path, None)?;
        Self::from_json(&text).map_err(|cause| Error::Input(format!("{}: {cause}", path.display())))
    }

    /// Parses the contents of a policy file.
    pub fn from_json(text: &str) -> Result<Self> {
        if text.contains(crate::read::RULE_FORMAT) {
            let cause = "this file holds a min/max rule, which only `lotwise export` takes; to price \
                         one, give `lotwise advise` its --current-min and --current-max";
            return Err(Error::Input(cause.into()));
        }
        match stored(text, "policy", FORMAT, VERSION, "optimize")? {
            Body { policy: Some(sizes), table: None } => Ok(Self::List(PolicyList::new(sizes)?)),
            Body { policy: None, table: Some(rows) } => {
                Ok(Self::Table(PolicyTable::from_rows(&rows)?))
            }
            _ => Err(Error::Input("a policy file must have either \"policy\" or \"table\"".into())),
        }
    }

    /// The contents of a policy file.
    pub fn to_json(&self) -> String {
        let body = match self {
            Self::List(list) => format!("\"policy\": {:?}", list.sizes()),
            Self::Table(table) => {
                let rows: Vec<String> =
                    table.rows().iter().map(|row| format!("    {row:?}")).collect();
                format!("\"table\": [\n{}\n  ]", rows.join(",\n"))
            }
        };
        format!("{{\n  \"format\": \"{FORMAT}\",\n  \"version\": {VERSION},\n  {body}\n}}\n")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_pinned_samples_of_version_1_open_whole() {
        let list = AnyPolicy::List("0,4,5".parse().unwrap());
        let table =
            AnyPolicy::Table(PolicyTable::from_rows(&[vec![], vec![6], vec![8, 7]]).unwrap());
        let samples = [include_str!("samples/list-v1.json"), include_str!("samples/table-v1.json")];
        for (policy, sample) in [list, table].iter().zip(samples) {
            assert_eq!(&AnyPolicy::from_json(sample).unwrap(), policy);
            assert_eq!(policy.to_json(), sample);
        }
    }

    #[test]
    fn each_fault_is_named() {
        let refusal = |rest: &str| {
            let text = format!("{{\"format\": \"lotwise-policy\", {rest}}}");
            AnyPolicy::from_json(&text).unwrap_err().to_string()
        };
        assert!(refusal(r#""version": 2, "policy": "new""#).contains("newer lotwise"));
        assert!(refusal(r#""policy": [4]"#).contains("`version`"));
        assert!(refusal(r#""version": 1"#).contains("either"));
        assert!(refusal(r#""version": 1, "policy": [4], "table": [[4]]"#).contains("either"));
        assert!(refusal(r#""version": 1, "policy": [4, -1]"#).contains("-1"));
        assert!(refusal(r#""version": 1, "table": [[4], []]"#).contains("never orders"));
    }
}

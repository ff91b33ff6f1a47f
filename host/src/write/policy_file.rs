//! Policy files and rule files, with a row to a line.

use std::fmt::Debug;

use crate::exact::policy::{AnyPolicy, MinMax};
use crate::read::{POLICY_FILE, RULE_FILE, StoredFormat};

fn file(StoredFormat { holds, version, .. }: StoredFormat, body: &[String]) -> String {
    format!(
        "{{\n  \"format\": \"lotwise-{holds}\",\n  \"version\": {version},\n  {}\n}}\n",
        body.join(",\n  ")
    )
}

fn rows(name: &str, rows: &[impl Debug]) -> String {
    let rows: Vec<String> = rows.iter().map(|row| format!("    {row:?}")).collect();
    format!("\"{name}\": [\n{}\n  ]", rows.join(",\n"))
}

impl AnyPolicy {
    /// The contents of a policy file.
    pub fn to_json(&self) -> String {
        let body = match self {
            Self::List(list) => format!("\"policy\": {:?}", list.sizes()),
            Self::Table(table) => rows("table", &table.rows()),
        };
        file(POLICY_FILE, &[body])
    }
}

impl MinMax {
    /// The contents of a rule file.
    pub fn to_json(&self) -> String {
        let (rule, kind) = (self.as_rule(), format!("\"kind\": \"{}\"", self.kind()));
        let least = format!("\"min_order\": {}", rule.packing().min_order());
        let pack = format!("\"pack_size\": {}", rule.packing().pack_size());
        file(RULE_FILE, &[kind, least, pack, rows("rows", rule.rows())])
    }
}

#[cfg(test)]
mod tests {
    use lotwise_core::min_max::Packing;

    use super::*;
    use crate::exact::policy::{PolicyTable, RuleKind};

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

    #[test]
    fn the_pinned_rule_of_version_1_opens_whole() {
        let (rows, sample) = ([[0, 13, 17], [14, 23, 29]], include_str!("samples/rule-v1.json"));
        let rule = MinMax::new(RuleKind::ByQueue, &rows, Packing::new(10, 6).unwrap()).unwrap();
        assert_eq!(MinMax::from_json(sample).unwrap(), rule);
        assert_eq!(rule.to_json(), sample);
        let refusal =
            |from, to| MinMax::from_json(&sample.replace(from, to)).unwrap_err().to_string();
        assert!(refusal("\"version\": 1", "\"version\": 2").contains("newer lotwise"));
        assert!(refusal("13, 17", "17, 13").contains("above its max"));
    }
}

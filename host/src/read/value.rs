//! The forms that an input takes, and how each is read from text or from a cell.

use serde::{Serialize, Serializer};

use crate::table::quoted;

const YES: [&str; 9] = ["true", "yes", "y", "1", "x", "wahr", "ja", "vrai", "oui"];
const NO: [&str; 8] = ["false", "no", "n", "0", "falsch", "nein", "faux", "non"];

/// What a flag or a cell holds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Value<'a> {
    /// An input that is left to the defaults.
    Empty,
    Number(f64),
    Switch(bool),
    Text(&'a str),
}

impl<'a> Value<'a> {
    pub fn text(self) -> Option<&'a str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    /// Yes or no, in the words of several languages' spreadsheets.
    pub fn switch(text: &str) -> Option<Self> {
        bool::from_value(Value::Text(text)).ok().map(Self::Switch)
    }
}

/// How a cell must be read for an input.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Number,
    Switch,
    Text,
}

/// A type that inputs have. An error goes on from the input's name, as in "is 2.5; give ...".
pub(super) trait FromValue: Sized {
    const FORM: Form;

    fn from_value(value: Value<'_>) -> Result<Self, String>;
}

impl FromValue for f64 {
    const FORM: Form = Form::Number;

    fn from_value(value: Value<'_>) -> Result<Self, String> {
        match value {
            Value::Number(number) => Ok(number),
            Value::Text(text) => text.trim().parse().map_err(|_| {
                let cure = match text.trim().replacen(',', ".", 1).parse::<f64>() {
                    Ok(_) => "write decimals with a point, and leave out thousands separators",
                    Err(_) => "give a number, such as 2.5",
                };
                format!("is {}; {cure}", quoted(text))
            }),
            _ => Err("must be a number".into()),
        }
    }
}

impl FromValue for u32 {
    const FORM: Form = Form::Number;

    fn from_value(value: Value<'_>) -> Result<Self, String> {
        let whole =
            f64::from_value(value).ok().filter(|&number| number == f64::from(number as u32));
        whole.map(|number| number as u32).ok_or_else(|| {
            let shown = match value {
                Value::Text(text) => quoted(text),
                Value::Number(number) => format!("{number:?}"),
                _ => "no number".into(),
            };
            format!("is {shown}; give a whole number of units from 0 to {}", u32::MAX)
        })
    }
}

impl FromValue for bool {
    const FORM: Form = Form::Switch;

    fn from_value(value: Value<'_>) -> Result<Self, String> {
        match value {
            Value::Switch(is_on) => Ok(is_on),
            Value::Text(text) => match text.to_lowercase().as_str() {
                word if YES.contains(&word) => Ok(true),
                word if NO.contains(&word) => Ok(false),
                _ => Err(format!("is {}, which is neither yes nor no", quoted(text))),
            },
            _ => Err("must be yes or no".into()),
        }
    }
}

impl FromValue for String {
    const FORM: Form = Form::Text;

    fn from_value(value: Value<'_>) -> Result<Self, String> {
        if let Value::Text(text) = value { Ok(text.to_owned()) } else { Err("must be text".into()) }
    }
}

impl FromValue for Vec<u32> {
    const FORM: Form = Form::Text;

    fn from_value(value: Value<'_>) -> Result<Self, String> {
        let text = String::from_value(value)?;
        let entries =
            text.trim_matches(['[', ']']).split([',', ';', ' ']).filter(|entry| !entry.is_empty());
        let sizes: Result<Self, _> =
            entries.map(|entry| u32::from_value(Value::Text(entry))).collect();
        sizes.map_err(|_| {
            format!("is {}; give whole numbers between commas, as in 1,1,2,5", quoted(&text))
        })
    }
}

/// A number that may be written in per cent, with its sign.
pub(super) fn share(value: Value<'_>) -> Result<f64, String> {
    match value {
        Value::Text(text) if text.trim_end().ends_with('%') => {
            let number = text.trim_end().trim_end_matches('%').replace(',', ".");
            f64::from_value(Value::Text(&number))
                .map(hundredth)
                .map_err(|_| format!("is {}; give a share, such as 0.95 or 95%", quoted(text)))
        }
        _ => f64::from_value(value),
    }
}

/// As [`share`]. Above 1 a rate counts as per cent, so 150% must stay 150.
pub(super) fn rate(value: Value<'_>) -> Result<f64, String> {
    let has_sign = matches!(value, Value::Text(text) if text.trim_end().ends_with('%'));
    share(value).map(|rate| if has_sign && rate > 1.0 { 100.0 * rate } else { rate })
}

/// Moves the decimal point, so that 99.9 gives the very bits of 0.999.
pub(super) fn hundredth(number: f64) -> f64 {
    format!("{number}e-2").parse().unwrap_or(f64::NAN)
}

impl Serialize for Value<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Empty => serializer.serialize_none(),
            Self::Number(number) if number == f64::from(number as u32) => {
                serializer.serialize_u32(number as u32)
            }
            Self::Number(number) => serializer.serialize_f64(number),
            Self::Switch(is_on) => serializer.serialize_bool(is_on),
            Self::Text(text) => serializer.serialize_str(text),
        }
    }
}

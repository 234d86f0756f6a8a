//! The objects of a table in JSON. Values stay as text, since a coefficient may be too long for any number type.

use crate::curve::text::shapes::looks_like_curve;
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;
use std::fmt;

/// The keys and the values of an object, in their order.
pub struct Object {
    pub keys: Vec<String>,
    /// A string is without its quotation marks, and null is empty.
    pub values: Vec<String>,
}

impl<'de> Deserialize<'de> for Object {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_map(Self {
            keys: Vec::new(),
            values: Vec::new(),
        })
    }
}

impl<'de> Visitor<'de> for Object {
    type Value = Self;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut entries: A) -> Result<Self, A::Error> {
        while let Some((key, value)) = entries.next_entry::<String, &RawValue>()? {
            let string = serde_json::from_str::<Option<String>>(value.get());
            self.keys.push(key);
            self.values
                .push(string.map_or_else(|_| value.get().to_owned(), Option::unwrap_or_default));
        }
        Ok(self)
    }
}

/// Whether the text begins as the inside of an object does: `"key":`.
pub fn begins_with_key(text: &str) -> bool {
    let after_key = text
        .trim_start()
        .strip_prefix(['"', '\''])
        .and_then(|rest| rest.split_once(['"', '\'']));
    after_key.is_some_and(|(_, rest)| rest.trim_start().starts_with(':'))
}

pub fn is_object(text: &str) -> bool {
    text.trim_start().strip_prefix('{').is_some_and(begins_with_key)
}

/// Python writes its dictionaries with single quotation marks, which are taken too.
pub fn object(text: &str) -> serde_json::Result<Object> {
    let text = text.trim().trim_end_matches(',');
    if text.contains('"') {
        serde_json::from_str(text)
    } else {
        serde_json::from_str(&text.replace('\'', "\""))
    }
}

/// The items of the list of curves inside an object such as `{"title": ..., "curves": [...]}`.
pub fn inner_list(text: &str) -> Option<Vec<String>> {
    if !is_object(text) || !text.contains('[') {
        return None;
    }
    let object = object(text).ok()?;
    let mut with_curves = object.values.iter().filter(|value| looks_like_curve(value));
    let (Some(only), None) = (with_curves.next(), with_curves.next()) else {
        return None;
    };
    let items: Vec<&RawValue> = serde_json::from_str(only).ok()?;
    let curves = items.iter().filter(|item| looks_like_curve(item.get())).count();
    let is_list = curves >= 2 || (curves == 1 && is_object(items[0].get()));
    is_list.then(|| items.iter().map(|item| item.get().to_owned()).collect())
}

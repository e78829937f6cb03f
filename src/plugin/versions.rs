//! The parameters of a project that an older or a newer version saved.

use super::state::STORED_FIELD;
use crate::engine::{Range, Setting, Settings};
use nice_plug::prelude::PluginState;
use nice_plug_core::plugin::ParamValue;
use serde_json::{Map, Value};

const KEY: &str = "newer_parameters";

pub fn adapt_parameters(state: &mut PluginState) {
    keep_unknown_parameters(state);
    add_missing_parameters(state);
}

/// A parameter that the project lacks would keep whatever value the instance has now. The engine's
/// own defaults are the sound from before that parameter existed.
fn add_missing_parameters(state: &mut PluginState) {
    for &setting in Setting::ALL.iter().filter(|setting| setting.since() > 1) {
        let plain = Settings::default().get(setting);
        state.params.entry(setting.id().into()).or_insert(match setting.range() {
            Range::Number { .. } => ParamValue::F32(plain),
            Range::Choice { .. } => ParamValue::I32(plain as i32),
        });
    }
}

/// Moves unknown parameters into the stored field, and takes back those that are known by now.
fn keep_unknown_parameters(state: &mut PluginState) {
    let is_known = |id: &str| id == "bypass" || Setting::ALL.iter().any(|setting| setting.id() == id);
    let field = state.fields.get(STORED_FIELD).map_or("{}", String::as_str);
    if state.params.keys().all(|id| is_known(id)) && !field.contains(KEY) {
        return;
    }
    let Ok(mut stored) = serde_json::from_str::<Map<String, Value>>(field) else { return };
    let carried: std::collections::BTreeMap<_, _> =
        stored.remove(KEY).and_then(|carried| serde_json::from_value(carried).ok()).unwrap_or_default();
    let (known, unknown) = carried
        .into_iter()
        .chain(std::mem::take(&mut state.params))
        .partition(|(id, _): &(String, _)| is_known(id));
    state.params = known;
    if !unknown.is_empty() {
        stored.insert(KEY.into(), serde_json::json!(unknown));
    }
    state.fields.insert(STORED_FIELD.into(), Value::from(stored).to_string());
}

//! What a host shows, and what it accepts when a user types.

use crate::host::{Library, widthpot};
use clack_extensions::params::ParamInfoFlags;
use std::collections::HashSet;

#[test]
fn names_and_defaults_are_as_documented() {
    let mut plugin = widthpot(&[]);
    let defaults = [
        ("Width Pot", "30.00°"),
        ("Output", "Speakers"),
        ("Channel Order", "LL L C R RR"),
        ("Output Gain", "0.00 dB"),
        ("HRIR EQ", "On"),
        ("Bypass", "Off"),
    ];
    for (name, text) in defaults {
        assert_eq!(plugin.shown(name), text);
    }
    // Some hosts know a parameter by its place.
    assert_eq!(plugin.parameters()[17].name, "Bypass");
    assert!(plugin.parameter("Bypass").flags.contains(ParamInfoFlags::IS_BYPASS));
}

#[test]
fn the_width_pot_is_continuous_linear_and_automatable() {
    let mut plugin = widthpot(&[]);
    let pot = plugin.parameter("Width Pot");
    assert!(pot.flags.contains(ParamInfoFlags::IS_AUTOMATABLE));
    let texts: Vec<_> = pot.values().into_iter().map(|value| plugin.value_to_text(&pot, value)).collect();
    assert_eq!(texts, ["1.00°", "15.75°", "30.50°", "45.25°", "60.00°"]);
}

#[test]
fn every_value_goes_to_text_and_back() {
    for name in Library::built().names() {
        let mut plugin = Library::built().plugin(&name);
        for parameter in plugin.parameters() {
            for value in parameter.values().into_iter().chain([parameter.default]) {
                let text = plugin.value_to_text(&parameter, value);
                let back = plugin.text_to_value(&parameter, &text).expect("its own text is readable");
                assert!((back - value).abs() < 1e-3, "{}: {value} is {text} is {back}", parameter.name);
                assert_eq!(plugin.value_to_text(&parameter, back), text);
            }
        }
    }
}

#[test]
fn a_controller_starts_on_the_main_parameters_and_repeats_none() {
    for name in Library::built().names() {
        let pages = Library::built().plugin(&name).remote_pages();
        assert_eq!(pages[0][..4], ["Width Pot", "Output", "Source", "Output Gain"], "{name}");
        let all = pages.concat();
        assert_eq!(all.iter().collect::<HashSet<_>>().len(), all.len(), "{name}: {pages:?}");
        let automatable = widthpot_engine::internal::Setting::ALL.iter().filter(|own| own.is_automatable());
        assert_eq!(all.len(), automatable.count(), "{name}: {pages:?}");
    }
}

#[test]
fn values_can_be_typed_as_they_are_shown() {
    let typed = [
        ("Width Pot", "12.25°"),
        ("Output Gain", "-4.50 dB"),
        ("Source", "RR only"),
        ("Channel Order", "L R C LL RR"),
        ("Room", "Studio"),
        ("Mono Below", "20.0 Hz"),
        ("High Crossover", "6300.0 Hz"),
    ];
    for name in Library::built().names() {
        let mut plugin = Library::built().plugin(&name).with(&typed);
        for (parameter, text) in typed {
            assert_eq!(plugin.shown(parameter), text, "{name}");
        }
    }
}

#[test]
fn typed_text_is_read_kindly_and_nonsense_is_refused() {
    assert_eq!(widthpot(&[("Width Pot", " 42,5 ")]).shown("Width Pot"), "42.50°");
    assert_eq!(widthpot(&[("High Crossover", "12,000")]).shown("High Crossover"), "12000.0 Hz");
    assert_eq!(widthpot(&[("Output", "headphones")]).shown("Output"), "Headphones");
    assert_eq!(widthpot(&[("High Crossover", "2,5 kHz")]).shown("High Crossover"), "2500.0 Hz");
    let mut plugin = widthpot(&[]);
    for parameter in plugin.parameters().iter().filter(|parameter| parameter.name != "Bypass") {
        for text in ["", "nonsense", "NaN", "99999"] {
            assert_eq!(plugin.text_to_value(parameter, text), None, "{}: \"{text}\"", parameter.name);
        }
    }
}

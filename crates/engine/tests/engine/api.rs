//! The released interface, against the engine that the plugin uses.

use widthpot_engine::{Settings, Widener};
use widthpot_testkit::{allocator::without_allocating, error_db, run, settings, song};

#[test]
fn a_widener_sounds_as_the_plugin_does_and_never_allocates() {
    let input = song(48_000.0, 0.5);
    for text in ["widening=natural output=stereo width=50", "output=headphones room=dry", "width=12"] {
        let mut own = Settings::default();
        text.split(' ')
            .filter_map(|pair| pair.split_once('='))
            .for_each(|(id, value)| own.set(id, value).unwrap());
        let mut widener = Widener::new(48_000, 2, &own).unwrap();
        let mut output = vec![vec![f32::NAN; input[0].len()]; widener.output_channels()];
        without_allocating(|| widener.process(&input, &mut output));
        assert!(
            error_db(&output.concat(), &run(48_000.0, settings(text), &input).concat()) < -120.0,
            "{text}"
        );
    }
}

#[test]
fn a_widener_builds_the_filters_that_later_settings_need() {
    let (input, mut own) = (song(48_000.0, 1.5), Settings::stereo());
    let (mut widener, mut output) = (Widener::new(48_000, 2, &own).unwrap(), input.clone());
    for (id, value) in [("output", "headphones"), ("room", "dry"), ("room", "studio")] {
        own.set(id, value).unwrap();
        widener.set_settings(&own);
        widener.process(&input, &mut output);
        assert!(
            error_db(&output[0][60_000..], &run(48_000.0, own.internal(), &input)[0][60_000..]) < -80.0,
            "{value}"
        );
    }
}

#[test]
fn bad_settings_and_formats_are_refused_with_the_cause() {
    let mut own = Settings::stereo();
    assert_eq!(
        own.set("width", 61).unwrap_err().to_string(),
        "width must be a number from 1 to 60, not \"61\""
    );
    assert!(own.set("wide", 1).is_err() && own == Settings::stereo() && own.get("wide").is_none());
    assert_eq!((Settings::ids().next(), own.get("output").as_deref()), (Some("width"), Some("stereo")));
    assert!(Widener::new(0, 2, &own).is_err() && Widener::new(48_000, 3, &own).is_err());
}

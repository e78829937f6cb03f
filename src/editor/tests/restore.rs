use super::*;
use crate::app::tests::{RATE, silence};
use crate::plugin::Selection;
use crate::training::Side;
use widthpot_testkit::{Audio, pink_noises, third_octaves};

const BANDS: [f32; 3] = [80.0, 1000.0, 12_000.0];
/// The length of the song, so that every listen is once round it.
const FRAMES: usize = 1 << 16;

fn with_own_song(channels: &Audio) -> Window {
    let mut window = Window::open(Rig::with_channels("output=stereo", 2));
    let path = window.rig().write_wav("song.wav", 48_000, channels);
    window.rig().session.send(Command::LoadFiles(vec![path]));
    window.click("Train");
    window.pick("Drill", "Restore");
    window.pick("Song", "Your material");
    window
}

fn side_over_mid(pair: &Audio) -> Vec<f64> {
    let [side, mid] = [-1.0, 1.0].map(|sign| {
        let signal = pair[0].iter().zip(&pair[1]).map(|(left, right)| left + sign * right).collect();
        third_octaves(&[signal], RATE, &BANDS)
    });
    side.iter().zip(mid).map(|(side, mid)| side - mid).collect()
}

/// How far the side of each band is from the song's own, in dB.
fn faults(window: &mut Window, song: &Audio) -> Vec<f64> {
    window.settle();
    window.rig().play(&silence(2, 24_000));
    let heard = side_over_mid(&window.rig().play(&silence(2, FRAMES)));
    heard.iter().zip(side_over_mid(song)).map(|(heard, own)| (heard - own).abs()).collect()
}

#[test]
fn one_place_of_the_pot_gives_back_the_song_that_is_wrong_as_a_whole_or_in_one_band() {
    let song = pink_noises(2, FRAMES, RATE);
    for (name, wrong) in
        [("Whole song", [true; 3]), ("Lows", [true, false, false]), ("Highs", [false, false, true])]
    {
        let mut window = with_own_song(&song);
        window.pick("Band", name);
        window.click("Start");
        let at_start = faults(&mut window, &song);
        assert!(
            at_start.iter().zip(wrong).all(|(&db, wrong)| if wrong { db > 0.8 } else { db < 0.6 }),
            "{at_start:?}"
        );
        window.click("Original");
        assert!(faults(&mut window, &song).iter().all(|&db| db < 0.6));
        let reference = window.rig().session.quiz.running().unwrap().stimulus().unwrap().width;
        window.rig().session.send(Command::SetAnswer(reference));
        assert!(faults(&mut window, &song).iter().all(|&db| db < 0.6));
        window.click("Submit");
        window.expect("Exactly right");
        let row = window.rig().logged().remove(0);
        assert_eq!(["drill", "material", "original"].map(|column| &row[column]), ["restore", "song", "on"]);
    }
}

#[test]
fn without_the_original_it_is_heard_only_after_the_answer() {
    let mut window = Window::open(Rig::new("output=headphones"));
    window.click("Train");
    window.pick("Drill", "Restore");
    window.clicks(&["Hear the original", "Start"]);
    let side_after_r = |window: &mut Window| {
        window.press(Key::R);
        window.rig().session.quiz.running().unwrap().side()
    };
    assert_eq!(side_after_r(&mut window), Side::Second);
    window.click("Submit");
    window.expect(" dB too ");
    assert_eq!(side_after_r(&mut window), Side::First);
}

#[test]
fn five_sources_and_a_song_that_is_nearly_mono_are_refused() {
    let mut window = with_own_song(&vec![pink_noises(1, FRAMES, RATE).remove(0); 2]);
    window.expect("This drill needs a stereo song");
    for (material, is_refused) in [("song", false), ("noise", true)] {
        window.rig().session.send(Command::Select(Selection::named(material)));
        window.settle();
        assert_eq!(window.words().contains("This drill needs"), is_refused);
    }
}

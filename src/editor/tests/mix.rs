use super::*;
use crate::app::tests::{RATE, silence};
use crate::engine::analysis::directions::MAX_ANGLE;
use crate::engine::dsp::spectrum::Fourier;
use crate::plugin::Selection;
use widthpot_testkit::{Audio, db, pink_noises};

/// Widthpot Stereo as it is inserted, with these changes.
pub fn natural(changes: &str) -> Window {
    let settings = format!("source=spread output=stereo widening=natural {changes}");
    let mut window = Window::open(Rig::with_channels(&settings, 2));
    window.settle();
    window
}

impl Window {
    /// Plays with the editor drawing meanwhile.
    pub(super) fn hear(&mut self, input: &Audio) -> Audio {
        let mut output = vec![Vec::new(); input.len()];
        for start in (0..input[0].len()).step_by(9600) {
            let piece = input.iter().map(|channel| channel[start..channel.len().min(start + 9600)].to_vec());
            let played = self.rig().play(&piece.collect());
            output.iter_mut().zip(played).for_each(|(all, piece)| all.extend(piece));
            self.0.run_steps(1);
        }
        self.0.run_steps(1);
        output
    }

    pub(super) fn shows(&self, text: &str) -> bool {
        self.words().contains(text)
    }

    fn load_reference(&mut self, audio: &Audio) {
        let path = self.rig().write_wav("finished.wav", RATE as u32, audio);
        self.click("Match a reference song…");
        self.enter(path.to_str().unwrap());
    }

    /// The strongest direction of the input and of the output.
    pub(super) fn directions(&mut self) -> [i32; 2] {
        let live = self.rig().session.analysis.signal.live().unwrap();
        [&live.input, &live.output].map(|signal| {
            (0..).zip(signal.directions.shares()).max_by(|a, b| a.1.total_cmp(&b.1)).unwrap().0
                - MAX_ANGLE as i32
        })
    }
}

pub fn panned(gains: [f32; 2], seconds: usize) -> Audio {
    let noise = pink_noises(1, seconds * RATE as usize, RATE).remove(0);
    gains.map(|gain| noise.iter().map(|sample| gain * sample).collect()).into()
}

/// Six seconds of it, taken to be at the rig's rate.
fn song() -> Audio {
    let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("crates/files/assets/song.ogg");
    let mut stream = crate::files::audio::Stream::open(&path).unwrap();
    let mut song = vec![Vec::new(); 2];
    while song[0].len() < 6 * RATE as usize {
        let chunk = stream.read(4800).unwrap();
        assert!(!chunk[0].is_empty());
        song.iter_mut().zip(chunk).for_each(|(all, chunk)| all.extend(chunk));
    }
    song
}

/// Side over mid in dB in the three bands, from one transform of the whole.
fn band_widths(audio: &Audio) -> [f64; 3] {
    let fourier = Fourier::covering(audio[0].len());
    let [left, right] = [0, 1].map(|channel| fourier.forward(&audio[channel]));
    [20.0..250.0, 250.0..4000.0, 4000.0..20_000.0].map(|band| {
        let bins = fourier.frequencies(RATE).zip(left.iter().zip(&right)).filter(|(hz, _)| band.contains(hz));
        let power = |sign: f32| {
            bins.clone().map(|(_, (left, right))| f64::from((left + sign * right).norm_sqr())).sum::<f64>()
        };
        db(power(-1.0) / power(1.0))
    })
}

#[test]
fn the_stage_follows_the_sound_and_the_pot() {
    // Side over mid is 1/2 before, and 0.924 after: 26.6° and 42.7° where 45° is the loudspeaker.
    let mut window = natural("width=60 synthesis=0");
    window.hear(&panned([0.75, 0.25], 1));
    assert_eq!(window.directions(), [-18, -28]);

    let mut window = Window::open(Rig::new("width=45"));
    window.settle();
    let mut input = silence(5, 24_000);
    input[4] = pink_noises(1, 24_000, RATE).remove(0);
    window.hear(&input);
    assert_eq!(window.directions()[1], 45);
}

#[test]
fn nothing_is_analysed_outside_mix_or_while_a_reference_is_hidden() {
    let (mut window, noise) = (natural(""), panned([1.0, 0.5], 1));
    window.click("Progress");
    window.hear(&noise);
    assert!(window.rig().session.analysis.signal.live().is_none());
    window.rig().start_quiz(Selection::Input);
    window.hear(&noise);
    window.click("Mix");
    window.hear(&noise);
    window.expect("The picture is off while the quiz hides a reference");
    assert!(window.rig().session.analysis.signal.live().is_none());

    // The quiz's last sound is still fading when the analysis starts.
    window.click("Train");
    window.hear(&noise);
    window.rig().session.send(Command::LeaveRound);
    window.click("Mix");
    window.hear(&noise.iter().map(|channel| channel[..500].to_vec()).collect());
    assert_eq!(window.rig().session.analysis.signal.live().unwrap().presence(), 0.0);
    assert_eq!(window.rig().session.analysis.signal.seconds_heard(), 0.0);
    window.hear(&noise);
    assert!(window.rig().session.analysis.signal.seconds_heard() > 0.5);
    window.rig().session.set_visible(false);
    assert!(window.rig().session.analysis.signal.live().is_none());
}

#[test]
fn silence_mono_and_a_negative_correlation_are_pointed_out() {
    let mut window = natural("");
    window.0.run_steps(40);
    window.expect("There is no sound");
    window.hear(&panned([1.0, 1.0], 1));
    window.expect("The sound is mono, so there is nothing to narrow");
    window.rig().session.project.params.set(Setting::Width, 45.0);
    window.hear(&panned([1.0, 1.0], 1));
    assert!(!window.shows("There is no sound") && !window.shows("The sound is"));
    window.rig().session.project.params.set(Setting::Width, 60.0);
    window.hear(&pink_noises(2, RATE as usize, RATE));
    assert!(!window.shows("stays negative"), "a moment is no fault");
    window.hear(&pink_noises(2, 3 * RATE as usize, RATE));
    window.expect("The correlation stays negative");
    window.0.run_steps(50);
    assert!(window.shows("There is no sound") && !window.shows("stays negative"));
}

#[test]
fn controls_that_do_not_apply_are_out_of_sight() {
    let names = ["Widening", "Mono Below", "Added Width", "Low Width", "Match a reference", "Side only"];
    for (changes, expected) in [
        ("", [true, true, false, true, true, true]),
        ("width=31", [true; 6]),
        ("output=headphones", [true, true, false, true, false, true]),
        ("widening=classic width=31", [true, false, false, false, false, true]),
        ("source=c", [false, false, false, false, false, true]),
    ] {
        let mut window = natural(changes);
        window.clicks(&["Frequency", "More settings"]);
        assert_eq!(names.map(|name| window.shows(name)), expected, "{changes}");
    }
}

#[test]
fn matching_a_song_is_one_click_away_on_headphones_and_on_classic() {
    let mut window = natural("output=headphones widening=classic");
    window.click("Widen as a stereo track");
    assert!(window.rig().session.is_natural_on_stereo());
    window.expect("Match a reference song…");
}

#[test]
fn a_preset_that_changes_the_output_says_so() {
    let mut window = natural("output=headphones");
    window.pick("Preset", "Vocal");
    window.expect("The preset has changed the output to Stereo.");
    window.pick("Preset", "Pads");
    assert!(!window.shows("has changed the output"));
}

#[test]
fn the_handles_take_drags_keys_and_typing() {
    let mut window = natural("");
    window.click("Frequency");
    let settings = |window: &mut Window| window.rig().session.project.params.settings();
    let [low, high] = ["Low Crossover", "High Crossover"].map(|name| window.control(name).rect().center());
    let octave = vec2((high.x - low.x) / 4.0, 0.0);
    window.drag(&[low, low + octave / 2.0, low + octave], Modifiers::NONE);
    assert!((settings(&mut window).low_hz - 500.0).abs() < 1.0);
    let off = window.control("Mono Below handle").rect().center();
    window.drag(&[off, off + octave, off + 2.0 * octave], Modifiers::NONE);
    assert!((settings(&mut window).bass - 80.0).abs() < 1.0);
    let mid = window.control("Mid Width").rect().center();
    window.drag(&[mid, mid - vec2(0.0, 20.0), mid - vec2(0.0, 150.0)], Modifiers::NONE);
    window.press(Key::ArrowDown);
    assert_eq!(settings(&mut window).mid, 195.0);
    for (name, typed) in [("High Width value", "35 %"), ("Mono Below value", "off")] {
        window.click(name);
        window.enter(typed);
    }
    assert_eq!((settings(&mut window).high, settings(&mut window).bass), (35.0, 0.0));
    assert_eq!(window.gestures(), 6);
}

#[test]
fn a_typed_number_is_read_as_it_is_meant_or_refused_in_words() {
    let mut window = natural("");
    window.click("Frequency");
    for (typed, hertz) in
        [("12,000", 12_000.0), ("1.200 Hz", 1200.0), ("1,5k", 1500.0), ("12", 1500.0), ("loud", 1500.0)]
    {
        window.click("High Crossover value");
        window.enter(typed);
        assert!((window.rig().session.project.params.settings().high_hz - hertz).abs() < 0.1, "{typed}");
    }
    window.expect("High Crossover cannot be \"loud\"");
}

#[test]
fn a_song_with_altered_bands_is_matched_back_by_the_amount() {
    let song = song();
    let fourier = Fourier::covering(song[0].len());
    let side: Vec<_> = song[0].iter().zip(&song[1]).map(|(left, right)| 0.5 * (left - right)).collect();
    let gain = |hz: f32| [1.6f32, 0.6, 1.4][usize::from(hz > 250.0) + usize::from(hz > 4000.0)] - 1.0;
    let change =
        fourier.filter(&side, &fourier.frequencies(RATE).map(|hz| gain(hz).into()).collect::<Vec<_>>());
    let altered: Audio = [(0, 1.0), (1, -1.0)]
        .map(|(channel, sign)| {
            song[channel].iter().zip(&change).map(|(sample, change)| sample + sign * change).collect()
        })
        .into();
    let misses = |audio: &Audio| {
        let (own, wanted) = (band_widths(audio), band_widths(&song));
        [0, 1, 2].map(|band| (own[band] - wanted[band]).abs())
    };
    assert!(misses(&altered).iter().all(|&miss| miss > 2.5));

    let mut window = natural("");
    window.load_reference(&song);
    window.expect("Play a few seconds of your sound");
    assert!(window.control("Match").accesskit_node().is_disabled());
    window.hear(&altered);
    window.expect("Heard 6 s");
    window.clicks(&["Match", "Match"]);
    window.expect("Was 4.0 dB rms off, now 1.0.");
    let whole = misses(&window.hear(&altered));
    assert!(whole.iter().all(|&miss| miss < 1.5), "{whole:?}");
    window.assert_every_control_is_named_and_reached_by_tab();
    window.pick("Match amount", "50 %");
    let (half, none) = (misses(&window.hear(&altered)), misses(&altered));
    assert!((0..3).all(|band| (half[band] - 0.5 * none[band]).abs() < 0.8), "{half:?}");
    assert!(window.gestures() > 0);
    window.rig().session.project.params.set(Setting::Bass, 200.0);
    window.hear(&song);
    assert!(!window.shows("dB rms"), "the figure no longer holds");
    window.click("Measure again");
    window.expect("Play a few seconds of your sound");
    window.click("Remove");
    window.expect("Match a reference song…");
}

#[test]
fn a_reference_that_cannot_be_read_or_reached_is_reported() {
    let mut window = natural("synthesis=0");
    window.load_reference(&silence(2, 48_000));
    window.expect("Could not load the reference");
    window.load_reference(&pink_noises(2, 48_000, RATE));
    window.hear(&panned([1.0, 0.9], 4));
    window.click("Match");
    window.expect("dB narrower");
    window.expect("The bass stays mono");
    let other = window.rig().write_wav("other.wav", RATE as u32, &panned([1.0, 0.2], 1));
    window.rig().session.send(Command::LoadReference(other));
    window.settle();
    window.expect("Play a few seconds of your sound");
}

#[test]
fn the_reference_plays_as_loud_as_the_track_and_never_in_a_bounce() {
    let (mut window, song, track) = (natural("width=50 gain=-3"), song(), panned([1.0, -0.2], 4));
    window.load_reference(&song);
    let mix = window.hear(&track);
    let before = window.rig().session.analysis.signal.seconds_heard();
    window.click("Listen");
    window.settle();
    window.expect("You hear the reference");
    let (heard, seconds) =
        (window.hear(&panned([1.0, -0.2], 6)), window.rig().session.analysis.signal.seconds_heard());
    let louder = widthpot_testkit::loudness(&heard, RATE) - widthpot_testkit::loudness(&mix, RATE);
    assert!(louder.abs() < 0.3, "{louder} LU");
    let [own, wanted] = [&heard, &song].map(band_widths);
    assert!((0..3).all(|band| (own[band] - wanted[band]).abs() < 0.3), "{own:?} against {wanted:?}");
    assert!(seconds < before + 0.1, "the reference is no part of the track's average");
    window.rig().offline = true;
    assert!(window.hear(&silence(2, 48_000)).iter().all(|channel| widthpot_testkit::peak(channel) < 1e-6));
    window.click("Stage");
    window.settle();
    assert!(window.rig().session.playback.looped().is_none());
}

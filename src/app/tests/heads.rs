//! The built-in heads, and Find your head.

use super::*;
use crate::engine::hrir::BuiltInHead;
use crate::engine::{BLOCK, Engine, FilterBank};
use crate::files::built_in::BuiltIn;
use crate::training::head_search::Question;
use widthpot_testkit::*;

impl Rig {
    fn open_finder(&mut self) {
        self.session.send(Command::FindHead);
        self.settle();
    }

    fn search(&mut self, step: SearchStep) {
        self.session.send(Command::SearchHeads(step));
        self.session.update(0.0);
    }

    fn stage(&self) -> Option<Stage> {
        self.session.playback.head_finder.search().map(Search::stage)
    }

    /// One whole turn of each candidate's loop, once the switch to it is over.
    fn hear_all(&mut self) -> Vec<Audio> {
        let count = self.session.playback.head_finder.search().unwrap().heard().count();
        let hear = |place| {
            self.search(SearchStep::Listen(place));
            self.play(&silence(5, 4800));
            self.play(&silence(5, self.session.playback.looped().unwrap().region.len()))
        };
        (0..count).map(hear).collect()
    }

    fn choose_head(&mut self, head: BuiltInHead) {
        self.session.send(Command::ChangeHead(HeadChange::Choose(head)));
        self.settle();
    }
}

/// The third octaves at each ear, whatever the level.
fn timbre(ears: &[Vec<f32>]) -> Vec<f64> {
    let bands: Vec<_> =
        ears[..2].chunks(1).flat_map(|ear| third_octaves(ear, RATE, &centres(800.0, 10_000.0))).collect();
    let mean = mean(&bands);
    bands.iter().map(|band| band - mean).collect()
}

/// Knows how noise from ahead and music in a room sound through its own head, and picks what is nearest.
struct Listener {
    ahead: Vec<f64>,
    in_room: Vec<f64>,
}

impl Listener {
    fn new(head: BuiltInHead) -> Self {
        let hear = |text, input: &Audio| {
            let settings = settings(text);
            let mut engine = Engine::new(FilterBank::only(&head.set(), RATE, &settings), Layout::STEREO);
            timbre(&run_with(&mut engine, input, &[BLOCK], |_| settings))
        };
        let mut noise = silence(5, 1 << 16);
        noise[2] = pink_noises(1, 1 << 16, RATE).remove(0);
        let piece = BuiltIn::find("percussion").unwrap().load(RATE).unwrap();
        let music = piece.channels.iter().map(|part| part[..240_000].to_vec()).collect();
        Self {
            ahead: hear("output=headphones", &noise),
            in_room: hear("output=headphones room=studio width=40", &music),
        }
    }

    /// Gives the place that it picks.
    fn answer(&self, rig: &mut Rig) -> usize {
        let own =
            if rig.stage() == Some(Stage::Asking(Question::Front)) { &self.ahead } else { &self.in_room };
        let distance = |ears: &Audio| timbre(ears).iter().zip(own).map(|(a, b)| (a - b).powi(2)).sum::<f64>();
        let distances: Vec<_> = rig.hear_all().iter().map(distance).collect();
        let best = (0..distances.len()).min_by(|&a, &b| distances[a].total_cmp(&distances[b])).unwrap();
        rig.search(SearchStep::Listen(best));
        rig.search(SearchStep::Pick);
        best
    }
}

#[test]
fn a_simulated_listener_finds_its_own_head_and_nothing_changes_until_it_accepts() {
    let mut rig = Rig::new("width=7 x=0.5 yaw=40 room=live match=on");
    let (saved, parameters) = (rig.saved_fields(), rig.session.project.settings());
    rig.open_finder();
    let listeners = BuiltInHead::ALL.map(Listener::new);
    for (head, listener) in BuiltInHead::ALL.into_iter().zip(&listeners) {
        rig.search(SearchStep::Start);
        listener.answer(&mut rig);
        listener.answer(&mut rig);
        assert_eq!(rig.stage(), Some(Stage::Finished(Some(head))));
    }

    // One head for front and another for outside: the tie-break can go either way.
    let mut places = Vec::new();
    for last in [1, 4] {
        rig.search(SearchStep::Start);
        places.extend([1, 4].map(|head| listeners[head].answer(&mut rig)));
        assert_eq!(rig.stage(), Some(Stage::Asking(Question::Both)));
        listeners[last].answer(&mut rig);
        assert_eq!(rig.stage(), Some(Stage::Finished(Some(BuiltInHead::ALL[last]))));
    }
    assert_ne!(places[..2], places[2..], "the order is shuffled");

    assert_eq!(rig.saved_fields(), saved);
    rig.session.send(Command::UseFoundHead);
    rig.settle();
    assert_eq!((rig.stage(), rig.session.project.head().name.as_str()), (None, "LISTEN 1040"));
    assert_eq!(rig.session.project.settings(), parameters);
}

#[test]
fn candidates_are_equally_loud_at_the_ears_whatever_the_output() {
    for text in [
        "output=speakers order=l-r-c-ll-rr",
        "output=stereo base=50 follow=anchor x=1",
        "output=direct room=live",
    ] {
        let mut rig = Rig::new(&format!("{text} gain=-6"));
        rig.open_finder();
        rig.search(SearchStep::Start);
        rig.play(&silence(5, 48_000));
        for _ in 0..2 {
            let heard = rig.hear_all();
            let levels: Vec<_> = heard.iter().map(|outputs| loudness(&outputs[..2], RATE) + 6.0).collect();
            let peak = 2.0 * peak(&heard.concat().concat());
            println!("{text}: {levels:.2?} LUFS, peak {peak:.2}");
            assert!(levels.iter().all(|level| (level + 23.0).abs() < 0.2) && peak < 1.0);
            assert!(heard.iter().all(|outputs| energy(&outputs[2..].concat()) == 0.0));
            rig.search(SearchStep::NoDifference);
        }
        rig.session.send(Command::UseFoundHead);
        assert_eq!(rig.stage(), Some(Stage::Finished(None)));
    }
}

#[test]
fn a_switch_is_one_fade_out_and_one_fade_in_and_the_sound_runs_on() {
    let mut rig = Rig::new("output=headphones");
    rig.open_finder();
    rig.search(SearchStep::Start);
    rig.play(&silence(5, 24_000));
    let (old, from) = (rig.session.playback.looped().unwrap().material.clone(), 24_000);
    rig.search(SearchStep::Pick);
    assert_eq!(rig.stage(), Some(Stage::Asking(Question::Front)), "not every head has been heard");
    rig.search(SearchStep::Listen(3));
    let new = rig.session.playback.looped().unwrap().material.clone();
    let output = rig.play(&silence(5, 4800));
    for (ear, heard) in output[..2].iter().enumerate() {
        let expected = |frame: usize| {
            let fades = (frame + 1) as f32 / (0.012 * RATE);
            let gain = (fades.min(2.0) * std::f32::consts::FRAC_PI_2).cos().powi(2);
            gain * if fades <= 1.0 { &old } else { &new }.channels[ear][from + frame]
        };
        let error = error_db(heard, &(0..4800).map(expected).collect::<Vec<_>>());
        assert!(error < -80.0, "{error}");
    }
}

#[test]
fn leaving_gives_the_mix_back_without_a_click_and_a_bounce_holds_nothing_of_it() {
    let leavings: [fn(&mut Session); 4] = [
        |session| session.send(Command::CloseHeadFinder),
        |session| session.send(Command::Show(View::Mix)),
        |session| session.send(Command::ShowPage(Page::Listener)),
        |session| session.set_visible(false),
    ];
    let input = vec![tone(300.0, RATE, 16_000); 5];
    for (leave, text) in
        leavings.into_iter().zip(["output=speakers", "output=stereo", "output=headphones", "output=direct"])
    {
        let (mut rig, mut untouched) = (Rig::new(text), Rig::new(text));
        let mut output = rig.play(&input);
        rig.open_finder();
        let introduction = rig.play(&input);
        assert!(introduction.iter().all(|channel| energy(&channel[8000..]) < 1e-9), "the track is silent");
        rig.search(SearchStep::Start);
        // This ends in the gap after the first burst, so that the noise does not pass for a click.
        let burst = rig.play(&silence(5, 16_000));
        assert!(energy(&burst[0]) > 1.0);
        leave(&mut rig.session);
        rig.session.update(0.0);
        for part in [introduction, rig.play(&input), rig.play(&input)] {
            output.iter_mut().zip(part).for_each(|(all, new)| all.extend(new));
        }
        let mix = [(); 2].map(|()| untouched.play(&input));
        let (click, error) = (click_db(&output, RATE), error_db(&output[1][48_000..], &mix[1][1]));
        println!("{text}: click {click:.0} dBFS, error {error:.0} dB");
        assert!(rig.stage().is_none() && click < -75.0 && error < -80.0);
    }

    let [mut rig, mut untouched] = ["output=headphones room=studio"; 2].map(Rig::new);
    rig.open_finder();
    rig.search(SearchStep::Start);
    rig.play(&silence(5, 4800));
    (rig.offline, untouched.offline) = (true, true);
    assert!(rig.play(&input) == untouched.play(&input));
}

#[test]
fn the_finder_survives_a_change_of_rate_and_being_left_while_it_prepares() {
    let mut rig = Rig::new("");
    rig.session.send(Command::FindHead);
    rig.session.update(0.0);
    rig.session.set_visible(false);
    rig.settle();
    assert!(rig.stage().is_none() && !rig.session.playback.head_finder.is_ready());
    rig.session.set_visible(true);
    rig.open_finder();
    rig.search(SearchStep::Start);
    rig.processor.activate(44_100.0, Layout::ROW, Layout::ROW);
    rig.settle();
    assert_eq!(rig.session.playback.looped().unwrap().material.rate, 44_100.0);
    assert!(energy(&rig.play(&silence(5, 8000))[1]) > 1.0);
}

#[test]
fn a_project_keeps_a_built_in_head_by_its_id_and_the_log_has_its_name() {
    let [mut rig, mut restored] = ["output=headphones"; 2].map(Rig::new);
    let noises = pink_noises(5, 8192, RATE);
    let through_kemar = rig.play(&noises);
    rig.choose_head(BuiltInHead::Listen1012);
    let saved = rig.saved_fields();
    assert!(saved["widthpot"].contains(r#""built_in_head":"listen-1012""#) && saved["widthpot"].len() < 5000);
    let mut sound_of = |fields: &BTreeMap<_, _>| {
        restored.session.recall(fields);
        restored.processor.reset();
        (restored.play(&noises), restored.session.notice().map(|notice| notice.text))
    };
    rig.processor.reset();
    let chosen = rig.play(&noises);
    assert!(chosen != through_kemar && sound_of(&saved) == (chosen, None));
    let state = |json: &str| BTreeMap::from([("widthpot".to_owned(), json.to_owned())]);
    assert!(sound_of(&state(r#"{"version": 2, "head": null}"#)) == (through_kemar.clone(), None));
    let (sound, notice) = sound_of(&state(r#"{"built_in_head": "listen-9999"}"#));
    assert!(sound == through_kemar && notice.unwrap().contains("could not be read"));
    assert!(restored.saved_fields()["widthpot"].contains("listen-9999"));

    rig.start_quiz(Selection::named("noise"));
    rig.session.send(Command::Submit(None));
    rig.settle();
    assert_eq!(rig.logged()[0]["hrir"], "LISTEN 1012");
}

#[test]
fn a_room_response_of_several_seconds_plays_as_direct_convolution_has_it() {
    use crate::engine::hrir::{Direction, HrirSet, Measurement};
    let (taps, mut rng) = (5 * RATE as usize, fastrand::Rng::with_seed(1));
    let mut response = || {
        let mut ear =
            Vec::from_iter((0..taps).map(|tap| 0.01 * (rng.f32() - 0.5) * (-(tap as f32) / RATE).exp()));
        ear[0] = 1.0;
        ear
    };
    let measured = |direction| Measurement { direction, ears: [response(), response()], delays: [0.0; 2] };
    let set = HrirSet {
        name: "Church".into(),
        rate: RATE,
        measurements: Direction::speakers().map(measured).into(),
    };
    let mut rig = Rig::new("output=headphones eq=off width=60");
    rig.play(&silence(5, 4800));
    rig.session.project.state.stored.lock().head =
        Some(crate::plugin::custom_hrir_set::CustomHrirSet { set: set.clone().into(), swapped: false });
    rig.session.project.state.send_head();
    rig.play(&silence(5, 48_000));
    let heard = rig.play(&impulse(3, 5, taps));
    assert!(rig.tail.unwrap() >= taps - 1);
    for (heard, own) in heard.iter().zip(&set.measurements[3].ears) {
        let expected = Vec::from_iter(own.iter().map(|tap| heard[0] * tap));
        assert!(
            error_db(heard, &expected) < -110.0
                && error_db(&heard[taps - 48_000..], &expected[taps - 48_000..]) < -80.0
        );
    }
}
